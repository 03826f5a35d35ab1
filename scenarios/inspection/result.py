"""What an inspection found."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from interlock.logic.relays import LR
from interlock.version import __version__
from scenarios.files import moves
from scenarios.files.writer import seconds
from scenarios.inspection.observation import Observed
from scenarios.inspection.script import ACCEPTED, AlarmWant, Want
from scenarios.inspection.sheets import Check
from scenarios.inspection.versions import Standing, Version
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.bench import scenario_on_line


class Row(NamedTuple):
    t: float
    step: str
    results: list[Observed]


@dataclass(frozen=True)
class CheckResult:
    written: Check
    rows: list[Row]
    standing: Standing = field(repr=False)

    @property
    def check(self) -> str:
        return self.written.code

    @property
    def subject(self) -> str:
        return self.written.subject

    @property
    def failures(self) -> list[str]:
        return [
            f"At {row.t:g} s, {row.step}. Expected: {each.expected}. Observed: {each.observed}"
            + ("." if each.measured_s is None else f", after {each.measured_s:g} s.")
            for row in self.rows
            for each in row.results
            if not each.passed
        ]

    @property
    def passed(self) -> bool:
        return all(each.passed for row in self.rows for each in row.results)

    def scenario(self) -> str:
        """The text of a scenario that makes the same steps and expects the same states."""
        script, cycle_ms = self.written.script, self.standing.cycle_ms
        assert script
        steps = [(line.cycle, move.line(line.cycle * cycle_ms)) for line in script.lines for move in line.moves]
        notes = [f"Check {self.check}, {self.subject}."]
        for want in (each for line in script.lines for each in line.wants):
            if isinstance(want, AlarmWant):
                notes.append(f"Look in the timeline, by {seconds(want.last * cycle_ms)} s, for {want.words}.")
            else:
                steps.append(
                    (want.first, moves.expect_line(_states(want), want.first * cycle_ms, want.last * cycle_ms))
                )
        end = script.last_cycle * cycle_ms
        texts = [text for _, text in sorted(steps, key=lambda it: it[0])]
        if isinstance(self.standing, LineScenario):
            return scenario_on_line(self.standing, notes, end, texts)
        if self.written.place and not self.written.equipment.isdisjoint(self.standing.program.station.crossings):
            notes.append("The station's own file has no block. A crossing that goes by the direction may differ here.")
        return moves.scenario_on(self.standing, notes, end, texts)

    def to_json(self) -> dict[str, Any]:
        steps = [{"t": row.t, "step": row.step, "results": [*map(asdict, row.results)]} for row in self.rows]
        return {"check": self.check, "subject": self.subject, "passed": self.passed, "steps": steps}


def _states(want: Want) -> dict[str, str]:
    return dict(
        (f"output {LR(subject.removeprefix('route ')).name}", "1") if state == ACCEPTED else (subject, state)
        for subject, state in want.states.items()
    )


@dataclass(frozen=True)
class Inspection:
    version: Version = field(repr=False)
    checks: list[CheckResult]
    not_applicable: list[Check]
    left_out: int  # the checks that were not asked for, or that a change does not touch
    scope: list[str]  # sentences that say which were made, if not all of the station's own
    wall_s: float
    alike: Mapping[str, str]  # on a line, each station that was inspected as another

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.checks)

    def to_json(self) -> dict[str, Any]:
        version = self.version
        return {
            "passed": self.passed,
            "version": __version__,
            "station": version.name,
            "checksum": version.logic_checksum,
            "architecture": version.architecture,
            "cycle_ms": version.cycle_ms,
            "wall_s": self.wall_s,
            "left_out": self.left_out,
            **({"alike": dict(self.alike)} if self.alike else {}),
            "checks": [each.to_json() for each in self.checks],
            "not_applicable": [
                {"check": it.code, "subject": it.subject, "why": it.why_not} for it in self.not_applicable
            ],
        }
