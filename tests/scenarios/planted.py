"""Errors planted in the rules themselves, so that every program that is compiled meanwhile has them."""

from fnmatch import fnmatchcase

from interlock.logic import program, unit_program
from interlock.logic.circuit import NEVER, contacts
from interlock.logic.equation_text import read_equation
from scenarios.faults.equations import without


def plant(patch, *errors):
    """Each is `RELAY loses CONTACT`, `RELAY after MS` or `RELAY never`, with patterns for names. Or an equation."""
    for module, name in ((program, "wire_station"), (unit_program, "wire_unit")):
        patch.setattr(module, name, _spoilt(getattr(module, name), errors))


def firsts(cases):
    """The first value of each of a test's cases, marked or not."""
    return [getattr(each, "values", each)[0] for each in cases]


def _spoilt(wire, errors):
    def wire_wrongly(what, cycle_ms):
        circuit = wire(what, cycle_ms)
        for error in errors:
            circuit.equations = [_changed(each, error, circuit) for each in circuit.equations]
        return circuit

    return wire_wrongly


def _changed(equation, error, circuit):
    if "=" in error:
        relay, expr, _ = read_equation(error, "the test")
        return equation._replace(expr=expr) if relay == equation.relay else equation
    relay, verb, *what = error.split()
    if not fnmatchcase(equation.relay, relay):
        return equation
    if verb == "never":
        return equation._replace(expr=NEVER)
    if verb == "after":
        return equation._replace(delay=circuit.cycles(int(what[0])))
    for contact in [each for each in contacts(equation.expr) if fnmatchcase(each, what[0])]:
        equation = equation._replace(expr=without(equation.expr, contact))
    return equation
