"""Reports on tracks, routes, points, signals and crossings, as the field sees them."""

from collections.abc import Collection, Iterable

from interlock.logic.circuit import Relay
from interlock.logic.relays import FR, HR, UR, WLR
from interlock.station.bars import BAR_KINDS
from interlock.station.layout import OTHER_POSITION
from interlock.station.model import Station
from io_sim.railway import Railway
from scenarios.field.logic_monitor import LogicMonitor
from scenarios.field.timeline import Timeline
from scenarios.field.wiring import Wiring
from scenarios.files.subjects import DARK, indicators

_ALWAYS_TOLD = ("area", "electric-lock", "key")


class StationMonitor:
    def __init__(
        self,
        station: Station,
        railway: Railway,
        wiring: Wiring,
        logic: LogicMonitor,
        timeline: Timeline,
        named: Collection[str],
    ) -> None:
        self._station, self._railway, self._wiring, self._logic = station, railway, wiring, logic
        self._timeline, self._indicators = timeline, list(indicators(station))
        self._bars = [key for key, bar in station.bars.items() if bar.subject in named or key[0] in _ALWAYS_TOLD]
        self._wires = sorted(each for each in named if each.startswith("output "))
        self._changes, self._outputs = -1, b""

    def observe(self, thrown: Iterable[str]) -> None:
        railway = self._railway
        # Points may end one throw and begin the next in the same cycle.
        for points in thrown:
            if not self._timeline.differs(f"points {points}", "moving") and railway.points[points].had_lain:
                self._timeline.state(f"points {points}", OTHER_POSITION[railway.points[points].target])
        railway_changed, self._changes = self._changes != railway.changes, railway.changes
        if railway_changed:
            for track in self._station.tracks:
                self._timeline.state(f"track {track}", "occupied" if track in railway.reads_occupied else "clear")
            self._observe_switches()
        if self._outputs != self._wiring.outputs:
            self._outputs = self._wiring.outputs
            self._observe_locks()
            for subject in self._wires:
                self._timeline.state(subject, f"{self._wiring.is_on(Relay(subject.removeprefix('output '))):d}")
        if railway_changed:
            self._observe_lineside()

    def _observe_switches(self) -> None:
        wiring, state = self._wiring, self._timeline.state
        for name in self._station.inputs:
            state(f"input {name}", "off" if name in wiring.inputs_off else "on")
        for name, position in wiring.levers.items():
            state(f"lever {name}", position)
        for kind, name in dict.fromkeys([*self._bars, *sorted(wiring.barred)]):
            state(f"{kind} {name}", BAR_KINDS[kind].barred if (kind, name) in wiring.barred else BAR_KINDS[kind].open)
        self._bars += sorted(wiring.barred.difference(self._bars))

    def _observe_locks(self) -> None:
        is_on, reason = self._wiring.is_on, self._logic.outputs_off()
        for route in self._station.routes:
            state = "free" if is_on(FR(route)) else "setting" if is_on(UR(route)) else "locked"
            self._timeline.state(f"route {route}", state, reason)
        for points in self._station.points:
            if is_on(WLR(points)):
                self._timeline.state(f"lock {points}", "free")
            elif self._timeline.differs(f"lock {points}", "locked"):
                self._timeline.state(f"lock {points}", "locked", self._logic.why_off(WLR(points)))

    def _observe_lineside(self) -> None:
        aspects, state = self._railway.aspects, self._timeline.state
        for name, machine in self._railway.points.items():
            state(f"points {name}", machine.lie or "moving")
        for signal, aspect in aspects.items():
            if self._timeline.differs(f"signal {signal}", aspect):
                state(f"signal {signal}", aspect, self._why_shown(signal, aspect))
        for name, crossing in self._railway.crossings.items():
            state(f"crossing {name}", crossing.state)
        for repeater, signal in self._station.repeaters.items():
            state(f"signal {repeater}", aspects[signal], f"it follows {signal}")
        for signal in self._indicators:
            state(f"indicator {signal}", (aspects[signal] != "stop" and self._wiring.shown[signal].indicator) or DARK)

    def _why_shown(self, signal: str, aspect: str) -> str:
        route = self._wiring.shown.get(signal)
        if route is None or aspect != "stop":
            return f"for route {route.name}" if route else ""
        dark = ", and it is dark" * (signal in self._railway.dark)
        return (
            "a lamp is out" if dark and self._wiring.is_on(HR(route.name)) else self._logic.why_off(HR(route.name))
        ) + dark
