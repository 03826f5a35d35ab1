"""Points: when they are locked, who may call them, and when they are driven."""

from collections.abc import Mapping

from interlock.logic.circuit import Circuit, Expr, Guard, Relay, all_of, any_of
from interlock.logic.inputs import clear
from interlock.logic.relays import ASR, CALLED, DETECTED, DRIVEN, KEY, LR, SR, WLR, section
from interlock.station.layout import OTHER_POSITION, Position
from interlock.station.model import Points, Route, Station


def wire_points(circuit: Circuit, station: Station, points: Points) -> None:
    name, routes = points.name, station.routes_over[points.name]
    unheld = all_of(Guard(_releases(route, points), f"route {route.name} holds them") for route in routes)
    circuit.output(WLR(name), clear(points.detector) & unheld)
    for position, other in OTHER_POSITION.items():
        for_a_route = any_of(LR(route.name) for route in routes if route.points[name] == position)
        unopposed = all_of(
            Guard(~LR(route.name), f"route {route.name} wants them {other}")
            for route in routes
            if route.points[name] == other
        )
        circuit.wire(CALLED[position](name), (for_a_route | KEY[position](name)) & Guard(WLR(name)) & unopposed)
    for position, other in OTHER_POSITION.items():
        driven = DRIVEN[position](name)
        asked = (CALLED[position](name) | driven) & ~CALLED[other](name)
        circuit.output(driven, asked & WLR(name) & ~DETECTED[position](name))


def in_position(wanted: Mapping[str, Position]) -> Expr:
    """Detected, and with no command standing: a command is never taken for detection."""
    return all_of(
        Guard(
            DETECTED[position](name)
            & ~DETECTED[OTHER_POSITION[position]](name)
            & ~DRIVEN[OTHER_POSITION[position]](name),
            f"points {name} are not detected {position}",
        )
        for name, position in wanted.items()
    )


def _releases(route: Route, points: Points) -> Relay:
    """The relay by which a route lets go of points: the last group over them, or else its very last lock."""
    groups = list(enumerate(route.route_locking, 1))
    over = [number for number, tracks in groups if set(tracks) & set(points.detector)]
    return SR(section(route.name, over[-1] if over else len(groups))) if groups else ASR(route.name)
