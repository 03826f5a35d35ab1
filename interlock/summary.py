"""A station as plain data: what `interlock check` reports."""

from typing import Any

from interlock.station.model import Route, Station


def summarise(station: Station) -> dict[str, Any]:
    """The routes as they were understood, the pairs that conflict, and the findings. It is ready for JSON."""
    row = {name: index for index, name in enumerate(station.routes)}
    return {
        "name": station.name,
        "routes": {name: _route(route) for name, route in station.routes.items()},
        "points": list(station.points),
        "tracks": list(station.tracks),
        "conflicts": [[one, other] for one in row for other in station.conflicts[one] if row[one] < row[other]],
        "findings": [
            {"level": each.level, "where": str(each.place), "message": each.message} for each in station.findings
        ],
    }


def _route(route: Route) -> dict[str, Any]:
    whole, rest = divmod(route.release_ms, 1000)
    return {
        "signal": route.signal,
        "normal": [name for name, position in route.points.items() if position == "normal"],
        "reverse": [name for name, position in route.points.items() if position == "reverse"],
        "signal_control": list(route.signal_control),
        "route_locking": [list(group) for group in route.route_locking],
        "approach": list(route.approach),
        "release_s": route.release_ms / 1000 if rest else whole,
        "usable": route.usable,
    }
