"""Which routes can never be locked together, and why."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from interlock.station.model import Station

Conflicts = dict[str, dict[str, str]]
"""For each route, the routes that it conflicts with, in table order, and the reason."""


def find_conflicts(station: "Station") -> Conflicts:
    found: Conflicts = {name: {} for name in station.routes}
    for one, other, reason in _pairs(station):
        if one != other and other not in found[one]:
            found[one][other] = found[other][one] = reason
    row = {name: index for index, name in enumerate(station.routes)}
    return {name: dict(sorted(others.items(), key=lambda item: row[item[0]])) for name, others in found.items()}


def _pairs(station: "Station") -> Iterator[tuple[str, str, str]]:
    for signal, routes in station.routes_from.items():
        for one, other in combinations(routes, 2):
            yield one.name, other.name, f"both start at signal {signal}"
    for points, over in station.routes_over.items():
        normal = [route.name for route in over if route.points[points] == "normal"]
        reverse = [route.name for route in over if route.points[points] == "reverse"]
        for names in product(normal, reverse):
            yield *names, f"they need points {points} in different positions"
    users = defaultdict(list)
    for route in station.routes.values():
        for track in route.tracks:
            users[track].append(route.name)
    for track, sharing in users.items():
        for names in combinations(sharing, 2):
            yield *names, f"they share track {track}"
    for route in station.routes.values():
        for name in route.locked_out:
            yield route.name, name, "the table locks one against the other"
