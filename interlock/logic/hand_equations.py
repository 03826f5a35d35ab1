"""Equations that a station gives by hand, which add to the generated ones or replace them."""

from collections.abc import Sequence

from interlock.errors import InputError, unknown
from interlock.logic.circuit import Circuit, Equation, contacts
from interlock.logic.equation_text import read_equation
from interlock.station.model import HandEquation


def add_hand_equations(circuit: Circuit, given: Sequence[HandEquation]) -> None:
    """A replacement keeps its relay's place. A new relay runs just before the first equation that reads it."""
    if not given:
        return
    typed: dict[str, Equation] = {}
    for text, place in given:
        relay, expr, delay_ms = read_equation(text, place)
        if relay in circuit.inputs:
            raise InputError(place, f"{relay} is an input, which no equation can drive. Give the relay another name.")
        if relay in typed:
            raise InputError(place, f"{relay} is given two equations. Join them with '+', or keep one.")
        typed[relay] = Equation(relay, expr, circuit.cycles(delay_ms))
    generated = {equation.relay: equation for equation in circuit.equations}
    known = dict.fromkeys([*circuit.inputs, *generated, *typed])
    for (text, place), equation in zip(given, typed.values(), strict=True):
        for name in contacts(equation.expr):
            if name not in known:
                raise InputError(place, unknown("relay", name, known))
        if equation.relay in generated and generated[equation.relay].delay and " after " not in text:
            raise InputError(place, f"{equation.relay} is a timer. Give its delay, as 'after 90s', or 'after 0s'.")
    new = [equation for relay, equation in typed.items() if relay not in generated]
    order: list[Equation] = []
    for relay, equation in generated.items():
        if relay in typed:
            read = set(contacts(typed[relay].expr))
            # Those written before it come along, so that new relays run in the order written.
            needed = max((index + 1 for index, each in enumerate(new) if each.relay in read), default=0)
            order += new[:needed]
            del new[:needed]
        order.append(typed.get(relay, equation))
    circuit.equations = order + new
