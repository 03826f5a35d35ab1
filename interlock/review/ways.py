"""Every way that a train can take from a signal, and what each way needs of the equipment beside it."""

from collections.abc import Iterable, Iterator, Mapping

from interlock.station.layout import LEGS, OTHER_POSITION, OTHER_SIDE, Layout, Path, Piece, Position, Side

MAX_WAYS = 500
_MAX_STEPS = 200_000  # pieces walked from one signal
FOULING_M = 40.0
"""Nearer to points than this, a vehicle on the other leg is in the way."""


class TooManyWaysError(Exception):
    pass


def ways_from(layout: Layout, signal: str, *, shunting: bool = False) -> Iterator[Path]:
    """Normal before reverse. A way that would need one set of points to lie both ways is none."""
    open_: list[dict[str, Position]] = [{}]
    ways = steps = 0
    while open_:
        lie = open_.pop()
        path = layout.path_from(signal, lie.get, shunting=shunting)
        steps += len(path.pieces)
        if steps > _MAX_STEPS:
            raise TooManyWaysError
        needed = lie_of(path)
        if any(each.leg and each.leg != needed[each.points] for each in path.turnouts) or needed | lie != lie | needed:
            continue
        if path.ends_at == "points":
            facing = path.turnouts[-1].points
            options = [needed[facing]] if facing in needed else reversed(list(LEGS))
            open_ += [lie | {facing: position} for position in options]
        elif path.ends_at != "circle":
            ways += 1
            if ways > MAX_WAYS:
                raise TooManyWaysError
            yield path


def lie_of(path: Path) -> dict[str, Position]:
    return {each.points: each.leg for each in path.turnouts if each.leg}


def points_tracks(layout: Layout, path: Path) -> list[str]:
    """The tracks of a path that hold points or a diamond, in order."""
    held = {layout.track_over(each.machine) for each in path.turnouts}
    held |= {piece.track for piece in path.pieces if piece in layout.crossing or len(layout.roads[piece.track]) > 1}
    return [track for track in path.tracks if track in held]


def crossed(layout: Layout, path: Path) -> list[Piece]:
    return [other for piece in path.pieces for other in layout.crossing.get(piece, ())]


def held_until(layout: Layout, path: Path, meets: Iterable[str]) -> int:
    """How many of its tracks must be route locked, if other routes first meet it on these tracks.

    Their signal control sees the train only once it is there. Until then nothing but the lock holds them off.
    """
    points = [path.tracks.index(track) + 1 for track in points_tracks(layout, path)[-1:]]
    return max([*points, *map(path.tracks.index, set(meets))], default=0)


def flank_points(layout: Layout, path: Path) -> dict[str, Position]:
    """Points off the path that, lying normal, turn away whatever could run into its side."""
    own = lie_of(path)
    flank: dict[str, Position] = {}
    across = [(piece, heading) for piece in crossed(layout, path) for heading in OTHER_SIDE]
    for start, heading in (*_side_tracks(layout, path), *across):
        for piece, turnout in layout.plain_line(start, heading):
            if turnout and turnout[1] == "reverse" and layout.machines[turnout[0]] not in own:
                flank[layout.machines[turnout[0]]] = "normal"
            if layout.signal_at(piece.end(heading), OTHER_SIDE[heading], shunting=True):
                break
    # It may cross a leg of points that share its track circuit, and pass none of them.
    for track in (each for each in path.tracks if len(layout.roads[each]) > 1):
        there = dict.fromkeys(
            layout.machines[end]
            for piece in layout.tracks[track]
            for end in (piece.left, piece.right)
            if end in layout.machines
        )
        if there.keys().isdisjoint(own):
            flank |= dict.fromkeys(there, "normal")
    return flank


def fouling_tracks(layout: Layout, path: Path) -> Iterator[tuple[str, str, Position]]:
    """Tracks that reach so near to the path that they count, while these points lead towards it."""
    own = lie_of(path) | flank_points(layout, path)
    for start, heading in _side_tracks(layout, path):
        metres = 0.0
        for piece, turnout in layout.plain_line(start, heading):
            metres += piece.metres
            if turnout and metres < FOULING_M:
                track, points = layout.track_over(turnout[0]), layout.machines[turnout[0]]
                if track not in path.tracks and own.get(points, turnout[1]) == turnout[1]:
                    yield track, points, turnout[1]


def meeting(layout: Layout, paths: Mapping[str, Path]) -> dict[str, dict[str, str]]:
    """For each path, those that share a piece with it or cross it, and the first track on which they do."""
    users: dict[Piece, list[str]] = {}
    for name, path in paths.items():
        for piece in path.pieces:
            users.setdefault(piece, []).append(name)
    return {
        name: {
            other: piece.track
            for piece in reversed(path.pieces)
            for met in (piece, *layout.crossing.get(piece, ()))
            for other in users.get(met, ())
            if other != name
        }
        for name, path in paths.items()
    }


def _side_tracks(layout: Layout, path: Path) -> Iterator[tuple[Piece, Side]]:
    """The legs that a path leaves unused, and the way that leads away along each."""
    for each in path.turnouts:
        end = each.machine + LEGS[OTHER_POSITION[each.leg or "normal"]]
        for heading in OTHER_SIDE:
            if piece := layout.leaving(end, heading):
                yield piece, heading
