"""Relays as one viewer sees them: a list to search, and each one's equation with the state of its contacts."""

from collections.abc import Collection

from interlock.errors import InputError, unknown
from interlock.logic.circuit import All, Any, Expr, Guard, Not, Relay, holds
from interlock.logic.equation_text import equation_text
from interlock.logic.relays import MEANINGS
from interlock_ui.panel.sources import Json
from scenarios.journal.equations import Equations
from scenarios.journal.lines import AGREED
from scenarios.journal.scene import Scene

LISTED_RELAYS = 200


def find_relays(equations: Equations, among: str, text: str) -> tuple[list[str], int]:
    """The first of those whose names hold every word of the text, and how many more there are."""
    circuit = equations.circuit
    groups: dict[str, Collection[str]] = {
        "all": equations.relays,
        "inputs": circuit.inputs,
        "outputs": circuit.outputs,
        "equations": equations.by_relay,
    }
    if among not in groups:
        raise InputError("among", unknown("group of relays", among, groups))
    words = text.casefold().split()
    found = sorted(name for name in groups[among] if all(word in name.casefold() for word in words))
    return found[:LISTED_RELAYS], len(found[LISTED_RELAYS:])


def relay_list(equations: Equations, up: Collection[str], text: str) -> Json:
    names, more = find_relays(equations, "all", text)
    return {"found": [{"name": name, "up": name in up, "meaning": meaning(name)} for name in names], "more": more}


def relay_view(equations: Equations, scene: Scene, viewer: str, name: str) -> Json:
    if name not in equations.relays:
        raise InputError("the relay", unknown("relay", name, equations.relays))
    up, equation, cycle_ms = scene.up.get(viewer, set()), equations.by_relay.get(name), equations.circuit.cycle_ms
    began = scene.timers.get(name) if viewer == AGREED else None
    return {
        "name": name,
        "up": name in up,
        "meaning": meaning(name),
        "views": {each: name in own for each, own in sorted(scene.up.items()) if _computes(scene, each)},
        "text": equation and equation_text(equation, cycle_ms),
        "circuit": equation and _wiring(equation.expr, up, front=True),
        "delay": equation and equation.delay * cycle_ms / 1000,
        "timed": None if began is None else round(scene.t - began, 3),
    }


def meaning(relay: str) -> str:
    """When it is up. An obstruction input, or a relay that was wired by hand, has no such words."""
    owner, _, suffix = relay.removesuffix(".IN").rpartition(".")
    words = MEANINGS.get(suffix, "") if owner else ""
    return f"{words}, as just sampled" if words and relay.endswith(".IN") else words


def age_of_view(scene: Scene, viewer: str) -> str:
    """A warning, if the viewer's relays are not those of this cycle."""
    if viewer == AGREED:
        return "" if scene.vote["quorum"] else "There is no quorum: these are the relays as last agreed."
    return "" if _computes(scene, viewer) else f"Channel {viewer} is not computing: these are its last relays."


def _computes(scene: Scene, channel: str) -> bool:
    return scene.vote["channels"].get(channel, {}).get("mode") in ("running", "joining")


def _wiring(expr: Expr, up: Collection[str], *, front: bool) -> Json:
    """Contacts in series and in parallel. A negation goes down to the contacts, as a relay circuit has it."""
    if isinstance(expr, Guard):
        return _wiring(expr.term, up, front=front)
    if isinstance(expr, Not):
        return _wiring(expr.term, up, front=not front)
    made = holds(expr, up.__contains__) == front
    if isinstance(expr, Relay):
        return {"relay": expr.name, "front": front, "up": expr.name in up, "made": made, "meaning": meaning(expr.name)}
    assert isinstance(expr, All | Any)
    joint = "series" if isinstance(expr, All) == front else "parallel"
    parts = [_wiring(term, up, front=front) for term in expr.terms]
    return {joint: [each for part in parts for each in part.get(joint, [part])], "made": made}
