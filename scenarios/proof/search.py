"""Looking for a short run from a warm start that comes to a given cycle.

A step is one choice and the few cycles in which the relays follow it. In the middle of those, time passes: enough for
points to move, or else one of the longer waits.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from interlock.logic.circuit import Equation, Expr, contacts
from interlock.logic.program import Program
from interlock.logic.rules.inputs import TRACK_SAMPLES
from interlock.logic.rules.tracking import TOO_LONG_MS
from interlock.proof.formula import FALSE, TRUE, Formula
from io_sim.point_machine import THROW_MS
from scenarios.files.commands import Command
from scenarios.proof.choices import Choice
from scenarios.proof.surroundings import chosen, surroundings

_CYCLES, _TIME_PASSES = 6, 3
_TRIES = 3  # of one length


class Stage(NamedTuple):
    choice: Choice
    cycles: int  # until the next


class Search:
    def __init__(self, program: Program) -> None:
        self._program, equations = program, program.circuit.equations
        self._warm = {name: TRUE if program.map.read(program.warm, name) else FALSE for name in program.map.bits}
        self._readers: dict[str, list[int]] = defaultdict(list)
        for place, equation in enumerate(equations):
            for name in set(contacts(equation.expr)):
                self._readers[name].append(place)

    def plans(
        self, formula: Formula, choices: Sequence[Choice], watch: Sequence[Equation], goal: Expr, steps: int
    ) -> Iterator[list[Stage]]:
        """The shortest first. Time is rough here, so each must still be tried."""
        circuit = self._program.circuit
        field, picks = surroundings(self._program, choices), []
        brief = circuit.cycles(THROW_MS)
        waits = sorted({each.delay for each in (*circuit.equations, *field, *watch) if each.delay > brief})
        pause = brief + 10
        stages = [Stage(each, pause) for each in choices] + [Stage((), each + pause) for each in (*waits, 0)]
        odd = [place for place, stage in enumerate(stages) if _is_odd(stage, circuit.cycle_ms)]
        run = _Run(formula, circuit.equations, self._readers, dict(self._warm))
        for _ in range(steps):
            picks.append(pick := _one_of(formula, len(stages)))
            due = {wait: formula.any_of(pick[len(choices) + place : -1]) for place, wait in enumerate(waits)}
            reached = []
            for cycle in range(_CYCLES):
                run.values |= {chosen(it).name: FALSE if cycle else pick[it] for it in range(len(choices))}
                run.cycle(field, watch, due if cycle == _TIME_PASSES else None)
                reached.append(run.literal(goal))
            for _ in range(_TRIES):
                there = formula.any_of(reached)
                if not formula.solve([there]):
                    break
                # Of the runs that there are, a reader is best served by a plain one.
                if not formula.solve([there, *(-step[place] for step in picks for place in odd)]):
                    formula.solve([there])
                true = set(formula.solution(abs(each) for step in picks for each in step))
                taken = [next(place for place, each in enumerate(step) if each in true) for step in picks]
                yield [stages[place] for place in taken]
                formula.add([-step[place] for step, place in zip(picks, taken, strict=True)])


def _is_odd(stage: Stage, cycle_ms: int) -> bool:
    rare = (isinstance(it.action, Command) and it.action.verb in ("fleet", "maintenance") for it in stage.choice)
    return any(rare) or stage.cycles * cycle_ms > TOO_LONG_MS


def _one_of(formula: Formula, size: int) -> list[int]:
    """Literals of which exactly one holds."""
    literals, none_yet = [], TRUE
    for _ in range(size - 1):
        here = formula.fresh()
        literals.append(formula.all_of([none_yet, here]))
        none_yet = formula.all_of([none_yet, -here])
    return [*literals, none_yet]


class _Run:
    """The relays, as literals, cycle after cycle. Only the equations whose contacts have changed are made again."""

    def __init__(
        self, formula: Formula, logic: Sequence[Equation], readers: dict[str, list[int]], values: dict[str, int]
    ) -> None:
        self._formula, self._logic, self._readers = formula, logic, readers
        self.values = defaultdict(lambda: FALSE, values)
        self._running: dict[str, int] = {}
        self._stale: set[int] = set()
        self._read: Callable[[str], int] = self.values.__getitem__

    def literal(self, expr: Expr) -> int:
        return self._formula.literal(expr, self._read)

    def cycle(self, field: Sequence[Equation], watch: Sequence[Equation], due: dict[int, int] | None) -> None:
        """`due` tells, by their delay, if the long timers run out. With it, the others all do."""
        self._formula.tick()
        for equation in field:
            if self._work(equation, due):
                self._stale.update(self._readers.get(equation.relay, ()))
        queue, queued, self._stale = sorted(self._stale), self._stale, set()
        while queue:
            equation = self._logic[place := heapq.heappop(queue)]
            for reader in self._readers.get(equation.relay, ()) if self._work(equation, due) else ():
                if reader <= place:
                    self._stale.add(reader)
                elif reader not in queued:
                    queued.add(reader)
                    heapq.heappush(queue, reader)
            if self._running.get(equation.relay, FALSE) not in (FALSE, self.values[equation.relay]):
                self._stale.add(place)
        for equation in watch:
            self._work(equation, due)

    def _work(self, equation: Equation, due: dict[int, int] | None) -> bool:
        """Whether its relay may have changed."""
        formula, relay = self._formula, equation.relay
        before, up = self.values[relay], self.literal(equation.expr)
        if equation.delay > TRACK_SAMPLES:
            ran, self._running[relay] = self._running.get(relay, FALSE), up
            ends = FALSE if due is None else formula.all_of([ran, due.get(equation.delay, TRUE)])
            up = formula.all_of([up, formula.any_of([before, ends])])
        self.values[relay] = up
        return up != before
