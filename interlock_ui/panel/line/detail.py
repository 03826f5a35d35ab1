"""One thing that was clicked on the overview."""

from collections.abc import Mapping

from interlock.line.names import qualified, split
from interlock.logic.relays import BOR, HR
from interlock.station.layout import OTHER_SIDE
from interlock_ui.panel.desk import Run
from interlock_ui.panel.detail import About, Kinds, about_crossing, about_train, has_failed, look_up, shunt_steps
from interlock_ui.panel.relays import relay_view
from interlock_ui.panel.sources import Json
from interlock_ui.panel.why import NOT_SHOWN
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.line.scene import LineScene
from scenarios.journal.lines import AGREED

_TAKE = {"Take local control": ("local", "station")}
_CHANGES: Mapping[str, Mapping[str, tuple[str, str]]] = {
    "local": {"Ask to give control back": ("manual", "station"), "Consent, as dispatcher": ("manual", "dispatcher")},
    "manual": {"Switch to automatic": ("automatic", "dispatcher"), **_TAKE},
    "automatic": {"Switch to manual": ("manual", "dispatcher"), **_TAKE},
}
HOLD_S = 120


class LineDetails:
    def __init__(self, run: Run, line: LinePlan, scene: LineScene, unit: str) -> None:
        """A relay is that of `unit`. Equipment has its own."""
        self._run, self._line, self._scene, self._unit = run, line, scene, unit

    def of(self, kind: str, name: str) -> Json:
        line, units = self._line, self._line.units.values()
        worked_by = {
            "signal": {it: unit.name for unit in units for it in unit.signals},
            "track": {it: unit.name for unit in units for it in unit.tracks},
            "crossing": {it: unit.name for unit in reversed(list(units)) for it in unit.crossings},
        }
        self._unit = worked_by.get(kind, {}).get(name, self._unit)
        in_stations = [qualified(at, it) for at, stop in line.stations.items() for it in stop.plan.crossings]
        kinds: Kinds = {
            "station": (line.stations, self._station),
            "section": (line.sections, self._section),
            "signal": (worked_by["signal"], self._signal),
            "track": (worked_by["track"], self._track),
            "crossing": ([*in_stations, *worked_by["crossing"]], self._crossing),
            "train": ([name], lambda train: about_service(train, line, self._scene)),
            "relay": ([name] * bool(units), lambda relay: About({}, relay)),
        }
        about, relay = look_up(kinds, kind, name), None
        if about.relay or kind == "relay":
            relay = relay_view(self._run.equations_at(self._unit), self._scene.place(self._unit), AGREED, about.relay)
        return about.shown(kind, name, self._scene, relay) | {"viewer": self._unit}

    def _state(self, kind: str, name: str) -> str:
        return self._scene.states.get(f"{kind} {name}", "")

    def _station(self, name: str) -> About:
        mode, reason = self._state("mode", name), self._scene.reasons.get(f"system {name}", "")
        steps: dict[str, Json] = {
            words: {"mode": name, "to": to, "by": by} for words, (to, by) in _CHANGES.get(mode, {}).items()
        }
        if lost := self._state("link", name) == "lost":
            steps["Repair its link"] = {"repair": "ctc-link", "station": name}
        facts = [self._line.stations[name].head.architecture, self._state("system", name), reason, f"{mode} mode"]
        facts += ["it has asked to give control back"] * (self._state("hand-back", name) == "asked")
        return About(steps, facts=[*filter(None, facts), *["its link is lost"] * lost])

    def _section(self, name: str) -> About:
        section, steps = self._line.sections[name], dict[str, Json]()
        for end in OTHER_SIDE:
            is_in, station = self._state("key", section.end(end)) == "in", section.stations[end]
            words = f"Take {station}'s key out" if is_in else f"Put {station}'s key in"
            steps[words] = {"remove-key" if is_in else "insert-key": section.end(end)}
        detection = self._state("detection", name)
        other = "track-circuit" if detection == "axle-counter" else "axle-counter"
        steps[f"Use the {other.replace('-', ' ')}"] = {"section": name, "detection": other}
        stopped = [each.name for each in section.units if self._state("unit", each.name) == "stopped"]
        if (faults := self._scene.place(name).faults) or stopped:
            steps["Repair all"] = {"section": name, "repair": "all"}
        facts = [*section_facts(self._line, self._scene, name), f"proved clear by {detection.replace('-', ' ')}"]
        return About(steps, facts=[*facts, *(f"unit {each} is stopped" for each in stopped), *faults])

    def _signal(self, name: str) -> About:
        why, up = [], self._scene.place(self._unit).agreed
        if self._state("unit", self._unit) == "stopped":
            why = ["its unit is stopped"]
        elif self._state("signal", name) == "stop":
            why = [each.words for each in self._run.equations_at(self._unit).why_down(HR(name).name, up)]
            why = [NOT_SHOWN] if HR(name).name in up else why
        return About(self._repair("signal", name), HR(name).name, why, [f"lamps {self._state('lamps', name)}"])

    def _track(self, name: str) -> About:
        return About(shunt_steps(name) | self._repair("track", name), BOR(self._unit).name)

    def _crossing(self, name: str) -> About:
        if name in self._line.roads:
            return about_crossing(name, self._scene.place(self._unit).agreed)
        station, plain = split(name)
        about = about_crossing(plain, self._scene.place(station).agreed)
        steps = {words: step | {"station": station} for words, step in about.steps.items()}
        return About(steps, facts=[*about.facts, f"its relays are in the panel of {station}"])

    def _repair(self, kind: str, name: str) -> dict[str, Json]:
        failed = has_failed(f"{kind} {name}", self._scene.place(split(name)[0]).faults)
        return {"Repair": {"repair": name}} if failed else {}


def section_facts(line: LinePlan, scene: LineScene, name: str) -> list[str]:
    """Its direction and its keys."""
    section, direction = line.sections[name], scene.states.get(f"direction {name}")
    facts = [f"its direction is towards {section.stations[end]}" for end in OTHER_SIDE if end == direction]
    held = [section.stations[end] for end in OTHER_SIDE if scene.states.get(f"key {section.end(end)}") == "in"]
    return facts + (["both keys are in: it is blocked"] if len(held) > 1 else [f"{it}'s key is in" for it in held])


def about_service(name: str, line: LinePlan, scene: LineScene) -> About:
    """A train, with what its timetable adds if it has one."""
    about = about_train(name, line.whole, scene)
    if name not in line.services:
        return about
    taken_out = scene.states.get(f"train-mode {name}") == "manual"
    steps = {**about.steps, f"Hold it for {HOLD_S} s": {"delay": name, "by": HOLD_S}}
    steps |= {"Put back in automatic": {"put-back": name}} if taken_out else {"Take out": {"take-out": name}}
    late = max(scene.late_s(line, name), 0)
    facts = [line.services[name].kind, *about.facts, f"{late:,} s late" if late else "on time"]
    return About(steps, facts=[*facts, *filter(None, [scene.reasons.get(f"hold {name}")])])
