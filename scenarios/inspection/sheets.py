"""Every check of a station, written out and ready to run."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from channels.vital.architecture import Architecture
from interlock.station.model import Station
from scenarios.faults.fault import Fault
from scenarios.files.commands import Command
from scenarios.files.scenario import Shunt, Switch
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks import approach, bars, conflicts, points, release, setting, signals, tracking
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import Script, Want

CODES: Mapping[str, str] = {
    "B1": "Route setting",
    "B2-1": "Detector locking",
    "B2-2": "Routes and points lock each other",
    "B2-3": "Conflicting and parallel routes",
    "B3": "Route locking and its release",
    "B4-1": "Approach locking",
    "B4-2": "Stick locking; a train during the wait",
    "B4-3": "Locks during the wait",
    "B4-4": "Indication locking",
    "B4-5": "Power cut",
    "B5": "Signal control",
    "B6": "Signal after a train",
    "a": "Out of use",
    "b": "Line block",
    "c": "Train tracking",
}
_FAMILIES = (setting, points, conflicts, release, approach, signals, bars, tracking)


class Check(NamedTuple):
    code: str
    sheet: str
    detail: str
    script: Script | None
    equipment: frozenset[str] = frozenset()  # that it works or watches
    why_not: str = ""  # if it has no script

    @property
    def owner(self) -> str:
        """The name of the equipment whose sheet it is on."""
        return self.sheet.partition(" ")[2]

    @property
    def subject(self) -> str:
        return f"{self.sheet}: {self.detail}" if self.detail else self.sheet


def write_checks(station: Station, architecture: Architecture, cycle_ms: int) -> list[Check]:
    """In the order of their codes, and then of the table."""
    by_code: dict[str, dict[str, Check]] = {code: {} for code in CODES}
    for check in _written(station, architecture, cycle_ms):
        by_code[check.code].setdefault(check.subject, check)
    nothing = "the table has nothing for it to try"
    return [
        each
        for code, its in by_code.items()
        for each in its.values() or [Check(code, "the station", "", None, why_not=nothing)]
    ]


def _written(station: Station, architecture: Architecture, cycle_ms: int) -> Iterator[Check]:
    for family in _FAMILIES:
        for code, sheet, detail, write in family.recipes(station):
            bench = Bench(station, architecture, cycle_ms)
            try:
                write(bench)
            except NotApplicableError as error:
                yield Check(code, sheet, detail, None, why_not=str(error))
            else:
                check = Check(code, sheet, detail, Script(bench.lines, bench.shared))
                yield check._replace(equipment=frozenset([check.owner, *_worked(bench)]))


def _worked(bench: Bench) -> Iterator[str]:
    """The routes that it asks for, with all that they stand on, and whatever else its steps and expectations name."""
    actions, routes = [move.action for line in bench.lines for move in line.moves], bench.station.routes
    asked = {each.name for each in actions if isinstance(each, Command)} & routes.keys()
    for route in map(routes.__getitem__, {*bench.worked, *asked}):
        yield from (route.name, route.signal, *route.tracks, *bench.points_of(route))
    for want in (each for line in bench.lines for each in line.wants if isinstance(each, Want)):
        yield from (subject.partition(" ")[2] for subject in want.states)
    for action in actions:
        match action:
            case Command(name=name) | Shunt(track=name) | Switch(input=name):
                yield name
            case Fault():
                yield action.equipment.partition(" ")[2]
