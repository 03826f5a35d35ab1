"""The diamond crossings that a layout has without saying so."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interlock.station.layout import LEGS, Layout, Piece

Diamond = tuple[Piece, Piece]


class _Link(NamedTuple):
    """Plain line from one machine's leg to another's."""

    pieces: list[Piece]
    reverse_legs: int


def implied_diamonds(layout: Layout) -> tuple[Diamond, ...]:
    """Those that are given take precedence."""
    known = set(layout.crossing)
    found = []
    for among, diamond in (*_shared_circuits(layout), *_scissors(layout)):
        if known.isdisjoint(among):
            found.append(diamond)
            known.update(diamond)
    return tuple(found)


def _shared_circuits(layout: Layout) -> Iterator[tuple[list[Piece], Diamond]]:
    """Two plain lines that make up one track circuit, and do not join."""
    with_points = {piece for machine in layout.machines for piece in layout.pieces_at(machine)}
    for roads in (each for each in layout.roads.values() if len(each) == 2):
        if all(len(road) == 1 or with_points.isdisjoint(road) for road in roads):
            yield [*roads[0], *roads[1]], _crossing(_in_order(roads[0]), _in_order(roads[1]))


def _scissors(layout: Layout) -> Iterator[tuple[list[Piece], Diamond]]:
    """Two machines that both lead to the same two others. Of the four links, the reverse ones cross."""
    forks: dict[frozenset[str], list[dict[str, _Link]]] = {}
    for machine in layout.machines:
        links = {}
        for leg, suffix in LEGS.items():
            start = layout.leaving(machine + suffix, "right")
            line = list(layout.plain_line(start, "right")) if start else []
            if line and (far := line[-1][1]):
                links[far[0]] = _Link([piece for piece, _ in line], [leg, far[1]].count("reverse"))
        if len(links) == 2:
            forks.setdefault(frozenset(links), []).append(links)
    for one, other in (each for each in forks.values() if len(each) == 2):
        near, far_ = one
        pairs = (one[near], other[far_]), (one[far_], other[near])
        first, second = max(pairs, key=lambda pair: sum(link.reverse_legs for link in pair))
        among = [piece for pair in pairs for link in pair for piece in link.pieces]
        yield among, _crossing(first.pieces, second.pieces)


def _in_order(road: Sequence[Piece]) -> list[Piece]:
    by_left_end, rights = {piece.left: piece for piece in road}, {piece.right for piece in road}
    line = [next((piece for piece in road if piece.left not in rights), road[0])]
    while len(line) < len(road):
        line.append(by_left_end[line[-1].right])
    return line


def _crossing(one: Sequence[Piece], other: Sequence[Piece]) -> Diamond:
    return _middle(one), _middle(other)


def _middle(line: Sequence[Piece]) -> Piece:
    left = sum(piece.metres for piece in line) / 2
    return next(piece for piece in line if (left := left - piece.metres) <= 0)
