"""Where each route ends, which of its tracks are an overlap, and the best aspect that it may show."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from interlock.station.aspects import best_over
from interlock.station.model import LINE, Route, Station
from interlock.station.needs import all_tracks


def with_exits(station: Station) -> Station:
    """Fills in what the rows do not say, from the layout if there is one."""
    starting: dict[str, list[Route]] = defaultdict(list)
    for route in station.routes.values():
        for track in route.tracks[:1]:
            starting[track].append(route)
    return replace(station, routes={name: _ended(station, each, starting) for name, each in station.routes.items()})


def _ended(station: Station, route: Route, starting: Mapping[str, Sequence[Route]]) -> Route:
    if station.layout and route.signal in station.layout.posts:
        path = station.layout.path_from(route.signal, route.points.get, shunting=route.is_shunt)
        exit_ = {"signal": path.end, "entry": LINE}.get(path.ends_at, "")
        diverging = [turnout.points for turnout in path.turnouts if turnout.leg != "normal"]
    else:
        exit_ = _exit_before_overlap(station, route, starting)
        on_path = {points for track in route.tracks for points in station.points_in[track]}
        diverging = [points for points, lie in route.points.items() if lie == "reverse" and points in on_path]
    exit_ = route.exit or exit_
    onward = {track for each in station.routes_from.get(exit_, ()) for track in each.tracks[:1]}
    beyond = next((index for index, track in enumerate(route.tracks) if index and track in onward), len(route.tracks))
    best = route.best or best_over(station.points[points].turnout for points in diverging)
    return replace(route, exit=exit_, best=best, overlap=route.tracks[beyond:])


def _exit_before_overlap(station: Station, route: Route, starting: Mapping[str, Sequence[Route]]) -> str:
    """A table alone shows its exit only by an overlap: a timed group, at which another route begins."""
    grouped = {track for group in route.groups for track in group.tracks}
    for track in (group.tracks[0] for group in route.groups if group.ms):
        own = route.tracks[: route.tracks.index(track)]
        for other in starting.get(track, ()) if own else ():
            past_berth = own[-1] not in grouped or track not in route.signal_control or other.kind == "starting"
            follows = set(own).isdisjoint(other.tracks) and all_tracks(other.approach)[-1:] in ((), own[-1:])
            if past_berth and follows and other.is_main and _joins(station, route, other):
                return other.signal
    return ""


def _joins(station: Station, route: Route, other: Route) -> bool:
    """Whether the points in the other's first track lie for both alike."""
    points = station.points_in[other.tracks[0]]
    return all(route.points.get(each) == other.points[each] for each in points if each in other.points)
