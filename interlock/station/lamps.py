"""Which aspects a route can show, and so which lamps a signal has."""

from interlock.station.aspects import ASPECTS, LAMPS
from interlock.station.model import Route, Station

BETTER = ("medium", "clear")
"""The aspects that depend on the next signal."""


def plain_aspect(route: Route) -> str:
    """What it shows with its overlap, when the next signal is at stop."""
    if not route.is_main:
        return "shunt" if route.is_shunt else "call-on"
    return "caution" if route.best in BETTER else route.best


def better_aspect(route: Route) -> str | None:
    return route.best if route.is_main and route.best in BETTER else None


def lamps_of(station: Station, signal: str) -> list[str]:
    """A call-on signal of its own has no red."""
    aspects = [] if station.signals[signal].kind == "call-on" else ["stop"]
    for route in station.routes_from[signal]:
        aspects += [plain_aspect(route), better_aspect(route) or plain_aspect(route)]
        aspects += ["restricted"] if route.is_main and route.optional_overlap else []
    used = {lamp for aspect in aspects for lamp in ASPECTS[aspect].lamps}
    return [lamp for lamp in LAMPS if lamp in used]
