"""A line as a journal holds it: its stations, its sections and its timetable."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from interlock.line.model import Section
from interlock.line.names import qualified
from interlock.line.whole import whole_line
from interlock.station.layout import Side
from interlock.traffic.timetable import clock
from scenarios.files.bundled import portable_name
from scenarios.journal.heads import head_of
from scenarios.journal.lines import Head
from scenarios.journal.plan import Plan, check_seal, plan_from_json, plan_of, sealed
from scenarios.line.scenario import LineScenario


class StopPlan(NamedTuple):
    head: Head
    plan: Plan
    metres: float


class UnitPlan(NamedTuple):
    name: str
    tracks: list[str]
    signals: Mapping[str, Side]  # with the way that each faces
    crossings: Mapping[str, str]  # with the track on the left of each


class SectionPlan(NamedTuple):
    stations: Mapping[Side, str]
    entries: Mapping[Side, str]
    units: list[UnitPlan]

    def end(self, side: Side) -> str:
        """The entry there, which names its key too."""
        return qualified(self.stations[side], self.entries[side])


class ServicePlan(NamedTuple):
    kind: str
    heading: str
    calls: list[tuple[str, int | None, int | None]]  # station, arrival and departure
    begins: int


@dataclass(frozen=True)
class LinePlan:
    whole: Plan  # one railway, under the line's names
    clock_s: int
    stations: Mapping[str, StopPlan]
    sections: Mapping[str, SectionPlan]
    services: Mapping[str, ServicePlan]
    keys: Mapping[str, object]  # what a scenario file must say to start as this run did
    open_ended: bool  # the head's duration is only a limit
    overridden: bool  # --arch gave a station another architecture than the line's file does

    @property
    def time_of_day_s(self) -> int | None:
        """At the start, if the run has a clock or a timetable."""
        return self.clock_s if self.clock_s or self.services else None

    @cached_property
    def units(self) -> Mapping[str, UnitPlan]:
        return {unit.name: unit for section in self.sections.values() for unit in section.units}

    @cached_property
    def roads(self) -> Mapping[str, str]:
        """The crossings between stations, each with its section. On a double line, that is the first."""
        found: dict[str, str] = {}
        for name, section in self.sections.items():
            found = {road: name for unit in section.units for road in unit.crossings} | found
        return found

    @cached_property
    def joined(self) -> Mapping[str, str]:
        """The entries that lead to a section, each with its name."""
        return {section.end(side): name for name, section in self.sections.items() for side in section.stations}

    def to_json(self) -> dict[str, Any]:
        stations = {name: [vars(it.head), it.plan.to_json(), it.metres] for name, it in self.stations.items()}
        return sealed(
            {
                "whole": self.whole.to_json(),
                "clock_s": self.clock_s,
                "stations": [[name, *each] for name, each in stations.items()],
                "sections": [[name, *it[:2], [*map(list, it.units)]] for name, it in self.sections.items()],
                "services": [[name, *each] for name, each in self.services.items()],
                "keys": self.keys,
                "open_ended": self.open_ended,
                **({"overridden": True} if self.overridden else {}),
            }
        )


def line_plan_of(scenario: LineScenario, head: Head) -> LinePlan:
    line, timetable = scenario.line, scenario.timetable
    stations = {}
    for name, its in scenario.stations.items():
        own = replace(head_of(its, head.driver), scenario=head.scenario, station=name, duration=head.duration)
        stations[name] = StopPlan(own, plan_of(its.program.station), line.metres[name])
    services = {
        each.name: ServicePlan(
            each.kind.name, each.heading, [(it.station, it.arrive, it.depart) for it in each.calls], each.begins
        )
        for each in (timetable.services if timetable else ())
    }
    sections = {name: _section_plan(each) for name, each in line.sections.items()}
    how = _keys(scenario), scenario.open_ended, scenario.overrides_a_station
    return LinePlan(plan_of(whole_line(line)), scenario.clock_s, stations, sections, services, *how)


def line_plan_from_json(data: Mapping[str, Any]) -> LinePlan:
    check_seal(data)
    return LinePlan(
        plan_from_json(data["whole"]),
        data["clock_s"],
        {name: StopPlan(Head(**head), plan_from_json(plan), at) for name, head, plan, at in data["stations"]},
        {
            name: SectionPlan(stations, entries, [UnitPlan(*each) for each in units])
            for name, stations, entries, units in data["sections"]
        },
        {name: ServicePlan(*each) for name, *each in data["services"]},
        data["keys"],
        data["open_ended"],
        data.get("overridden", False),
    )


def _section_plan(section: Section) -> SectionPlan:
    left_of = {piece.right: piece.track for piece in section.pieces}
    units = [
        UnitPlan(
            unit.name,
            list(unit.tracks),
            {each.name: each.facing for each in unit.signals},
            {each.name: left_of[each.joints[0]] for each in unit.crossings},
        )
        for unit in section.units
    ]
    return SectionPlan(dict(section.stations), dict(section.entries), units)


def _keys(scenario: LineScenario) -> dict[str, object]:
    line = scenario.line
    keys: dict[str, object] = {
        "line": portable_name(line.path),
        "mode": scenario.mode,
        "clock": clock(scenario.clock_s),
    }
    for name, stop in line.stops.items():
        if not stop.architecture:
            keys["architecture"] = scenario.stations[name].architecture.name
    if scenario.timetable:
        keys["timetable"] = portable_name(scenario.timetable.path)
        changes = [str(each.absolute()) for each in scenario.timetable.changes]
        chosen = {"day": scenario.day, "changes": changes, "last_train": scenario.last_train}
        keys |= {key: value for key, value in chosen.items() if value}
    if scenario.delays.share:
        keys["delays"] = {"share": scenario.delays.share, "most": scenario.delays.most_s}
    return keys
