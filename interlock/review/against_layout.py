"""A table held against the rails: points, tracks and detectors that are missing or wrong."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from interlock.review.ways import MAX_WAYS, lie_of, meeting, points_tracks, ways_from
from interlock.station.layout import OTHER_SIDE, Layout, Path, Piece, Side
from interlock.station.model import Points, Route, Station
from interlock.station.needs import all_tracks, plain_tracks
from interlock.station.table import Finding, Row

_APPROACH_PIECES = 200


def against_layout(station: Station, layout: Layout) -> Iterator[Finding]:
    for points in station.points.values():
        yield from _detectors(layout, points)
    paths = {}
    for route in station.routes.values():
        if route.signal in layout.posts and (path := meant_path(layout, route)):
            paths[route.name] = path
            yield from _points(route, path)
            yield from _signal_control(station, layout, route, path)
            yield from _route_locking(layout, route, path)
            yield from _approach(layout, route)
    for name, others in meeting(layout, paths).items():
        related = (*station.conflicts[name], *station.through_routes[name], *station.parts.get(name, ()))
        for other in sorted(others.keys() - set(related)):
            message = f"routes {name} and {other} meet on {others[other]}, and nothing keeps them apart. List {other}."
            yield _unsafe(station.routes[name].row, "locks", message)


def meant_path(layout: Layout, route: Route) -> Path | None:
    """The way from its signal that its row fits best. The tracks say more than the points, of which there are fewer."""
    named = set(route.tracks)
    path = layout.path_from(route.signal, route.points.get, shunting=route.is_shunt)
    fits = named == set(path.tracks) and lie_of(path).items() <= route.points.items()
    if fits and path.ends_at not in ("points", "circle"):
        return path

    def misfit(way: Path) -> tuple[int, int]:
        wrong = sum(route.points.get(points) != leg for points, leg in lie_of(way).items())
        return len(named ^ set(way.tracks)) + wrong, wrong

    return min(islice(ways_from(layout, route.signal, shunting=route.is_shunt), MAX_WAYS), key=misfit, default=None)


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
    machines = [machine for machine, name in layout.machines.items() if name == points.name]
    for track in dict.fromkeys(map(layout.track_over, machines)):
        if track not in points.detector:
            message = f"points {points.name} lie in {track}, which is not among their detector tracks. Add it."
            yield _unsafe(points.row, "signal_control", message)
    own = {piece.track for machine in machines for piece in layout.pieces_at(machine)}
    for track in points.detector:
        if machines and track not in _with_neighbours(layout, own):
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
        if track not in (*route.signal_control, *plain_tracks(route.locks)):
            message = f"route {name} runs over {track}, which is not in its signal control. Add it."
            yield _unsafe(row, "signal_control", message)
    beyond = {track for each in station.routes_from.get(route.exit, ()) for track in each.tracks}
    laid = {piece.track for piece in layout.pieces} if set(route.tracks) - {*path.tracks, *beyond} else set()
    for track in route.tracks:
        if track in laid and track not in (*path.tracks, *beyond):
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
    behind = _reached(layout, post.joint, OTHER_SIDE[post.facing])
    listed, near, laid = (
        all_tracks(route.approach),
        {each.track for each in behind},
        {each.track for each in layout.pieces},
    )
    if behind and behind[0].track not in listed:
        message = f"{behind[0].track} lies just before signal {route.signal}, and is not in its approach. Add it."
        yield _unsafe(route.row, "approach_locking", message)
    for track in listed:
        if track in laid and track not in near:
            yield _odd(route.row, "approach_locking", f"no train comes to signal {route.signal} by way of {track}.")


def _reached(layout: Layout, end: str, heading: Side) -> list[Piece]:
    """The pieces that lie that way, the nearest first."""
    pieces = [piece for piece, _ in layout.onward(end, heading)]
    seen = set(pieces)
    for piece in islice(pieces, _APPROACH_PIECES):
        pieces += (more := [each for each, _ in layout.onward(piece.end(heading), heading) if each not in seen])
        seen.update(more)
    return pieces


def _with_neighbours(layout: Layout, tracks: set[str]) -> set[str]:
    pieces = [piece for piece in layout.pieces if piece.track in tracks]
    joined = [each for piece in pieces for side in OTHER_SIDE for each, _ in layout.onward(piece.end(side), side)]
    return tracks | {
        each.track for each in (*joined, *(other for piece in pieces for other in layout.crossing.get(piece, ())))
    }
