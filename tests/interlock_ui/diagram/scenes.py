"""Moments at a bundled station, set up by hand."""

from functools import cache

from scenarios import load_station
from scenarios.journal.lines import AGREED
from scenarios.journal.plan import plan_of
from scenarios.journal.scene import Scene


@cache
def bundled_plan(name):
    return plan_of(load_station(name))


def scene(plan, states=(), *, routes=(), released=(), trains=()):
    """All is at rest, but for these states and these routes' locks. `released` are relays that are up again."""
    at_rest = {"system": "normal"}
    for kind, names, state in (
        ("signal", [*plan.signals, *plan.repeaters], "stop"),
        ("points", plan.points, "normal"),
        ("track", plan.tracks, "clear"),
        ("route", plan.routes, "free"),
        ("input", plan.inputs, "on"),
    ):
        at_rest |= {f"{kind} {name}": state for name in names}
    at_rest |= {f"lever {name}": positions[0] for name, positions in plan.levers.items()}
    up = {hold.relay for name, route in plan.routes.items() if name not in routes for hold in route.holds}
    return Scene(states=at_rest | dict(states), up={AGREED: up | set(released)}, trains=dict(trains))


def train(plan, left_end, *, head, length, heading="right"):
    """It stands on the piece that begins there."""
    index = [piece.left for piece in plan.layout.pieces].index(left_end)
    return {
        "t": 0,
        "heading": heading,
        "length": length,
        "pieces": [[index, 0]],
        "head": head,
        "speed": 0,
        "acceleration": 0,
    }
