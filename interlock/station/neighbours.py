"""Which track circuits adjoin, from the layout or else from the order of tracks in the table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from interlock.station.layout import OTHER_SIDE, Layout, Piece, Side
from interlock.station.needs import Lies, Track, all_tracks, uses

if TYPE_CHECKING:
    from interlock.station.model import Route, Station

Ways = list[tuple[Lies, ...]]
"""Two tracks are joined while the points lie in any one of these ways."""
_Link = tuple[str, str, tuple[Lies, ...]]


@dataclass(frozen=True)
class Neighbours:
    links: Mapping[str, Mapping[str, Ways]]
    edges: frozenset[str]  # where trains come and go
    berths: frozenset[str]  # where they may stand for as long as they like
    rear: Mapping[str, str]  # by route, the track before its signal, if that is known
    starting: Mapping[str, Sequence["Route"]]  # by track, the routes that begin at its end
    held: frozenset[str]  # where a train that vanishes counts as still there, until a person cancels a route over it


def find_neighbours(station: "Station") -> Neighbours:
    layout, routes = station.layout, station.routes.values()
    links: dict[str, dict[str, Ways]] = {track: {} for track in station.tracks}
    for one, other, way in _layout_links(layout) if layout else _table_links(station):
        ways = links[one].setdefault(other, [])
        links[other][one] = ways
        if not way:
            ways[:] = [()]
        elif () not in ways and way not in ways:
            ways.append(way)
    edges = {track for track, others in links.items() if len(others) <= (0 if layout else 1)}
    if layout:
        edges |= {piece.track for piece in layout.pieces if {piece.left, piece.right} & set(layout.entries)}
    else:
        # A table may stop at the points' own track, which then has several neighbours on one side.
        inner = {track for route in routes for track in (*all_tracks(route.approach), *route.tracks)[1:-1]}
        edges |= {route.tracks[-1] for route in routes if route.tracks and station.points_in[route.tracks[-1]]} - inner
    rear = {route.name: track for route in routes if (track := _rear(station, route))}
    berths = {route.path[-1] for route in routes if route.path and route.kind not in ("starting", "block")}
    berths |= {rear[route.name] for route in routes if route.name in rear and route.kind == "starting"}
    berths = {each for each in berths if not station.points_in[each]}
    starting: dict[str, list[Route]] = {}
    for name, track in rear.items():
        if track not in station.routes[name].tracks:
            starting.setdefault(track, []).append(station.routes[name])
    # At an edge a train may simply have left, and with no route over a track there is nothing to cancel.
    held = berths.union(*(_beyond_route_locking(station, route) for route in routes)) - edges
    held = {track for track in held if station.routes_on[track]}
    return Neighbours(links, frozenset(edges), frozenset(berths), rear, starting, frozenset(held))


def _beyond_route_locking(station: "Station", route: "Route") -> set[str]:
    """The plain tracks that its signal checks, and on which a train may still be when the route is free."""
    locked = {*route.tracks[:1], *(track for group in route.groups if not group.ms for track in group.tracks)}
    return {track for track in station.checked_tracks(route) if track not in locked and not station.points_in[track]}


def _rear(station: "Station", route: "Route") -> str | None:
    if station.layout and (post := station.layout.posts.get(route.signal)):
        piece = station.layout.leaving(post.joint, OTHER_SIDE[post.facing])
        return piece.track if piece else None
    approach = all_tracks(route.approach)
    if not approach and route.kind == "call-on" and route.tracks:
        # It stands on the post of the signal that it is named after, as 1RZ does under 1R.
        mains = (each for each in station.routes_on[route.tracks[0]] if route.signal.startswith(each.signal))
        approach = next(filter(None, (all_tracks(each.approach) for each in mains)), ())
    return approach[-1] if approach else None


def _layout_links(layout: Layout) -> Iterator[_Link]:
    for piece in layout.pieces:
        for other, turnout in layout.onward(piece.right, "right"):
            if other.track != piece.track:
                way = [Lies(layout.machines[turnout[0]], turnout[1])] if turnout else []
                way += [*_trailing(layout, other, "right"), *_trailing(layout, piece, "left")]
                yield piece.track, other.track, tuple(dict.fromkeys(way))


def _trailing(layout: Layout, piece: Piece, heading: Side) -> Iterator[Lies]:
    """The points that must lie right for a train to run from the end of a track circuit into it."""
    track = piece.track
    for _ in layout.pieces:
        ways = layout.onward(piece.end(heading), heading)
        if len(ways) != 1 or ways[0][0].track != track:
            return
        piece, turnout = ways[0]
        if turnout:
            yield Lies(layout.machines[turnout[0]], turnout[1])


def _table_links(station: "Station") -> Iterator[_Link]:
    on_routes = set()
    for route in station.routes.values():
        for one, other in pairwise(route.tracks):
            on_routes.add(frozenset((one, other)))
            yield one, other, _lie_of(station, route, one, other)
    for route in station.routes.values():
        before = [(track.name, terms.condition) for track, terms in uses(route.approach, Track)]
        for (one, condition), (other, _) in pairwise([*before, *((track, ()) for track in route.tracks[:1])]):
            if one != other and frozenset((one, other)) not in on_routes:
                lies = tuple(need for need in condition if isinstance(need, Lies))
                yield one, other, lies + (_lie_of(station, route, other) if other in route.tracks else ())


def _lie_of(station: "Station", route: "Route", *tracks: str) -> tuple[Lies, ...]:
    points = sorted({name for track in tracks for name in station.points_in[track] if name in route.points})
    return tuple(Lies(name, route.points[name]) for name in points)
