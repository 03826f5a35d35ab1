"""Whether each tool objects to a station that has an error planted in it."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.changes import changed_equations
from interlock.errors import InputError
from interlock.logic.program import Program
from interlock.logic.rules.station_circuit import wire_station
from interlock.proof.paths import RoutePath, route_paths
from interlock.review.review import review
from interlock.station.model import Station
from scenarios import load_station
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_on
from scenarios.files.settings import CYCLE_MS
from scenarios.inspection.runner import run_checks
from scenarios.inspection.sheets import Check, write_checks
from scenarios.proof.examiner import Examiner

_ARCHITECTURE = find_architecture("1oo1", "--arch")
_PROOF_S = 20


class Original:
    def __init__(self, name: str) -> None:
        self.station = load_station(name)
        self.circuit = wire_station(self.station, CYCLE_MS)
        assert not self.station.findings

    @cached_property
    def checks(self) -> list[Check]:
        return write_checks(self.station, _ARCHITECTURE, CYCLE_MS)


class Mutant:
    """`subject` is the equipment whose row or relay has the error. The tools begin there."""

    def __init__(self, original: Original, station: Station, subject: str) -> None:
        self._original, self._station, self._subject = original, station, subject

    def has_the_same_logic(self) -> bool:
        return not changed_equations(self._original.circuit, wire_station(self._station, CYCLE_MS))

    def fails_check(self) -> bool:
        return bool(self._station.findings) or any(review(self._station))

    def never_rests(self) -> bool:
        """`prove` and `inspect` both refuse such a station."""
        try:
            return not self._standing.program.warm
        except InputError:
            return True

    def is_covered(self) -> bool:
        """Only a route's release groups differ, and it is still proved over the path that the right table gives it."""
        right = self._original.station
        was, now = right.routes.get(self._subject), self._station.routes.get(self._subject)
        if not (was and now) or replace(now, groups=was.groups, row=was.row) != was:
            return False
        return self.proof(whole=False, paths=route_paths(right)) == "proved"

    def proof(self, *, whole: bool, paths: Mapping[str, RoutePath] | None = None) -> str:
        """Refuted, unknown or proved. Unless `whole`, only the properties that speak of the subject are tried."""
        examiner = Examiner(self._standing, time.monotonic() + _PROOF_S, paths)
        near = [it for it in examiner.claims if any(self._subject in (*c.routes, *c.points) for c in it.cases)]
        claims = [*near, *(each for each in examiner.claims if whole and each not in near)]
        result = "proved"
        for answer in examiner.answers(claims):
            if answer.result == "refuted":
                return "refuted"
            result = "unknown" if answer.result == "unknown" else result
        return result

    def fails_own_checks(self) -> bool:
        """Those on the subject's sheets, as they are written from the table that has the error."""
        return self._fails(write_checks(self._station, _ARCHITECTURE, CYCLE_MS), self._is_its_own)

    def fails_approved_checks(self, *, whole: bool) -> bool:
        """Those that are written from the right table."""
        checks = self._original.checks
        return self._fails(checks, self._is_its_own) or (
            whole and self._fails(checks, lambda it: not self._is_its_own(it))
        )

    @cached_property
    def _standing(self) -> Scenario:
        return standing_on(Program(self._station, CYCLE_MS), Path(), _ARCHITECTURE)

    def _is_its_own(self, check: Check) -> bool:
        return check.owner == self._subject

    def _fails(self, checks: Sequence[Check], wanted: Callable[[Check], bool]) -> bool:
        return not all(each.passed for each in run_checks(self._standing, [*filter(wanted, checks)]))
