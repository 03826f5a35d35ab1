"""Every single condition that can be dropped from a station's equations: one contact, or one bracket, of a series."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from interlock.errors import Place
from interlock.logic.circuit import ALWAYS, All, Any, Circuit, Equation, Expr, Guard, Not, Relay, all_of, any_of
from interlock.logic.equation_text import equation_text, expr_text
from interlock.proof.properties import Case, Property
from interlock.proof.prover import Prover
from interlock.station.model import HandEquation, Station

_PROBE = "dropped\ncondition"
_EFFORTS = ((1, 5_000), (3, 20_000), (None, 20_000))


class Drop(NamedTuple):
    weakened: Equation
    words: str

    @property
    def subject(self) -> str:
        return self.weakened.relay.partition(".")[0]

    def planted(self, station: Station, cycle_ms: int) -> Station:
        """As an equation given by hand, which replaces the compiled one."""
        return replace(station, equations=(HandEquation(equation_text(self.weakened, cycle_ms), Place(station.name)),))

    def is_redundant(self, station: Station, circuit: Circuit) -> bool:
        """Proved: in no cycle of any run does the equation give another value without the condition."""
        place = next(place for place, each in enumerate(circuit.equations) if each.relay == self.weakened.relay)
        probe = Equation(_PROBE, self.weakened.expr & ~circuit.equations[place].expr)
        probed = replace(circuit, equations=[*circuit.equations[:place], probe, *circuit.equations[place:]])
        cases = [Case("", Relay(_PROBE), (), (self.subject,) if self.subject in station.routes else ())]
        prover = Prover(station, probed, lambda: None)
        return any(prover.proves(Property("", "", "", cases), cases, *each) for each in _EFFORTS)


def drops(circuit: Circuit) -> Iterator[Drop]:
    for equation in circuit.equations:
        for expr, dropped in _weaker(equation.expr):
            if expr is not ALWAYS:
                condition = expr_text(dropped)
                yield Drop(equation._replace(expr=expr), f"{equation.relay} without {condition}")


def _weaker(expr: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Each with what it has lost."""
    if isinstance(expr, Guard):
        yield from _weaker(expr.term)
    elif isinstance(expr, All | Any):
        join = all_of if isinstance(expr, All) else any_of
        for place, term in enumerate(expr.terms):
            whole = [(ALWAYS, term)] if isinstance(expr, All) and not isinstance(_bare(term), All) else []
            for less, dropped in (*whole, *_weaker(term)):
                yield join([*expr.terms[:place], less, *expr.terms[place + 1 :]]), dropped
    else:
        assert isinstance(expr, Relay | Not)


def _bare(expr: Expr) -> Expr:
    return _bare(expr.term) if isinstance(expr, Guard) else expr
