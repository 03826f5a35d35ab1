"""Which routes can never be locked together, and why."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from interlock.station.needs import LeverAt, Lies, Routes, Terms, uses

if TYPE_CHECKING:
    from interlock.station.model import Route, Station

Conflicts = dict[str, dict[str, str]]
"""For each route, the routes that it conflicts with, in table order, and the reason."""

LISTED = "the table locks one against the other"


def find_conflicts(station: "Station") -> Conflicts:
    listed: dict[str, list[str]] = defaultdict(list)
    for route in station.routes.values():
        for other, terms in locked_out(route):
            if _always(terms, route, station.routes[other]):
                listed[route.name].append(other)
                listed[other].append(route.name)
    needing: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for route in station.routes.values():
        for need in route.locks:
            if isinstance(need, LeverAt) and need.set:
                needing[need.lever].append((route.name, need.side))
    row = {name: index for index, name in enumerate(station.routes)}
    conflicts = {}
    for name, route in station.routes.items():
        # The reasons come from the weakest to the plainest, which is the one that stays.
        found = dict.fromkeys(listed[name], LISTED)
        for need in route.locks:
            if isinstance(need, LeverAt) and need.set:
                others = (other for other, side in needing[need.lever] if side != need.side)
                found.update(dict.fromkeys(others, f"they need lever {need.lever} in different positions"))
        for names, reason in _by_equipment(station, route):
            found.update(dict.fromkeys(names, reason))
        for other in (name, *station.through_routes[name], *station.parts.get(name, ())):
            found.pop(other, None)
        conflicts[name] = {other: found[other] for other in sorted(found, key=row.__getitem__)}
    return conflicts


def is_automatic(station: "Station", route: "Route") -> bool:
    """A block signal sets itself, unless something else could want its line."""
    return route.kind == "block" and not route.points and not station.conflicts[route.name]


def locked_out(route: "Route") -> Iterator[tuple[str, Terms]]:
    """The routes that a row lists, and when each counts."""
    for need, terms in uses(route.locks, Routes):
        if not need.set:
            yield from ((other, terms) for other in need.routes if other != route.name)


def freed_early(station: "Station", route: "Route") -> set[str]:
    """The opposing routes that `((21T))` frees: they lead back over that track, and keep out of the train's way."""
    group = next((each for each in route.groups if each.frees_opposing), None)
    if group is None:
        return set()
    ahead = set(route.tracks[max(map(route.tracks.index, group.tracks)) + 1 :])
    under = [each for track in group.tracks for each in station.points_in[track] if each in route.points]

    def opposes(other: "Route") -> bool:
        shared = [route.tracks.index(track) for track in other.tracks if track in route.tracks]
        follows = other.signal == route.signal or shared != sorted(shared, reverse=True)
        crosses = any(other.points.get(each, route.points[each]) != route.points[each] for each in under)
        return not follows and not crosses and ahead.isdisjoint(other.tracks)

    return {other.name for other in station.routes.values() if opposes(other)}


def _always(terms: Terms, one: "Route", other: "Route") -> bool:
    """Whether the two routes' own points meet the condition."""
    return terms.choice is None and all(
        isinstance(need, Lies) and need.position in (one.points.get(need.points), other.points.get(need.points))
        for need in terms.condition
    )


def _by_equipment(station: "Station", route: "Route") -> Iterator[tuple[Iterator[str], str]]:
    for track in reversed(route.tracks):
        sharing = (other.name for other in station.routes_on[track] if not _runs_on(route, other, track))
        yield sharing, f"they share track {track}"
    for points, position in reversed(list(route.points.items())):
        opposed = (other.name for other in station.routes_over[points] if other.points[points] != position)
        yield opposed, f"they need points {points} in different positions"
    yield (other.name for other in station.routes_from[route.signal]), f"both start at signal {route.signal}"


def _runs_on(one: "Route", other: "Route", track: str) -> bool:
    """Whether the track is one's overlap, and the other is the onward route."""
    return (one.exit == other.signal and track in one.overlap) or (other.exit == one.signal and track in other.overlap)
