"""An interlocking table traced from a layout."""

from collections.abc import Mapping
from itertools import count

from interlock.errors import InputError, Place
from interlock.review.ways import (
    MAX_WAYS,
    TooManyWaysError,
    crossed,
    flank_points,
    fouling_tracks,
    held_until,
    lie_of,
    meeting,
    ways_from,
)
from interlock.station.layout import OTHER_SIDE, Layout, Path, Position
from interlock.station.model import Signal
from interlock.station.table import MAX_ROUTES, Cell, Row, column_letter

APPROACH_M = 1500.0
"""An approach section reaches back this far: the sighting and the braking distance, with a margin."""
SIGHTING_M = 600.0
_RELEASE_S = {"home": 90, "block": 90, "starting": 60}
_SHUNT_RELEASE_S = 30


def derive_rows(layout: Layout, signals: Mapping[str, Signal], place: Place) -> list[Row]:
    paths, signal_of = _routes(layout, signals, place)
    order = {name: index for index, name in enumerate(paths)}
    held = {name: lie_of(path) | flank_points(layout, path) for name, path in paths.items()}
    rows = []
    for name, meets in meeting(layout, paths).items():
        signal, path = signal_of[name], paths[name]
        # Routes that need some points differently lock each other through those, and are not listed.
        direct = [
            other
            for other in sorted(meets, key=order.__getitem__)
            if signal_of[other] is not signal
            and all(held[other].get(each, lie) == lie for each, lie in held[name].items())
        ]
        # The other road of a diamond may have a track circuit of its own.
        across = dict.fromkeys(each.track for each in crossed(layout, path) if each.track not in path.tracks)
        locked = path.tracks[: max(held_until(layout, path, meets.values()), 1)]
        cells = {
            "locks": " ".join([*(_lying(*each) for each in held[name].items()), *direct, *across]),
            "signal_control": _signal_control(layout, signal, path),
            "route_locking": "".join(f"({track})" for track in locked),
            "approach_locking": _approach_locking(layout, signal),
        }
        rows.append(Row(signal.kind, name, signal.name, place, {key: Cell(text, place) for key, text in cells.items()}))
    for points, machines in layout.ends.items():
        over = dict.fromkeys(map(layout.track_over, machines))
        rows.append(Row("points", points, points, place, {"signal_control": Cell(" ".join(over), place)}))
    return rows


def _routes(layout: Layout, signals: Mapping[str, Signal], place: Place) -> tuple[dict[str, Path], dict[str, Signal]]:
    """A signal's only route has its name, unless a cell would take that for points or a track."""
    paths: dict[str, Path] = {}
    signal_of: dict[str, Signal] = {}
    taken = {*signals, *layout.ends, *layout.tracks}
    for signal in signals.values():
        try:
            ways = [way for way in ways_from(layout, signal.name) if way.pieces]
            if len(paths) + len(ways) > MAX_ROUTES:
                raise TooManyWaysError
        except TooManyWaysError:
            limits = f"{MAX_WAYS} from a signal and {MAX_ROUTES:,} in all. Add signals, or split the station"
            raise InputError(place, f"with signal {signal.name} the routes pass the limit of {limits}.") from None
        plain = len(ways) == 1 and signal.name not in layout.ends and signal.name not in layout.tracks
        lettered = (signal.name + column_letter(index) for index in count())
        for way in ways:
            name = signal.name if plain else next(each for each in lettered if each not in taken)
            paths[name], signal_of[name] = way, signal
            taken.add(name)
    return paths, signal_of


def _lying(points: str, position: Position) -> str:
    return points if position == "normal" else f"({points})"


def _signal_control(layout: Layout, signal: Signal, path: Path) -> str:
    """A permission's tracks are listed too: they are not checked, but they give the order and the conflicts."""
    fouling = (f"({track} if {_lying(points, leg)})" for track, points, leg in fouling_tracks(layout, path))
    return " ".join(dict.fromkeys([*path.tracks, *(fouling if signal.kind != "shunt-permission" else ())]))


def _approach_locking(layout: Layout, signal: Signal) -> str:
    """Stick locking, unless plain line of a good length leads up to a home or block signal."""
    post, tracks, metres = layout.posts[signal.name], [], 0.0
    back, end = OTHER_SIDE[post.facing], post.joint
    while signal.kind in ("home", "block") and metres < APPROACH_M and len(ways := layout.onward(end, back)) == 1:
        piece = ways[0][0]
        tracks.append(piece.track)
        metres, end = metres + piece.metres, piece.end(back)
    enough = metres >= APPROACH_M or (end in layout.entries and metres >= SIGHTING_M)
    approach = dict.fromkeys(reversed(tracks)) if enough else ()
    return " ".join([*approach, f"(({_RELEASE_S.get(signal.kind, _SHUNT_RELEASE_S)}))"])
