"""Judges a scenario's expectations at the end of each cycle."""

from dataclasses import replace

from scenarios.field.timeline import Timeline
from scenarios.files.scenario import Expectation
from scenarios.files.subjects import satisfies
from scenarios.result import Check, Failure


class Expectations:
    def __init__(self, timeline: Timeline, cycle_ms: int) -> None:
        self.checks: list[Check] = []
        self._timeline, self._cycle_ms = timeline, cycle_ms
        self._standing: list[tuple[int, int]] = []  # a check's index, and its last cycle

    def add(self, expectation: Expectation) -> None:
        until = expectation.last_cycle * self._cycle_ms / 1000
        for subject, state in expectation.states.items():
            self._standing.append((len(self.checks), expectation.last_cycle))
            self.checks.append(Check(self._timeline.t, until, subject, state, expectation.line, passed=True))

    @property
    def standing(self) -> bool:
        return bool(self._standing)

    def judge(self, cycle: int) -> None:
        if self._standing:
            self._standing = [(index, last) for index, last in self._standing if self._holds(index) and last > cycle]

    def _holds(self, index: int) -> bool:
        check = self.checks[index]
        got = self._timeline.state_of(check.subject)
        if satisfies(got, check.expected):
            return True
        self.checks[index] = replace(check, passed=False)
        self._timeline.add(Failure(self._timeline.t, check.subject, check.expected, got, check.line))
        return False
