"""One cycle of some equations, from any state. It can do all that they really can, and more.

A relay whose equation is left out may take any value. A timer may pick up in any cycle after its first.
"""

from collections.abc import Mapping, Sequence

from interlock.logic.circuit import Equation, Expr
from interlock.proof.formula import Formula


class Model:
    def __init__(self, formula: Formula, order: Mapping[str, int], kept: Sequence[Equation]) -> None:
        """`order` gives the place in the cycle of every relay that has an equation, kept or not."""
        self.formula = formula
        self.following: dict[int, int] = {}  # for each bit of state, its value after the cycle. All start at 0
        self.free: list[int] = []
        self._order, self._place = order, 0
        self._wired = {each.relay for each in kept}
        self._before: dict[str, int] = {}
        self._now: dict[str, int] = {}
        self._timers: list[tuple[int, int, int]] = []  # of the logic: delay, condition, relay
        for equation in kept:
            self._place = order[equation.relay]
            self._wire(equation, watching=False)
        self._place = len(order)
        self._remember(kept)

    def watch(self, watchers: Sequence[Equation]) -> None:
        """Adds relays that run after all the logic. They replace any of the same name."""
        for each in watchers:
            self._wired.add(each.relay)
            self._now.pop(each.relay, None)
        for each in watchers:
            self._wire(each, watching=True)
        self._remember(watchers)

    def literal(self, expr: Expr) -> int:
        """At the end of the cycle."""
        return self.formula.literal(expr, self._read)

    def _remember(self, equations: Sequence[Equation]) -> None:
        self.following |= {self._before[it.relay]: self._now[it.relay] for it in equations if it.relay in self._before}

    def _read(self, relay: str) -> int:
        if relay in self._now:
            return self._now[relay]
        if relay in self._wired or self._order.get(relay, -1) >= self._place:
            return self._last(relay)
        self._now[relay] = self._any()
        return self._now[relay]

    def _last(self, relay: str) -> int:
        if relay not in self._before:
            self._before[relay] = self.formula.fresh() if relay in self._wired else self._any()
        return self._before[relay]

    def _any(self) -> int:
        self.free.append(self.formula.fresh())
        return self.free[-1]

    def _wire(self, equation: Equation, *, watching: bool) -> None:
        formula, up = self.formula, self.literal(equation.expr)
        if equation.delay:
            runs, ran = up, formula.fresh()
            self.following[ran] = runs
            due = [self._last(equation.relay), formula.all_of([ran, self._any()])]
            up = formula.all_of([runs, formula.any_of([*due, *(self._outrun(equation, runs) if watching else ())])])
            if not watching:
                self._timers.append((equation.delay, runs, up))
        self._now[equation.relay] = up

    def _outrun(self, watcher: Equation, runs: int) -> list[int]:
        """A watcher's time is up once that of a timer is which is no shorter, and began no sooner."""
        formula, proofs = self.formula, []
        for delay, its_runs, its_up in self._timers:
            if delay >= watcher.delay:
                ahead = formula.fresh()  # its count may be above the watcher's
                self.following[ahead] = formula.all_of([its_runs, formula.any_of([ahead, -runs])])
                proofs.append(formula.all_of([its_up, -ahead]))
        return proofs
