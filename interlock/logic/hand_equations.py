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
    generated = {equation.relay: equation for equation in circuit.equations}
    inputs = set(circuit.inputs)
    typed: dict[str, Equation] = {}
    for text, place in given:
        relay, expr, delay_ms = read_equation(text, place)
        if relay in inputs:
            raise InputError(place, f"{relay} is an input, which no equation can drive. Give the relay another name.")
        if relay in typed:
            raise InputError(place, f"{relay} is given two equations. Join them with '+', or keep one.")
        if delay_ms is None and relay in generated and generated[relay].delay:
            raise InputError(place, f"{relay} is a timer. Give its delay, as 'after 90s', or 'after 0s'.")
        typed[relay] = Equation(relay, expr, circuit.cycles(delay_ms or 0))
    known = dict.fromkeys([*circuit.inputs, *generated, *typed])
    for (_, place), equation in zip(given, typed.values(), strict=True):
        for name in contacts(equation.expr):
            if name not in known:
                raise InputError(place, unknown("relay", name, known))
    new = [equation for relay, equation in typed.items() if relay not in generated]
    numbers = {each.relay: number for number, each in enumerate(new, 1)}
    order: list[Equation] = []
    placed = 0
    for relay, equation in generated.items():
        if relay in typed:
            # Those written before it come along, so that new relays run in the order written.
            needed = max([placed, *(numbers.get(name, 0) for name in contacts(typed[relay].expr))])
            order += new[placed:needed]
            placed = needed
        order.append(typed.get(relay, equation))
    circuit.equations = order + new[placed:]
