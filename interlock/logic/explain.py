"""Why a relay is down, in the words of its equation's guards. Not vital: it only reads images."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from interlock.logic.circuit import All, Any, Circuit, Expr, Guard, Relay, holds
from interlock.logic.image import ImageMap


class Reason(NamedTuple):
    words: str
    needs_person: bool


class Explainer:
    def __init__(self, circuit: Circuit, where: ImageMap, order: Mapping[str, int]) -> None:
        self._map = where
        self._equations = circuit.equations
        self._order = order

    def why_down(self, relay: Relay, before: bytes, after: bytes) -> list[Reason]:
        """The conditions that failed in the cycle that took the image from `before` to `after`."""
        place = self._order.get(relay.name)
        if place is None:
            return []

        up = self._as_read_at(place, before, after)

        def failed(expr: Expr) -> Iterator[Reason]:
            if holds(expr, up):
                return
            if isinstance(expr, All | Any):
                for term in expr.terms:
                    yield from failed(term)
            elif isinstance(expr, Guard):
                needs_person = expr.person is not None and holds(expr.person, up)
                if expr.instead and holds(expr.instead[0], up):
                    yield from [Reason(expr.instead[1], needs_person)] if expr.instead[1] else []
                elif expr.otherwise:
                    yield Reason(expr.otherwise, needs_person)
                elif isinstance(expr.term, Relay):
                    yield from self.why_down(expr.term, before, after)
                elif isinstance(expr.term, Guard):
                    yield from failed(expr.term)

        return list(dict.fromkeys(failed(self._equations[place].expr)))

    def is_fed(self, relay: Relay, before: bytes, after: bytes) -> bool:
        """Whether its equation held in that cycle. If it is down all the same, its channel is at fault."""
        place = self._order[relay.name]
        return holds(self._equations[place].expr, self._as_read_at(place, before, after))

    def _as_read_at(self, place: int, before: bytes, after: bytes) -> Callable[[str], bool]:
        return lambda name: self._map.read(after if self._order.get(name, -1) < place else before, name)
