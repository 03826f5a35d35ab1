"""The row of each line: so that rails cross only at diamonds, ladders keep their slant, and slants are short."""

import heapq
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from statistics import covariance

from interlock_ui.diagram.plotting.lines import Line, Lines, Slant
from interlock_ui.diagram.plotting.spacing import Gap, space
from interlock_ui.diagram.plotting.stacking import Between, stack
from interlock_ui.diagram.plotting.stretches import Port

DIAMOND, CROSSING, LADDER, SPREAD = -1000, 100, -5, 1
"""What it costs that a line lies between two others."""
NEAREST = 48
"""A slant looks out for this many lines, so that the work does not grow with the square of a yard's width."""


def rows_of(lines: Lines) -> dict[int, int]:
    """Parts that do not join come one under another."""
    slants = list(dict.fromkeys(lines.slants.values()))
    neighbours: dict[int, list[int]] = {number: [] for number in range(len(lines.lines))}
    for slant in slants:
        neighbours[slant.left].append(slant.right)
        neighbours[slant.right].append(slant.left)
    parts = _parts(neighbours)
    part_of = {line: number for number, part in enumerate(parts) for line in part}
    own: list[tuple[list[Slant], list[Between]]] = [([], []) for _ in parts]
    for slant in slants:
        own[part_of[slant.left]][0].append(slant)
    for wish in _straight_slants(lines):
        own[part_of[wish.middle]][1].append(wish)
    written = _as_written(lines)
    gaps: list[Gap[int]] = []
    for part, (own_slants, wishes) in zip(parts, own, strict=True):
        order = _top_down(lines, part, neighbours, own_slants, wishes)
        if len(order) > 1 and covariance(range(len(order)), [written[line] for line in order]) < 0:
            order.reverse()
        gaps += _apart(lines, order, own_slants)
    return _one_under_another(parts, space(gaps))


def bridges(lines: Lines, rows: dict[int, int]) -> int:
    """How often a slant passes over a line."""
    on_row: dict[int, list[Line]] = {}
    for number, line in enumerate(lines.lines):
        on_row.setdefault(rows[number], []).append(line)
    return sum(
        line.first <= column <= line.last
        for column, *ends in set(lines.slants.values())
        for row in range(min(rows[end] for end in ends) + 1, max(rows[end] for end in ends))
        for line in on_row.get(row, ())
    )


def _parts(neighbours: dict[int, list[int]]) -> list[list[int]]:
    """In each, lines that join are near each other."""
    parts, seen = [], set()
    for first in neighbours:
        if first not in seen:
            seen.add(first)
            parts.append(part := [first])
            for line in part:
                part += (more := [each for each in dict.fromkeys(neighbours[line]) if each not in seen])
                seen.update(more)
    return parts


def _top_down(
    lines: Lines, part: list[int], neighbours: dict[int, list[int]], slants: list[Slant], wishes: list[Between]
) -> list[int]:
    lengths = {line: sum(each.metres for each in lines.lines[line].stretches) for line in part}
    good = sum(wish.cost for wish in wishes)
    return stack(lengths, neighbours, [*wishes, *_in_the_way(lines, part, slants)], good)


def _straight_slants(lines: Lines) -> Iterator[Between]:
    """A slant should go on the same way through a diamond, and through the points of a ladder."""
    network = lines.network
    pairs = [(rung, LADDER) for stretch in network.stretches if (rung := lines.rung(stretch))]
    for node in network.nodes:
        if node.kind == "diamond":
            before, after = network.beyond[Port(node, "across"), "left"], network.beyond[Port(node, "across"), "right"]
            pairs.append(((lines.slants[before, "right"], lines.slants[after, "left"]), DIAMOND))
    return (Between(one.right, one.left, other.right, cost) for (one, other), cost in pairs if one.left != other.right)


def _in_the_way(lines: Lines, part: list[int], slants: list[Slant]) -> Iterator[Between]:
    """A line between the ends of a slant is crossed by it, or at the least holds those ends apart."""
    rank = {line: index for index, line in enumerate(part)}
    columns: dict[tuple[int, int], list[int]] = {}
    for slant in slants:
        columns.setdefault((min(slant[1:]), max(slant[1:])), []).append(slant.column)
    for (one, other), own in columns.items():
        first = max(lines.lines[one].first, lines.lines[other].first)
        last = min(lines.lines[one].last, lines.lines[other].last)
        beside = (each for each in part if lines.lines[each].first <= last and first <= lines.lines[each].last)
        for each in heapq.nsmallest(
            NEAREST, beside, key=lambda each: min(abs(rank[each] - rank[one]), abs(rank[each] - rank[other]))
        ):
            if each not in (one, other):
                crossings = sum(lines.lines[each].first <= column <= lines.lines[each].last for column in own)
                yield Between(each, one, other, CROSSING * crossings + SPREAD)


def _as_written(lines: Lines) -> list[int]:
    """Where each line comes in the station's file. Its author mostly writes from the top down."""
    place = {piece: index for index, piece in enumerate(lines.network.layout.pieces)}
    pieces = ((span.piece for stretch in line.stretches for span in stretch.spans) for line in lines.lines)
    return [place[max(each, key=lambda piece: piece.metres)] for each in pieces]


def _apart(lines: Lines, order: list[int], slants: list[Slant]) -> Iterator[Gap[int]]:
    """Lines that share a column cannot share a row."""
    place = {line: index for index, line in enumerate(order)}
    present: list[int] = []
    for line in sorted(order, key=lambda each: lines.lines[each].first):
        present = [each for each in present if lines.lines[each].last >= lines.lines[line].first]
        slot = bisect(present, place[line], key=place.__getitem__)
        yield from (Gap(above, line, 1) for above in present[max(slot - 1, 0) : slot])
        yield from (Gap(line, below, 1) for below in present[slot : slot + 1])
        present.insert(slot, line)
    for (one, other), count in Counter(slant[1:] for slant in slants).items():
        yield Gap(one, other, 1, count) if place[one] < place[other] else Gap(other, one, 1, count)


def _one_under_another(parts: list[list[int]], own_rows: dict[int, int]) -> dict[int, int]:
    rows: dict[int, int] = {}
    top = 0
    for part in parts:
        highest = min(own_rows.get(line, 0) for line in part)
        rows |= {line: top + own_rows.get(line, 0) - highest for line in part}
        top = max(rows[line] for line in part) + 2
    return rows
