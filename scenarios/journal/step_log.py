"""Writes a run's `hand` lines: all that a scenario file needs to tell the run's story again.

Those are the steps that were given by hand, the silences of the channels' processes, the scenario's own steps, and the
system's states as expectations. A run that its own scenario explains in full gets none.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from interlock.readers.yaml_tree import parse_yaml
from scenarios.files.scenario import Expectation
from scenarios.files.writer import flow_text, scalar, seconds
from scenarios.result import Entry, Event


class _Own(NamedTuple):
    """A step of the scenario that runs."""

    t: float
    step: str | Expectation
    number: int | None


class StepLog:
    def __init__(self, write: Callable[[float, str], None], cycle_ms: int, *, on_line: bool) -> None:
        self._write, self._cycle_ms, self._on_line = write, cycle_ms, on_line
        self._own: list[_Own] = []  # these two are held back until they are needed
        self._states: list[Event] = []
        self._worked = False  # something has happened that the scenario does not hold
        self._eventful = False  # a fault has acted, or a system's state has changed
        self._count = 0  # a file numbers its faults by counting them, or on a line by counting all its steps

    def played(self, t: float, text: str, action: object = None, number: int | None = None) -> None:
        """A step of the scenario. `number` is that of a fault."""
        if step := action if isinstance(action, Expectation) else text:
            self._own.append(_Own(t, step, number))
            self._catch_up(t)

    def given(self, t: float, step: str, number: int | None = None) -> None:
        """A step that the scenario does not have, with no time."""
        self._worked = True
        self._catch_up(t)
        self._write(t, self._numbered(step, number))
        self._catch_up(t)

    def hear(self, entry: Entry) -> None:
        if isinstance(entry, Event) and entry.subject.partition(" ")[0] == "system":
            self._states.append(entry)
            self._eventful |= entry.t > 0
            self._catch_up(entry.t)

    def _catch_up(self, now: float) -> None:
        if not self._worked:
            return
        own, self._own = self._own, []
        for each in own:
            self._write(now, _timed(each.t, self._numbered(self._untimed(each.step), each.number)))
        if self._eventful:
            states, self._states = self._states, []
            for event in states:
                self._write(now, _timed(event.t, f"{{expect: {_flow({event.subject: event.state})}}}"))

    def _untimed(self, step: str | Expectation) -> str:
        if isinstance(step, Expectation):
            return f"{{until: {seconds(step.last_cycle * self._cycle_ms)}, expect: {_flow(step.states)}}}"
        node = parse_yaml(step, "the step")
        for key in ("at", "number"):
            node.entries().pop(key, None)
        return flow_text(node)

    def _numbered(self, step: str, number: int | None) -> str:
        """A fault's number seeds its dice, so it is written out where the file would give it another."""
        self._count += self._on_line or number is not None
        self._eventful |= number is not None
        return step if number in (None, self._count) else f"{step[:-1]}, number: {number}}}"


def _timed(t: float, step: str) -> str:
    return f"{{at: {seconds(round(t * 1000))}, {step[1:]}"


def _flow(states: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{scalar(subject)}: {scalar(state)}" for subject, state in states.items()) + "}"
