"""Where each route's train really goes: by the layout where there is one, and otherwise by the table."""

from collections.abc import Mapping
from typing import NamedTuple

from interlock.review.against_layout import meant_paths
from interlock.review.review import unlocked_points
from interlock.review.ways import lie_of, meeting, points_tracks
from interlock.station.layout import Layout, Path, Position
from interlock.station.model import Route, Station
from interlock.station.needs import all_tracks


class RoutePath(NamedTuple):
    tracks: tuple[str, ...]  # in order of travel
    clear: tuple[str, ...]  # those that must be clear for proceed
    points: Mapping[str, Position | None]  # None where a table does not say how they must lie
    over: list[tuple[str, str]]  # points, each with a track on which the train runs over them
    meets: Mapping[str, str]  # the other routes that share it or cross it, each with a place where they do


def route_paths(station: Station) -> dict[str, RoutePath]:
    layout = station.layout
    laid = {name: path for name, path in meant_paths(station, layout).items() if path} if layout else {}
    meets = meeting(layout, laid) if layout else {}
    paths = {}
    for name, route in station.routes.items():
        if layout and name in laid:
            path = _by_layout(layout, route, laid[name], meets[name])
        else:
            path = _by_table(station, route)
        closed = set(all_tracks(route.locks)) - set(route.signal_control)
        related = {name, *station.through_routes[name], *station.parts.get(name, ())}
        paths[name] = path._replace(
            clear=tuple(track for track in path.clear if track not in closed and not route.is_permission),
            meets={other: track for other, track in path.meets.items() if other not in related},
        )
    return paths


def tracks_over(station: Station, points: str) -> tuple[str, ...]:
    layout = station.layout
    under = map(layout.track_over, layout.ends.get(points, ())) if layout else ()
    return tuple(dict.fromkeys([*under, *station.points[points].detector]))


def _by_layout(layout: Layout, route: Route, path: Path, meets: Mapping[str, str]) -> RoutePath:
    clear = path.tracks
    if route.kind == "call-on":
        clear = tuple(points_tracks(layout, path))
    over = [(each.points, layout.track_over(each.machine)) for each in path.turnouts]
    return RoutePath(path.tracks, clear, lie_of(path), [each for each in over if each[1] in path.tracks], meets)


def _by_table(station: Station, route: Route) -> RoutePath:
    """Signal control may hold tracks that only foul the route, but the train runs over those of its route locking."""
    passed = [track for group in route.groups if not group.ms for track in group.tracks]
    checked = {*station.checked_tracks(route), *(passed if route.is_main else ())}
    points: dict[str, Position | None] = {each: None for _, each in unlocked_points(station, route)}
    points |= route.points
    over = {each: track for track in reversed(route.path) if track in passed for each in station.points_in[track]}
    meets = {other.name: track for track in route.path for other in station.routes_on[track] if track in other.path}
    clear = tuple(track for track in route.tracks if track in checked)
    return RoutePath(route.path, clear, points, [each for each in over.items() if each[0] in points], meets)
