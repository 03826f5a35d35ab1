"""Faults in the equations: a bug in their design, and damage to one channel's copy."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import takewhile

from interlock.logic.circuit import ALWAYS, NEVER, All, Any, Expr, Guard, Not, Relay, all_of, any_of, contacts
from interlock.logic.program import Logic, Program
from scenarios.faults.fault import Fault


def logic_under(program: Program, faults: Iterable[Fault], channels: int) -> Logic:
    """As these channels hold it. With none, as it was issued."""
    logic = program.logic
    for fault in sorted(faults, key=lambda each: each.kind != "logic-bug"):
        if fault.kind == "logic-bug" or (fault.kind == "wrong-data" and fault.channels & channels):
            logic = rewired_logic(logic, fault.relay, fault.contact, issued=fault.kind == "logic-bug")
    return logic


def usual_contact(expr: Expr) -> str:
    """The last of the first run of like contacts, as a list that is cut short loses: a signal's last track."""
    names = list(contacts(expr))
    return list(takewhile(lambda name: name.rpartition(".")[2] == names[0].rpartition(".")[2], names))[-1]


@lru_cache(maxsize=32)
def rewired_logic(logic: Logic, relay: str, contact: str, *, issued: bool) -> Logic:
    equation = logic.equation(relay)

    def invert(relay: Relay, _: bool) -> Expr:
        return ~relay if relay.name == contact else relay

    expr = without(equation.expr, contact) if issued else _rewired(equation.expr, invert, front=True)
    return logic.with_equation(equation._replace(expr=expr), issued=issued)


def without(expr: Expr, contact: str) -> Expr:
    """With that relay's contacts bridged."""
    return _rewired(expr, lambda it, front: it if it.name != contact else ALWAYS if front else NEVER, front=True)


def _rewired(expr: Expr, change: Callable[[Relay, bool], Expr], *, front: bool) -> Expr:
    if isinstance(expr, Relay):
        return change(expr, front)
    if isinstance(expr, Not):
        return ~_rewired(expr.term, change, front=not front)
    if isinstance(expr, Guard):
        return _rewired(expr.term, change, front=front)
    assert isinstance(expr, All | Any)
    return (all_of if isinstance(expr, All) else any_of)([_rewired(term, change, front=front) for term in expr.terms])
