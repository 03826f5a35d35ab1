"""An interlocking table traced from a layout."""

from collections.abc import Mapping
from itertools import islice

from interlock.errors import InputError, Place
from interlock.review.ways import MAX_WAYS, flank_points, fouling_tracks, lie_of, meeting, points_tracks, ways_from
from interlock.station.layout import OTHER_SIDE, Layout, Path, Position
from interlock.station.model import Signal
from interlock.station.table import MAX_ROUTES, Cell, Row, column_letter

APPROACH_M = 1500.0
"""An approach section reaches back this far: the sighting and the braking distance, with a margin."""
SIGHTING_M = 600.0
_RELEASE_S = {"home": 90, "block": 90, "starting": 60}
_SHUNT_RELEASE_S = 30


def derive_rows(layout: Layout, signals: Mapping[str, Signal], place: Place) -> list[Row]:
    paths: dict[str, Path] = {}
    signal_of: dict[str, Signal] = {}
    for signal in signals.values():
        ways = list(islice((way for way in ways_from(layout, signal.name) if way.pieces), MAX_WAYS + 1))
        if len(ways) > MAX_WAYS or len(paths) + len(ways) > MAX_ROUTES:
            limits = f"{MAX_WAYS} from a signal and {MAX_ROUTES:,} in all"
            raise InputError(place, f"with signal {signal.name} there are more routes than the limit of {limits}.")
        letters = (column_letter(index) for index in range(MAX_ROUTES * 2))
        names = (signal.name + each for each in letters if signal.name + each not in {*signals, *paths})
        for way in ways:
            name = signal.name if len(ways) == 1 else next(names)
            paths[name], signal_of[name] = way, signal
    held = {name: lie_of(path) | flank_points(layout, path) for name, path in paths.items()}
    meets = meeting(layout, paths)
    rows = []
    for name, path in paths.items():
        signal = signal_of[name]
        # Routes that need some points differently lock each other through those, and are not listed.
        direct = [
            other
            for other in paths
            if other in meets[name]
            and signal_of[other] != signal
            and held[name] | held[other] == held[other] | held[name]
        ]
        cells = {
            "locks": " ".join([*(_lying(*each) for each in held[name].items()), *direct]),
            "signal_control": _signal_control(layout, signal, path),
            "route_locking": "".join(f"({track})" for track in _locked(layout, path)),
            "approach_locking": _approach_locking(layout, signal),
        }
        rows.append(Row(signal.kind, name, signal.name, place, {key: Cell(text, place) for key, text in cells.items()}))
    for points in dict.fromkeys(layout.machines.values()):
        over = dict.fromkeys(layout.track_over(each) for each, name in layout.machines.items() if name == points)
        rows.append(Row("points", points, points, place, {"signal_control": Cell(" ".join(over), place)}))
    return rows


def _lying(points: str, position: Position) -> str:
    return points if position == "normal" else f"({points})"


def _locked(layout: Layout, path: Path) -> tuple[str, ...]:
    """As far as the last points, and at least the first track."""
    last = points_tracks(layout, path)[-1:]
    return path.tracks[: path.tracks.index(last[0]) + 1 if last else 1]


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
