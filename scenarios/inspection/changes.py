"""Two versions of a station: what differs, the equations that alters, and the checks to be made again."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from interlock.changes import Change, changed_data, changed_equations, data_checksum, rails, touched_equipment
from interlock.logic.program import Program
from interlock.station.model import Station
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_scenario
from scenarios.files.settings import CYCLE_MS
from scenarios.inspection.sheets import Check, write_checks


@dataclass(frozen=True)
class Version:
    station: Station
    data_checksum: str
    logic_checksum: str


@dataclass(frozen=True)
class Comparison:
    old: Version
    new: Version
    changes: list[Change]
    equations: list[Change]
    checks: list[Check]  # of the new version
    all_checks: int

    @property
    def same(self) -> bool:
        return not self.changes and not self.equations

    def to_json(self) -> dict[str, Any]:
        versions = {
            key: {"station": it.station.name, "data_checksum": it.data_checksum, "logic_checksum": it.logic_checksum}
            for key, it in (("old", self.old), ("new", self.new))
        }
        return {
            "same": self.same,
            **versions,
            "changes": [each._asdict() for each in self.changes],
            "equations": [{"relay": each.subject, "old": each.old, "new": each.new} for each in self.equations],
            "checks": [{"check": each.code, "subject": each.subject} for each in self.checks],
            "all_checks": self.all_checks,
        }


def compare(old: str | os.PathLike[str], new: str | os.PathLike[str], *, cycle_ms: int = CYCLE_MS) -> Comparison:
    """What changes from one version of a station to the other."""
    earlier, standing = (standing_scenario(each, "2oo3", cycle_ms=cycle_ms) for each in (old, new))
    before, after = earlier.program, standing.program
    checks = [each for each in write_checks(after.station, standing.architecture, cycle_ms) if each.script]
    was, now = (Version(it.station, data_checksum(it.station), it.checksum.hex()) for it in (before, after))
    changes, equations = changed_data(before.station, after.station), changed_equations(before.circuit, after.circuit)
    return Comparison(was, now, changes, equations, touched_checks(before, standing, checks), len(checks))


def touched_checks(before: Program, standing: Scenario, checks: Sequence[Check]) -> list[Check]:
    """Those that are new or read otherwise, and those that work or watch equipment whose equations have changed."""
    after = standing.program
    equipment = touched_equipment(after.station, before.circuit, after.circuit)
    if equipment is None or rails(before.station) != rails(after.station):
        return list(checks)
    old = {(it.code, it.subject): it for it in write_checks(before.station, standing.architecture, standing.cycle_ms)}

    def is_touched(check: Check) -> bool:
        was = old.get((check.code, check.subject))
        if was is None or not (was.script and check.script):
            return was is None or bool(was.script or check.script)
        return was.script != check.script or not equipment.isdisjoint(check.equipment)

    return [each for each in checks if is_touched(each)]
