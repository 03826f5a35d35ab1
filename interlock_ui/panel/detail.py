"""One thing that was clicked: its state, why it is so, the steps that work it, and the relay that decides it."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple

from interlock.errors import InputError, unknown
from interlock.logic.relays import FLR, HR, LKR, LR, TCR, WLR, XAR, XCR, XOR, XSR, side
from interlock.station.bars import BAR_KINDS
from interlock.station.layout import LEGS
from interlock_ui.panel.forms import bar_step
from interlock_ui.panel.relays import relay_view
from interlock_ui.panel.sources import Json
from interlock_ui.panel.why import routes_in_use, why_at_stop, why_locked
from scenarios.journal.equations import Equations
from scenarios.journal.plan import Plan
from scenarios.journal.scene import Scene

_BAR_WORDS = {
    "block": "Block",
    "unblock": "Unblock",
    "out-of-use": "Take out of use",
    "in-use": "Put back in use",
    "release": "Release",
    "restore": "Restore",
    "insert-key": "Put the key in",
    "remove-key": "Take the key out",
}
_ROAD_WORDS = {"closed": "Close by hand", "shunting": "Shunting mode", "automatic": "Automatic"}


class About(NamedTuple):
    steps: Mapping[str, Json]  # by the words on its button
    relay: str = ""
    why: Collection[str] = ()
    facts: Collection[str] = ()
    routes: Collection[str] = ()

    def shown(self, kind: str, name: str, scene: Scene, relay: Json | None) -> Json:
        return {
            "kind": kind,
            "name": name,
            "state": scene.states.get(f"{kind} {name}", ""),
            "reason": "" if self.why else scene.reasons.get(f"{kind} {name}", ""),
            "facts": list(self.facts),
            "why": list(self.why),
            "routes": list(self.routes),
            "steps": [{"words": words, "step": step} for words, step in self.steps.items()],
            "relay": relay,
        }


Kinds = Mapping[str, tuple[Collection[str], Callable[[str], About]]]
"""For each kind of thing, its names and what tells of one."""


def look_up(kinds: Kinds, kind: str, name: str) -> About:
    if kind not in kinds:
        raise InputError("kind", unknown("kind of thing", kind, kinds))
    names, about = kinds[kind]
    if name not in names:
        raise InputError("name", unknown(kind, name, names))
    return about(name)


def has_failed(subject: str, faults: Iterable[str]) -> bool:
    # A fault in the field is told as "lamp-out: signal 1R, red lamp", and no name holds a comma.
    return any(fault.partition(": ")[2].partition(",")[0] == subject for fault in faults)


def shunt_steps(track: str) -> dict[str, Json]:
    return {"Shunt": {"occupy": track}, "Lift the shunt": {"clear": track}}


class Details:
    def __init__(self, plan: Plan, equations: Equations, scene: Scene, viewer: str, entries: Collection[str]) -> None:
        """`entries` are those at which a train can be sent in."""
        self._entries = entries
        self._plan, self._equations, self._scene, self._viewer = plan, equations, scene, viewer
        self._up = scene.up.get(viewer, set())

    def of(self, kind: str, name: str) -> Json:
        about = self._about(kind, name)
        known = kind == "relay" or about.relay in self._equations.relays
        steps = {**about.steps, **self._bar_steps(kind, name), **self._repair_step(f"{kind} {name}")}
        barred = [BAR_KINDS[bar].barred for bar in self._bars(kind, name) if self._is_barred(bar, name)]
        relay = relay_view(self._equations, self._scene, self._viewer, about.relay) if known else None
        return about._replace(steps=steps, facts=[*about.facts, *barred]).shown(kind, name, self._scene, relay)

    def _about(self, kind: str, name: str) -> About:
        plan = self._plan
        # A train may be gone, or in a replay yet to come, so any name will do.
        kinds: Kinds = {
            "signal": ([*plan.signals, *plan.repeaters], self._signal),
            "route": (plan.routes, self._route),
            "points": (plan.points, self._points),
            "track": (plan.tracks, self._track),
            "input": (plan.inputs, self._input),
            "lever": (plan.levers, self._lever),
            "crossing": (plan.crossings, lambda road: about_crossing(road, self._up)),
            "train": ([name], lambda train: about_train(train, plan, self._scene)),
            "end": ([name], self._end),
            "relay": ([name], lambda relay: About({}, relay)),
        }
        return look_up(kinds, kind, name)

    def _signal(self, name: str) -> About:
        signal = self._plan.repeaters.get(name, name)
        routes = [each for each, route in self._plan.routes.items() if route.signal == signal]
        facts = [f"it follows {signal}"] if signal != name else []
        decisive = next((HR(each).name for each in [*routes_in_use(routes, self._up), *routes]), "")
        steps = {f"Cancel {each}": {"cancel": each} for each in routes if LR(each).name in self._up}
        return About(steps, decisive, self._why_at_stop(signal, routes), facts, routes)

    def _route(self, name: str) -> About:
        route, steps = self._plan.routes[name], {"Set": {"set": name}, "Cancel": {"cancel": name}}
        if FLR(name).name in self._equations.relays:
            steps |= {"End fleeting": {"unfleet": name}} if FLR(name).name in self._up else {"Fleet": {"fleet": name}}
        steps["Set for maintenance"] = {"maintenance": name}
        facts = [f"from {route.signal}", *(f"{points} {lie}" for points, lie in route.points.items())]
        why = self._why_at_stop(route.signal, [name]) if routes_in_use([name], self._up) else []
        return About(steps, HR(name).name, why, facts)

    def _why_at_stop(self, signal: str, routes: list[str]) -> list[str]:
        at_stop = self._scene.states.get(f"signal {signal}", "stop") == "stop"
        return why_at_stop(self._plan, self._equations, self._scene, self._up, routes) if at_stop else []

    def _points(self, name: str) -> About:
        lock = self._scene.states.get(f"lock {name}", "locked")
        steps = {f"Throw {lie}": {"points": name, "to": lie} for lie in LEGS}
        why = why_locked(self._equations, self._scene, self._up, name) if lock == "locked" else []
        return About(steps, WLR(name).name, why, [lock])

    def _track(self, name: str) -> About:
        return About(shunt_steps(name), TCR(name).name)

    def _input(self, name: str) -> About:
        return About({f"Turn {to}": {"input": name, "to": to} for to in ("on", "off")}, name)

    def _lever(self, name: str) -> About:
        steps = {f"Move to {to}": {"lever": name, "to": to} for to in self._plan.levers[name]}
        return About(steps, LKR(side(name, self._scene.states.get(f"lever {name}", ""))).name)

    def _end(self, name: str) -> About:
        if name not in self._entries:
            return About({}, facts=["no train comes in here"])
        return About({"Send a train": {"train": next_train(self._scene), "enter": name}}, facts=["trains come in here"])

    def _bars(self, kind: str, name: str) -> list[str]:
        thing = "key" if kind == "end" else kind
        return [bar for bar, each in self._plan.bars if each == name and BAR_KINDS[bar].thing.split()[-1] == thing]

    def _is_barred(self, bar: str, name: str) -> bool:
        return self._scene.states.get(f"{bar} {name}") == BAR_KINDS[bar].barred

    def _bar_steps(self, kind: str, name: str) -> dict[str, Json]:
        steps = {}
        for bar in self._bars(kind, name):
            verb, what = bar_step(bar, name, lift=self._is_barred(bar, name))
            steps[_BAR_WORDS[verb]] = {verb: what}
        return steps

    def _repair_step(self, subject: str) -> dict[str, Json]:
        return {"Repair": {"repair": subject}} if has_failed(subject, self._scene.faults) else {}


def about_train(name: str, plan: Plan, scene: Scene) -> About:
    place = scene.train_places(plan.layout).get(name) if plan.layout else None
    if place is None:
        return About({})
    ats = scene.states.get(f"ats {name}", "cut-out")
    steps: dict[str, Json] = {"Reverse": {"reverse": name}, "Tell it to go on": {"go-on": name}}
    steps[f"Cut ATS {'in' if ats == 'cut-out' else 'out'}"] = {"ats": name, "to": "on" if ats == "cut-out" else "off"}
    return About(steps, facts=[f"{place.speed:.0f} km/h", f"heading {place.heading}", f"ATS {ats}"])


def about_crossing(name: str, up: Collection[str]) -> About:
    """`up` are the relays of whoever works it. With none up, nothing is known of its switches."""
    blocked, by_hand = (bool(up) and relay(name).name not in up for relay in (XCR, XAR))
    mode = "closed" if by_hand else "shunting" if XSR(name).name in up else "automatic"
    steps = {words: {"crossing": name, "to": to} for to, words in _ROAD_WORDS.items() if to != mode}
    obstacle = {"obstacle": name, "to": "off" if blocked else "on"}
    steps["Take the obstacle off" if blocked else "Put an obstacle on"] = obstacle
    facts = ["an obstacle is on it"] * blocked + ["closed by hand"] * by_hand + ["shunting mode"] * (mode == "shunting")
    return About(steps, XOR(name).name, facts=facts)


def next_train(scene: Scene) -> str:
    """A name that no train of this run has had."""
    number = 1
    while f"train T{number}" in scene.states:
        number += 1
    return f"T{number}"
