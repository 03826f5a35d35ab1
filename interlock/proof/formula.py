"""Relay logic as clauses in a SAT solver. A literal is a number, and its negative is its back contact."""

from collections.abc import Callable, Iterable, Sequence

from pysat.solvers import Minisat22

from interlock.logic.circuit import All, Any, Expr, Guard, Not, Relay

TRUE, FALSE = 1, -1
_CONFLICTS = 2000  # in one slice of a search, between two looks at the time


class EffortSpentError(Exception):
    pass


class Formula:
    def __init__(self, tick: Callable[[], None], effort: float = float("inf")) -> None:
        """`tick` is called between slices of work, and may raise. After `effort` slices, so does `solve`."""
        self._solver = Minisat22(bootstrap_with=[[TRUE]])
        self.add: Callable[[Sequence[int]], None] = self._solver.add_clause
        self.tick, self._effort, self._last = tick, effort, TRUE
        self._gates: dict[frozenset[int], int] = {}

    def fresh(self) -> int:
        self._last += 1
        return self._last

    def all_of(self, literals: Iterable[int]) -> int:
        """Constants fold away, and equal gates are made once."""
        terms = frozenset(literals) - {TRUE}
        if FALSE in terms or any(-each in terms for each in terms):
            return FALSE
        if len(terms) < 2:
            return next(iter(terms), TRUE)
        if terms not in self._gates:
            gate = self._gates[terms] = self.fresh()
            for each in terms:
                self.add((-gate, each))
            self.add([gate, *(-each for each in terms)])
        return self._gates[terms]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-each for each in literals)

    def literal(self, expr: Expr, read: Callable[[str], int]) -> int:
        while type(expr) is Guard:
            expr = expr.term
        if type(expr) is Relay:
            return read(expr.name)
        if type(expr) is Not:
            return -self.literal(expr.term, read)
        assert type(expr) is All or type(expr) is Any
        sign, terms = 1 if type(expr) is All else -1, []
        for term in expr.terms:
            terms.append(sign * self.literal(term, read))
            if terms[-1] == FALSE:
                return sign * FALSE
        return sign * self.all_of(terms)

    def solve(self, assumed: Sequence[int]) -> bool:
        while True:
            self.tick()
            self._effort -= 1
            if self._effort < 0:
                raise EffortSpentError
            self._solver.conf_budget(_CONFLICTS)
            # So called, the solver leaves Ctrl-C to Python.
            answer: bool | None = self._solver.solve_limited(assumed, expect_interrupt=True)
            if answer is not None:
                return answer

    def solution(self, variables: Iterable[int]) -> list[int]:
        """Each variable, or its negative, as the last solution has it."""
        model = self._solver.get_model()
        return [model[each - 1] if each <= len(model) else -each for each in variables]

    def core(self) -> set[int]:
        """Those of the last assumptions that cannot hold together."""
        return set(self._solver.get_core() or ())
