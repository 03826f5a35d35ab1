"""A whole line at one moment. A line of the journal with `at` belongs to that station, section or block unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import NoneType
from typing import Any

from scenarios.journal.line.plan import LinePlan, ServicePlan
from scenarios.journal.lines import Line
from scenarios.journal.scene import Scene, scene_from_json
from scenarios.journal.shapes import fits
from scenarios.result import CallRecord, Failover, LineRecord, StationRecord, TrainRecord, lateness, train_record

TOLD = ("event", "step", "fault", "refused", "held", "alarm", "process", "call", "hazard", "failure")
"""The lines of the line's own timeline. They have the line's names, wherever they are `at`."""
OF_TRAINS = ("train", "ats", "hold", "train-mode")
"""The kinds of subject that travel with a train, and so have no place of their own."""


@dataclass
class LineScene(Scene):
    """Its states and trains are the whole line's. Its faults and their records are the control centre's."""

    places: dict[str, Scene] = field(default_factory=dict)  # with no states and no trains
    times: dict[str, Line] = field(default_factory=dict)  # each train's last `times` line

    def apply(self, line: Line) -> None:
        kind, at = line["type"], line.get("at")
        if kind == "times":
            self.times[line["train"]] = line
        if at and kind != "event":
            self.places.setdefault(at, Scene()).apply(line)
        if not at or kind in TOLD:
            super().apply(line)
        self.t = line["t"]

    def place(self, name: str) -> Scene:
        return replace(self.places.get(name) or Scene(), t=self.t)

    def failovers_by_place(self, plan: LinePlan, cycle_ms: int) -> list[tuple[str, Failover]]:
        """In order of time, and named as a result names them. The control centre's have no place."""
        found = [
            (name, replace(record, where=f"{name}, {record.where}") if name in plan.stations else record)
            for name in (*plan.stations, *plan.sections)
            for record in self.place(name).failovers(cycle_ms)
        ]
        return sorted(found + [("", each) for each in self.failovers(cycle_ms)], key=lambda each: each[1].at)

    def late_s(self, plan: LinePlan, train: str) -> int:
        """At its last time, or already at its next."""
        told = self.times.get(train) or {"late_s": 0, "due": plan.services[train].begins}
        return lateness(told["late_s"], told["due"], plan.clock_s + int(self.t))

    def line_record(self, plan: LinePlan) -> LineRecord:
        """As the result would be if the run ended now."""
        stations = [StationRecord(name, it.head.architecture, it.metres) for name, it in plan.stations.items()]
        trains = [self._train_record(plan, name, service) for name, service in plan.services.items()]
        return LineRecord(plan.whole.name, plan.clock_s, stations, trains, sum(each.delay_s for each in trains))

    def copy(self) -> "LineScene":
        places = {name: each.copy() for name, each in self.places.items()}
        return replace(LineScene(**vars(super().copy())), places=places, times=dict(self.times))

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"places": {name: each.to_json() for name, each in self.places.items()}}

    def _train_record(self, plan: LinePlan, name: str, service: ServicePlan) -> TrainRecord:
        told, now = self.times.get(name, {}), plan.clock_s + int(self.t)
        calls = [CallRecord(*each) for each in service.calls]
        for call, actual in zip(calls, told.get("calls", ()), strict=False):
            call.arrive, call.depart, call.track = actual
        if fits(told.get("held"), [{int, NoneType}]):
            for call, held in zip(calls, told["held"], strict=False):
                call.held = held
        return train_record(name, service.kind, service.heading, calls, now, finished=told.get("finished", False))


def line_scene_from_json(data: Mapping[str, Any]) -> LineScene:
    places = {name: scene_from_json(each) for name, each in data["places"].items()}
    return LineScene(**vars(scene_from_json(data)), places=places, times=data["times"])
