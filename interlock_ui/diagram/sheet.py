"""What is on the sheet so far, so that each label can be put where nothing is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise, product

from interlock_ui.diagram.geometry import Box, Point, around, box_at
from interlock_ui.diagram.markup import TEXT_HEIGHT, text_width

CELL = 96
RAIL_CLEARANCE = 4
SPACE = 3
"""Kept on either side of a label, so that two do not read as one."""

Segment = tuple[Point, Point]


class Sheet:
    def __init__(self) -> None:
        self._boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._rails: dict[tuple[int, int], list[Segment]] = defaultdict(list)
        self._extents: list[Box] = []

    @property
    def extent(self) -> Box:
        return around(self._extents)

    def lay(self, rail: Sequence[Point]) -> None:
        for one, other in pairwise(rail):
            self._extents.append(_box_of(one, other))
            steps = math.ceil(math.dist(one, other) / CELL) or 1
            stops = (one.towards(other, step / steps) for step in range(steps + 1))
            for cell in {cell for pair in pairwise(stops) for cell in _cells(_box_of(*pair))}:
                self._rails[cell].append((one, other))

    def take(self, box: Box) -> None:
        self._extents.append(box)
        for cell in _cells(box):
            self._boxes[cell].append(box)

    def is_taken(self, box: Box) -> bool:
        return any(box.meets(each) for cell in _cells(box) for each in self._boxes.get(cell, ()))

    def is_free(self, box: Box) -> bool:
        wide = box.grown(RAIL_CLEARANCE)
        return not self.is_taken(box) and not any(
            _runs_through(each, wide) for cell in _cells(wide) for each in self._rails.get(cell, ())
        )

    def place(self, words: str, wished: Iterable[Point], subject: Point) -> tuple[Point, bool]:
        """The first free place of those wished for, or else one near its subject; and whether it was wished for."""
        at = next((each for each in wished if self.is_free(label_box(each, words))), None)
        found = at or next(each for each in further_and_further(subject) if self.is_free(label_box(each, words)))
        self.take(label_box(found, words))
        return found, at is not None

    def crossings(self) -> list[tuple[Point, Segment]]:
        """Where rails cross, each place with the steeper of the two."""
        found: dict[Point, Segment] = {}
        for rails in self._rails.values():
            for slant, other in product([each for each in rails if each[0].y != each[1].y], rails):
                if at := _crossing(slant, other):
                    found.setdefault(Point(round(at.x), round(at.y)), slant)
        return sorted(found.items())


def label_box(centre: Point, words: str) -> Box:
    return box_at(centre, text_width(words) + 2 * SPACE, TEXT_HEIGHT)


def further_and_further(centre: Point) -> Iterator[Point]:
    for ring in count(1):
        radius = 15 + 5 * ring + ring**2 / 4
        for step in range(16):
            angle = math.tau * (step - 4) / 16
            yield centre.moved(round(1.5 * radius * math.cos(angle)), round(radius * math.sin(angle)))


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    left, top, right, bottom = (int(edge // CELL) for edge in box)
    return product(range(left, right + 1), range(top, bottom + 1))


def _box_of(one: Point, other: Point) -> Box:
    return Box(min(one.x, other.x), min(one.y, other.y), max(one.x, other.x), max(one.y, other.y))


def _beside(segment: Segment, x: float, y: float) -> float:
    """Its sign says on which side."""
    one, other = segment
    return (other.x - one.x) * (y - one.y) - (other.y - one.y) * (x - one.x)


def _runs_through(segment: Segment, box: Box) -> bool:
    if not box.meets(_box_of(*segment)):
        return False
    sides = [_beside(segment, x, y) for x in (box.left, box.right) for y in (box.top, box.bottom)]
    return min(sides) < 0 < max(sides)


def _crossing(one: Segment, other: Segment) -> Point | None:
    """Rails that only touch do not cross."""
    start, stop = (_beside(other, *end) for end in one)
    if start * stop < -1 and _beside(one, *other[0]) * _beside(one, *other[1]) < -1:
        return one[0].towards(one[1], start / (start - stop))
    return None
