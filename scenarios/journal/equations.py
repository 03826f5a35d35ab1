"""The equations as a journal holds them, so that a replay explains the logic that ran and not today's."""

from collections.abc import Collection, Mapping
from typing import Any as Json

from interlock.logic.circuit import All, Any, Circuit, Equation, Expr, Guard, Not, Relay, contacts
from interlock.logic.explain import Explainer, Reason
from interlock.logic.image import ImageMap
from scenarios.journal.shapes import fits


class Equations:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.by_relay = {equation.relay: equation for equation in circuit.equations}
        self._map = ImageMap(circuit)
        self._explainer = Explainer(circuit, self._map, {relay: place for place, relay in enumerate(self.by_relay)})

    @property
    def relays(self) -> Collection[str]:
        """The inputs, which have no equation, then the outputs, then the rest."""
        return self._map.bits

    def why_down(self, relay: str, up: Collection[str]) -> list[Reason]:
        """The conditions that fail while just these relays are up."""
        image = self._map.mask(each for each in up if each in self._map.bits).to_bytes(self._map.relay_bytes)
        return self._explainer.why_down(Relay(relay), image, image)


def circuit_json(circuit: Circuit) -> dict[str, Json]:
    equations = [[each.relay, _tree(each.expr), each.delay] for each in circuit.equations]
    return {"inputs": circuit.inputs, "outputs": circuit.outputs, "equations": equations}


def circuit_from_json(data: Mapping[str, Json], cycle_ms: int) -> Circuit:
    equations = [Equation(relay, _expr(tree), delay) for relay, tree, delay in data["equations"]]
    known = {*data["inputs"], *(each.relay for each in equations)}
    used = {*data["outputs"], *(name for each in equations for name in contacts(each.expr))}
    if not (used <= known and fits([*known], [str]) and fits([each.delay for each in equations], [int])):
        raise ValueError("the equations do not fit each other")
    return Circuit(cycle_ms, data["inputs"], data["outputs"], equations)


def _tree(expr: Expr) -> Json:
    if type(expr) is Relay:
        return expr.name
    if type(expr) is Not:
        return ["not", _tree(expr.term)]
    if type(expr) is Guard:
        instead = expr.instead and [_tree(expr.instead[0]), expr.instead[1]]
        return ["guard", _tree(expr.term), expr.otherwise, expr.person and _tree(expr.person), instead]
    assert isinstance(expr, All | Any)
    return ["all" if type(expr) is All else "any", *map(_tree, expr.terms)]


def _expr(tree: Json) -> Expr:
    match tree:
        case str():
            return Relay(tree)
        case ["not", term]:
            return Not(_expr(term))
        case ["all" | "any" as kind, *terms]:
            return (All if kind == "all" else Any)(tuple(map(_expr, terms)))
        case ["guard", term, str(otherwise), person, instead]:
            return Guard(_expr(term), otherwise, person and _expr(person), instead and (_expr(instead[0]), instead[1]))
    raise ValueError("an equation has a part of no known kind")
