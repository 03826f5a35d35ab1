"""Which pieces of a track circuit light up: those along the way that its points lie."""

from collections.abc import Collection
from typing import NamedTuple

from interlock.station.layout import OTHER_SIDE, Layout, Lie, Piece, Side


class Run(NamedTuple):
    """Pieces of one track circuit over which a train could pass as the points lie."""

    pieces: list[Piece]
    broken: bool  # by points within the circuit
    barred_ends: int  # at which the next points, outside it, lie against it


def passable(layout: Layout, track: str, lie: Lie) -> set[Piece]:
    return {piece for run in _runs(layout, track, lie) if not run.broken for piece in run.pieces}


def occupied(layout: Layout, track: str, lie: Lie, under_trains: Collection[Piece]) -> set[Piece]:
    """Never none: with no way through, the whole circuit lights."""
    runs = _runs(layout, track, lie)
    lit = [run for run in runs if any(piece in under_trains for piece in run.pieces)]
    if not lit and (whole := [run for run in runs if not run.broken]):
        fewest = min(run.barred_ends for run in whole)
        lit = [run for run in whole if run.barred_ends == fewest]
    return {piece for run in lit or runs for piece in run.pieces}


def _runs(layout: Layout, track: str, lie: Lie) -> list[Run]:
    runs: list[Run] = []
    seen: set[Piece] = set()
    for first in layout.tracks[track]:
        if first in seen:
            continue
        seen.add(first)
        pieces, broken, barred_ends = [first], False, 0
        for heading in OTHER_SIDE:
            last = first
            while (onward := _next(layout, last, heading, lie)) and onward.track == track and onward not in seen:
                seen.add(last := onward)
                pieces.append(last)
            machine = layout.cross(last.end(heading), heading, lie)[1]
            broken |= bool(machine and not onward and layout.track_over(machine) == track)
            barred_ends += any(
                leg and lie(layout.machines[leg[0]]) != leg[1] for _, leg in layout.plain_line(last, heading)
            )
        runs.append(Run(pieces, broken, barred_ends))
    return runs


def _next(layout: Layout, piece: Piece, heading: Side, lie: Lie) -> Piece | None:
    onward, machine, leg = layout.cross(piece.end(heading), heading, lie)
    return None if machine and lie(layout.machines[machine]) != leg else onward
