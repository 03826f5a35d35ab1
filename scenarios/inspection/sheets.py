"""Every check of a station or a section, written out and ready to run."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from channels.vital.architecture import Architecture
from interlock.line.names import subject_at
from interlock.station.model import Station
from scenarios.faults.fault import Fault
from scenarios.files.commands import Command
from scenarios.files.scenario import Shunt, Switch
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks import approach, bars, conflicts, points, release, setting, signals, tracking
from scenarios.inspection.checks.recipe import AnyBench, Recipe
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.crossings import at_station, in_section
from scenarios.inspection.script import Script, Want
from scenarios.inspection.section import direction, failures, keys
from scenarios.inspection.section import signals as block_signals
from scenarios.inspection.section.bench import SectionBench
from scenarios.inspection.versions import Version
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.section_moves import SectionMoves

STATION_CODES: Mapping[str, str] = {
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
    "B6": "Signal after a train, or at a crossing",
    "a": "Out of use",
    "b": "Line block",
    "c": "Train tracking",
}
ROAD_CODES: Mapping[str, str] = {
    "X-1": "Crossing: start of the warning",
    "X-2": "Crossing: a train passes",
    "X-3": "Crossing: improper drop and overstay",
    "X-4": "Crossing: obstacle",
    "X-5": "Crossing: by hand, shunting, line block",
}
SECTION_CODES: Mapping[str, str] = {
    "S-1": "Direction agreement",
    "S-2": "Both ends ask at once",
    "S-3": "Direction locking",
    "S-4": "Block signal aspects",
    "S-5": "Approach lighting",
    "S-6": "Lost and stale frames",
    "S-7": "Axle counters",
    "S-8": "Two keys",
}
CODES: Mapping[str, str] = {**STATION_CODES, **ROAD_CODES, **SECTION_CODES}
_FAMILIES = (setting, points, conflicts, release, approach, signals, bars, tracking, at_station)
_SECTION_FAMILIES = (direction, block_signals, failures, keys, in_section)

_WHOLE_STATION = ("the station", "level crossings")


class Check(NamedTuple):
    code: str
    sheet: str
    detail: str
    script: Script | None
    equipment: frozenset[str] = frozenset()  # that it works or watches
    why_not: str = ""  # if it has no script
    place: str = ""  # on a line, its station or section

    @property
    def owner(self) -> str:
        """The name of the equipment whose sheet it is on."""
        return self.sheet.partition(" ")[2]

    @property
    def subject(self) -> str:
        return f"{self.sheet}: {self.detail}" if self.detail else self.sheet

    def at(self, station: str) -> "Check":
        """A station's own check, under the line's names. Its steps keep the station's."""
        if not station:
            return self
        sheet = f"station {station}" if self.sheet in _WHOLE_STATION else subject_at(station, self.sheet)
        return self._replace(sheet=sheet, place=station)


def checks_of(table: Version, on: Version | None = None) -> list[Check]:
    """Place by place. They are written from one version, and may be run `on` another that has the same places."""
    found: list[Check] = []
    written: dict[tuple[int, int], list[Check]] = {}
    for place, standing in table.places.items():
        running = (on or table).places[place]
        if isinstance(standing, LineScenario):
            found += write_section_checks(standing, place)
        else:
            assert not isinstance(running, LineScenario)
            if (key := (id(standing), id(running))) not in written:
                written[key] = write_checks(standing.program.station, running.architecture, table.cycle_ms)
            found += [each.at(place) for each in written[key]]
    return found


def once_each(checks: Iterable[Check], version: Version) -> tuple[list[Check], dict[str, str]]:
    """Stations that are alike share their scripts, and each is run once. Also returns who stands for whom."""
    kept: dict[object, Check] = {}
    alike = {}
    for check in checks:
        script = id(check.script) if check.script else (check.code, check.subject.replace(check.place, "", 1))
        first = kept.setdefault((id(version.places[check.place]), script), check)
        if first.place != check.place:
            alike[check.place] = first.place
    return list(kept.values()), alike


def write_checks(station: Station, architecture: Architecture, cycle_ms: int) -> list[Check]:
    """In the order of their codes, and then of the table."""
    recipes = (each for family in _FAMILIES for each in family.recipes(station))
    found = _by_code(_written(recipes, partial(Bench, station, architecture, cycle_ms), _worked))
    nothing = "the table has nothing for it to try"
    for code in STATION_CODES:
        found[code] = found[code] or [Check(code, "the station", "", None, why_not=nothing)]
    return [each for its in found.values() for each in its]


def write_section_checks(standing: LineScenario, name: str) -> list[Check]:
    section = standing.line.sections[name]
    steps = SectionMoves(standing.line, section)
    recipes = (each for family in _SECTION_FAMILIES for each in family.recipes(section, steps))
    found = _by_code(_written(recipes, partial(SectionBench, standing, section), lambda _: ()))
    return [each._replace(place=name) for its in found.values() for each in its]


def _by_code(checks: Iterable[Check]) -> dict[str, list[Check]]:
    by_code: dict[str, dict[str, Check]] = {code: {} for code in CODES}
    for check in checks:
        by_code[check.code].setdefault(check.subject, check)
    return {code: list(its.values()) for code, its in by_code.items()}


def _written(
    recipes: Iterable[Recipe[AnyBench]], new_bench: Callable[[], AnyBench], worked: Callable[[AnyBench], Iterable[str]]
) -> Iterator[Check]:
    for code, sheet, detail, write in recipes:
        try:
            write(bench := new_bench())
        except NotApplicableError as error:
            yield Check(code, sheet, detail, None, why_not=str(error))
        else:
            check = Check(code, sheet, detail, Script(bench.lines, bench.shared))
            yield check._replace(equipment=frozenset([check.owner, *worked(bench)]))


def _worked(bench: Bench) -> Iterator[str]:
    """The routes that it asks for, with all that they stand on, and whatever else its steps and expectations name."""
    actions, routes = [move.action for line in bench.lines for move in line.moves], bench.station.routes
    asked = {each.name for each in actions if isinstance(each, Command)} & routes.keys()
    for route in map(routes.__getitem__, {*bench.worked, *asked}):
        yield from (route.name, route.signal, *route.tracks, *bench.points_of(route))
        yield from (name for name, each in bench.station.crossings.items() if route.name in each.routes)
    for want in (each for line in bench.lines for each in line.wants if isinstance(each, Want)):
        yield from (subject.partition(" ")[2] for subject in want.states)
    for action in actions:
        match action:
            case Command(name=name) | Shunt(track=name) | Switch(input=name):
                yield name
            case Fault():
                yield action.equipment.partition(" ")[2]
