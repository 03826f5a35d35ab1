"""Signal control: whether a route's signal may show proceed, and which aspect."""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.inputs import clear
from interlock.logic.relays import ASR, CR, DR, ER, HR, SR, WLR, ZR, section
from interlock.station.layout import Path
from interlock.station.model import Route, Station


def wire_signals(circuit: Circuit, station: Station) -> None:
    for route in station.routes.values():
        circuit.output(HR(route.name), _proceed(route))
    straight = {name: path for name, route in station.routes.items() if (path := _straight_path(station, route))}
    for name in station.routes:
        onward: Expr = NEVER
        if name in straight and straight[name].ends_at == "entry":
            onward = ALWAYS
        elif name in straight and straight[name].ends_at == "signal":
            onward = any_of(HR(each.name) for each in station.routes_from[straight[name].end] if each.name in straight)
        circuit.output(DR(name), HR(name) & onward)


def _proceed(route: Route) -> Expr:
    name = route.name
    groups = range(1, len(route.route_locking) + 1)
    return (
        clear(route.signal_control)
        & Guard(~ER(name), "a train has entered the route")
        & Guard(ZR(name))
        & Guard(~ASR(name) & all_of(~SR(section(name, number)) for number in groups), "the route is not locked")
        & all_of(Guard(~WLR(points), f"points {points} are not locked") for points in route.points)
        & Guard(~CR(name), "its release time is running")
    )


def _straight_path(station: Station, route: Route) -> Path | None:
    """A table alone does not say where a route leads, so its signals never show better than caution."""
    if station.layout is None or route.signal not in station.layout.posts:
        return None
    path = station.layout.path_from(route.signal, route.points.get)
    return path if path.straight else None
