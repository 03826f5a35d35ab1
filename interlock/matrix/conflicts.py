"""Which routes exclude each other, worked out from the matrices."""

from typing import TYPE_CHECKING

from interlock.matrix.bits import ones, union
from interlock.station.needs import LeverAt, Lies, Needs, Routes, uses

if TYPE_CHECKING:
    from interlock.matrix.matrices import Matrices, Row


def conflict_matrix(matrices: "Matrices") -> tuple[int, ...]:
    rows, tracks = matrices.rows, matrices.tracks
    overlaps = [tracks.mask(row.route.overlap) for row in rows]
    on_track, on_overlap = tracks.columns(row.tracks for row in rows), tracks.columns(overlaps)
    starting = dict(zip(matrices.signals.names, matrices.signals.columns(row.signal for row in rows), strict=True))
    ending: dict[str, int] = {}
    needing: dict[tuple[str, str], int] = {}
    for row in rows:
        ending[row.route.exit] = ending.get(row.route.exit, 0) | row.bit
        for at in _levers(row):
            needing[at.lever, at.side] = needing.get((at.lever, at.side), 0) | row.bit
    lists = [_listed(matrices, row) for row in rows]
    listed_by = matrices.routes.columns(lists)

    conflicts = []
    for place, row in enumerate(rows):
        found = starting[row.route.signal] | lists[place] | listed_by[place]
        found |= union(matrices.reverse_for[points] for points in ones(row.normal))
        found |= union(matrices.normal_for[points] for points in ones(row.reverse))
        for at in _levers(row):
            found |= needing.get((at.lever, matrices.station.levers[at.lever].other(at.side)), 0)
        for track in ones(row.tracks):
            # The onward route may run over an overlap.
            onward = starting.get(row.route.exit, 0) if overlaps[place] >> track & 1 else 0
            behind = ending.get(row.route.signal, 0) & on_overlap[track]
            found |= on_track[track] & ~onward & ~behind
        conflicts.append(found & ~row.family)
    return tuple(conflicts)


def _levers(row: "Row") -> list[LeverAt]:
    return [need for need in row.route.locks if isinstance(need, LeverAt) and need.set]


def _listed(matrices: "Matrices", row: "Row") -> int:
    """The routes that a row locks out always, or on a condition that the two routes' own points meet."""
    return union(
        matrices.routes.mask(need.routes) & _meeting(matrices, row, terms.condition)
        for need, terms in uses(row.route.locks, Routes)
        if not need.set and terms.choice is None
    )


def _meeting(matrices: "Matrices", row: "Row", condition: Needs) -> int:
    others = matrices.routes.every
    for need in condition:
        if not isinstance(need, Lies):
            return 0
        column = matrices.normal_for if need.position == "normal" else matrices.reverse_for
        holding = column[matrices.points.place[need.points]]
        if not holding & row.bit:
            others &= holding
    return others
