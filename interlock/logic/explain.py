"""Why a relay is down, in the words of its equation's guards. Not vital: it only reads images."""

from collections.abc import Iterator

from interlock.logic.circuit import All, Any, Expr, Guard, Not, Relay
from interlock.logic.program import Program


class Explainer:
    def __init__(self, program: Program) -> None:
        self._map = program.map
        self._equations = program.circuit.equations
        self._order = {equation.relay: index for index, equation in enumerate(self._equations)}

    def why_down(self, relay: Relay, before: bytes, after: bytes) -> list[str]:
        """The conditions that failed in the cycle that took the image from `before` to `after`."""
        place = self._order[relay.name]

        def holds(expr: Expr) -> bool:
            if isinstance(expr, Relay):
                return self._map.read(after if self._order.get(expr.name, -1) < place else before, expr.name)
            if isinstance(expr, Guard | Not):
                return holds(expr.term) == isinstance(expr, Guard)
            assert isinstance(expr, All | Any)
            return (all if isinstance(expr, All) else any)(map(holds, expr.terms))

        def failed(expr: Expr) -> Iterator[str]:
            if holds(expr):
                return
            if isinstance(expr, Guard) and expr.otherwise:
                yield expr.otherwise
            elif isinstance(expr, Guard) and isinstance(expr.term, Relay):
                yield from self.why_down(expr.term, before, after)
            elif isinstance(expr, All | Any):
                for term in expr.terms:
                    yield from failed(term)

        return list(dict.fromkeys(failed(self._equations[place].expr)))
