"""Two versions of a station or a line: what differs, the equations that alters, and the checks to be made again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from interlock.arguments import whole
from interlock.changes import Change, changed_data, changed_equations, data_checksum, rails, touched_equipment
from interlock.logic.circuit import Circuit
from interlock.station.table import Finding
from scenarios.files.scenario import Scenario
from scenarios.files.settings import CYCLE_MS
from scenarios.inspection.sheets import Check, checks_of, once_each, write_checks
from scenarios.inspection.versions import Name, Version, load_version
from scenarios.line.scenario import LineScenario


class Identity(NamedTuple):
    name: str
    data_checksum: str
    logic_checksum: str
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class Comparison:
    old: Identity
    new: Identity
    changes: list[Change]
    equations: list[Change]  # on a line, the column is the station or the block unit
    checks: list[Check]  # of the new version
    all_checks: int

    @property
    def same(self) -> bool:
        return not self.changes and not self.equations

    def to_json(self) -> dict[str, Any]:
        versions = {
            key: {"station": it.name, "data_checksum": it.data_checksum, "logic_checksum": it.logic_checksum}
            for key, it in (("old", self.old), ("new", self.new))
        }
        return {
            "same": self.same,
            **versions,
            "changes": [each._asdict() for each in self.changes],
            "equations": [
                {"relay": relay, "old": old, "new": new} | ({"place": place} if place else {})
                for relay, place, old, new in self.equations
            ],
            "checks": [{"check": each.code, "subject": each.subject} for each in self.checks],
            "all_checks": self.all_checks,
        }


def compare(old: Name, new: Name, *, cycle_ms: int = CYCLE_MS) -> Comparison:
    """What changes from one version of a station or a line to the other."""
    cycle_ms = whole(cycle_ms, "--cycle-ms")
    before = load_version(old, None, cycle_ms)
    after = load_version(new, None, cycle_ms, like=before)
    checks = [each for each in checks_of(after) if each.script]
    was, now = (Identity(it.name, data_checksum(it.data), it.logic_checksum, it.findings) for it in (before, after))
    earlier, later, nothing = dict(_circuits(before)), dict(_circuits(after)), Circuit(cycle_ms)
    equations = [
        change._replace(column=place)
        for place in dict.fromkeys([*later, *earlier])
        for change in changed_equations(earlier.get(place, nothing), later.get(place, nothing))
    ]
    touched, every = (once_each(each, after)[0] for each in (touched_checks(before, after, checks), checks))
    return Comparison(was, now, changed_data(before.data, after.data), equations, touched, len(every))


def touched_checks(before: Version, after: Version, checks: Sequence[Check]) -> list[Check]:
    """Those that are new or read otherwise, and those that work or watch equipment whose equations have changed."""

    @cache
    def test_at(place: str) -> Callable[[Check], bool]:
        old, new = before.places.get(place), after.places[place]
        if isinstance(old, Scenario) and isinstance(new, Scenario):
            return _at_station(old, new, place)
        touched = not (isinstance(old, LineScenario) and isinstance(new, LineScenario) and _same_section(old, new))
        return lambda _: touched

    return [each for each in checks if test_at(each.place)(each)]


def _at_station(old: Scenario, new: Scenario, place: str) -> Callable[[Check], bool]:
    before, after = old.program, new.program
    equipment = touched_equipment(after.station, before.circuit, after.circuit)
    if equipment is None or rails(before.station) != rails(after.station) or old.architecture != new.architecture:
        return lambda _: True
    written = (each.at(place) for each in write_checks(before.station, new.architecture, new.cycle_ms))
    earlier = {(each.code, each.subject): each for each in written}

    def is_touched(check: Check) -> bool:
        was = earlier.get((check.code, check.subject))
        if was is None or not (was.script and check.script):
            return was is None or bool(was.script or check.script)
        return was.script != check.script or not equipment.isdisjoint(check.equipment)

    return is_touched


def _same_section(old: LineScenario, new: LineScenario) -> bool:
    """Its checks work both of its stations, so any change there touches them all."""
    return old.line.sections == new.line.sections and all(
        (was.architecture, was.program.checksum, data_checksum(was.program.station))
        == (now.architecture, now.program.checksum, data_checksum(now.program.station))
        for was, now in zip(old.stations.values(), new.stations.values(), strict=True)
    )


def _circuits(version: Version) -> Iterator[tuple[str, Circuit]]:
    for place, standing in version.places.items():
        if isinstance(standing, Scenario):
            yield place, standing.program.circuit
        else:
            yield from ((name, each.circuit) for name, each in standing.units.items() if each.unit.section == place)
