"""A table held against the rails: points, tracks and detectors that are missing or wrong."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, pairwise

from interlock.review.ways import TooManyWaysError, lie_of, meeting, points_tracks, ways_from
from interlock.station.layout import OTHER_SIDE, Layout, Path, Piece, Side
from interlock.station.model import LINE, Points, Route, Station
from interlock.station.needs import all_tracks, plain_tracks
from interlock.station.table import Finding, Row

_APPROACH_PIECES = 500

_Ways = dict[tuple[str, bool], list[Path]]
"""By signal, and whether the move is a shunt."""


def against_layout(station: Station, layout: Layout) -> Iterator[Finding]:
    for points in station.points.values():
        yield from _detectors(layout, points)
    paths: dict[str, Path] = {}
    for name, path in meant_paths(station, layout).items():
        route = station.routes[name]
        if path:
            paths[name] = path
            yield from _points(route, path)
            yield from _signal_control(station, layout, route, path)
            yield from _route_locking(layout, route, path)
            yield from _approach(layout, route)
            yield from _exit(route, path)
        else:
            message = f"no way from signal {route.signal} comes to an end, so route {route.name} cannot be checked."
            yield _unsafe(route.row, "signal_control", message)
    for name, meets in meeting(layout, paths).items():
        yield from _meetings(station, layout, station.routes[name], paths[name], meets)


def meant_paths(station: Station, layout: Layout) -> dict[str, Path | None]:
    """For each route whose signal stands in the layout. None if no way from there comes to an end."""
    ways: _Ways = {}
    return {name: _meant_path(layout, it, ways) for name, it in station.routes.items() if it.signal in layout.posts}


def _meant_path(layout: Layout, route: Route, ways: _Ways) -> Path | None:
    """The way from its signal that its row fits best. The tracks say more than the points, of which there are fewer."""
    named = set(route.tracks)
    path = layout.path_from(route.signal, route.points.get, shunting=route.is_shunt)
    fits = named >= set(path.tracks) and lie_of(path).items() <= route.points.items()
    if fits and path.ends_at not in ("points", "circle") and (route.overlap or len(named) == len(path.tracks)):
        return path

    def misfit(way: Path) -> tuple[int, int]:
        wrong = sum(route.points.get(points) != leg for points, leg in lie_of(way).items())
        return len(named ^ set(way.tracks)) + wrong, wrong

    key = route.signal, route.is_shunt
    if key not in ways:
        ways[key] = []
        with suppress(TooManyWaysError):
            ways[key].extend(ways_from(layout, route.signal, shunting=route.is_shunt))
    # Past the limit the ways are not all there, so the one that its points set is added.
    return min([*ways[key], *([path] if path.ends_at not in ("points", "circle") else [])], key=misfit, default=None)


def _meetings(
    station: Station, layout: Layout, route: Route, path: Path, meets: Mapping[str, str]
) -> Iterator[Finding]:
    name, facing = route.name, layout.posts[route.signal].facing
    related = {*station.through_routes[name], *station.parts.get(name, ())}
    locked = {track for group in route.groups for track in group.tracks}
    held = max((index + 1 for index, track in enumerate(path.tracks) if track in locked), default=1)
    # Missing points tracks have their own finding.
    unseen = path.tracks[held + 1 :] if locked.issuperset(points_tracks(layout, path)) else ()
    for other, track in sorted(meets.items()):
        if other in related:
            continue
        if other not in station.conflicts[name]:
            message = f"routes {name} and {other} meet on {track}, and nothing keeps them apart. List {other}."
            yield _unsafe(route.row, "locks", message)
        elif track in unseen and layout.posts[station.routes[other].signal].facing != facing:
            last = path.tracks[path.tracks.index(track) - 1]
            message = f"route {name} is freed before its train reaches {track}, where {other} opposes it. Add {last}."
            yield _unsafe(route.row, "route_locking", message)


def out_of_order(route: Route, order: Sequence[str]) -> str:
    """The words for two release groups that a train passes the other way round, if there are any."""
    places = [
        (order.index(track), track, number)
        for number, group in enumerate(route.groups)
        for track in group.tracks
        if track in order
    ]
    for (place, track, group), (next_place, next_track, next_group) in pairwise(sorted(places)):
        if group > next_group and place != next_place:
            return f"route {route.name} releases {next_track} before {track}, but a train passes {track} first"
    return ""


def _unsafe(row: Row, column: str, message: str) -> Finding:
    return Finding("error", row.cell(column).place, message, unsafe=True)


def _odd(row: Row, column: str, message: str) -> Finding:
    return Finding("warning", row.cell(column).place, message)


def _detectors(layout: Layout, points: Points) -> Iterator[Finding]:
    machines = layout.ends.get(points.name, [])
    for track in dict.fromkeys(map(layout.track_over, machines)):
        if track not in points.detector:
            message = f"points {points.name} lie in {track}, which is not among their detector tracks. Add it."
            yield _unsafe(points.row, "signal_control", message)
    own = {piece.track for machine in machines for piece in layout.pieces_at(machine)}
    for track in points.detector:
        if machines and track in layout.tracks and track not in own and track not in _with_neighbours(layout, own):
            message = f"detector track {track} is nowhere near points {points.name}."
            yield _odd(points.row, "signal_control", message)


def _points(route: Route, path: Path) -> Iterator[Finding]:
    for points, leg in lie_of(path).items():
        form = points if leg == "normal" else f"({points})"
        if points not in route.points:
            message = f"route {route.name} runs over points {points} {leg}, and does not lock them. Add {form}."
            yield _unsafe(route.row, "locks", message)
        elif route.points[points] != leg:
            message = (
                f"route {route.name} holds points {points} the wrong way: its tracks need them {leg}. Write {form}."
            )
            yield _unsafe(route.row, "locks", message)


def _signal_control(station: Station, layout: Layout, route: Route, path: Path) -> Iterator[Finding]:
    row, name = route.row, route.name
    must = () if route.is_permission else points_tracks(layout, path) if route.kind == "call-on" else path.tracks
    for track in must:
        if track not in route.signal_control and (route.is_main or track not in plain_tracks(route.locks)):
            message = f"route {name} runs over {track}, which is not in its signal control. Add it."
            yield _unsafe(row, "signal_control", message)
    off = [track for track in route.tracks if track not in path.tracks and track in layout.tracks]
    onward = station.routes_from.get(path.end, ()) if off and path.ends_at == "signal" else ()
    beyond = {track for each in onward for track in each.tracks}
    if off and path.ends_at == "signal" and not onward:
        ahead = _reached(layout, layout.posts[path.end].joint, layout.posts[path.end].facing, off.__contains__)
        beyond = {piece.track for piece in ahead}
    for track in off:
        if track not in beyond:
            column = "signal_control" if track in route.signal_control else "route_locking"
            yield _odd(row, column, f"route {name} does not run over {track}. If that fouls it, give the condition.")
    listed = [track for track in route.signal_control if track in path.tracks]
    if listed != [track for track in path.tracks if track in listed]:
        message = f"the tracks of route {name} are not in order of travel, which is {' '.join(path.tracks)}."
        yield _unsafe(row, "signal_control", message)
    if path.tracks[:1] == (station.neighbours.rear.get(name),):
        message = f"signal {route.signal} stands within {path.tracks[0]}, so a train that waits at it holds it at stop."
        yield _odd(row, "signal_control", message)


def _route_locking(layout: Layout, route: Route, path: Path) -> Iterator[Finding]:
    locked = {track for group in route.groups for track in group.tracks}
    for track in points_tracks(layout, path):
        # Its signal control holds off conflicting routes only until the route is free.
        if track not in locked:
            message = (
                f"route {route.name} has points or a diamond in {track}, which is not in its route locking. Add it."
            )
            yield _unsafe(route.row, "route_locking", message)
    if swapped := out_of_order(route, path.tracks):
        yield _unsafe(route.row, "route_locking", f"{swapped}.")


def _approach(layout: Layout, route: Route) -> Iterator[Finding]:
    if route.stick:
        return
    post = layout.posts[route.signal]
    back, listed = OTHER_SIDE[post.facing], all_tracks(route.approach)
    rear = layout.leaving(post.joint, back)
    if rear and rear.track not in listed:
        message = f"{rear.track} lies just before signal {route.signal}, and is not in its approach. Add it."
        yield _unsafe(route.row, "approach_locking", message)
    whole = {*listed, *([rear.track] if rear else [])}
    joined = {piece.track for piece in _reached(layout, post.joint, back, whole.__contains__)}
    apart = [track for track in listed if track in layout.tracks and track not in joined]
    near = {piece.track for piece in _reached(layout, post.joint, back, lambda _: True)} if apart else set()
    for track in apart:
        if track in near:
            message = f"a train between {track} and signal {route.signal} is not seen. Add the tracks between them."
            yield _unsafe(route.row, "approach_locking", message)
        else:
            yield _odd(route.row, "approach_locking", f"no train comes to signal {route.signal} by way of {track}.")


def _exit(route: Route, path: Path) -> Iterator[Finding]:
    """The exit decides the aspect, so a wrong one can show clear before a signal at stop."""
    real = {"signal": path.end, "entry": LINE}.get(path.ends_at, "")
    if route.row.cell("exit").text == route.exit != "" and route.exit != real:
        message = f"route {route.name} ends at {real or 'a buffer stop'}, not at {route.exit}. Leave its exit out."
        yield _unsafe(route.row, "exit", message)


def _reached(layout: Layout, end: str, heading: Side, passes: Callable[[str], bool]) -> list[Piece]:
    """The pieces that lie that way, by way of the tracks that pass."""
    pieces = [piece for piece, _ in layout.onward(end, heading) if passes(piece.track)]
    seen = set(pieces)
    for piece in islice(pieces, _APPROACH_PIECES):
        ahead = (each for each, _ in layout.onward(piece.end(heading), heading))
        pieces += (more := [each for each in ahead if each not in seen and passes(each.track)])
        seen.update(more)
    return pieces


def _with_neighbours(layout: Layout, tracks: set[str]) -> set[str]:
    pieces = [piece for track in tracks for piece in layout.tracks[track]]
    return tracks | {
        each.track for piece in pieces for each in (*layout.beside(piece), *layout.crossing.get(piece, ()))
    }
