"""Points, boxes and bent lines on the sheet. As in SVG, y grows downwards."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple


class Point(NamedTuple):
    x: float
    y: float

    def moved(self, right: float, down: float) -> "Point":
        return Point(self.x + right, self.y + down)

    def towards(self, other: "Point", share: float) -> "Point":
        return self.moved((other.x - self.x) * share, (other.y - self.y) * share)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def centre(self) -> Point:
        return Point((self.left + self.right) / 2, (self.top + self.bottom) / 2)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


def box_at(centre: Point, width: float, height: float) -> Box:
    return Box(centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2)


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def length(line: Sequence[Point]) -> float:
    return sum(math.dist(one, other) for one, other in pairwise(line))


def along(line: Sequence[Point], distance: float) -> Point:
    for one, other in pairwise(line):
        step = math.dist(one, other)
        if step and distance <= step:
            return one.towards(other, max(distance, 0) / step)
        distance -= step
    return line[-1]


def stretch(line: Sequence[Point], start: float, stop: float) -> list[Point]:
    """The part of a line between two distances from its start."""
    bends, distance = [], 0.0
    for one, other in pairwise(line):
        distance += math.dist(one, other)
        if start + 0.01 < distance < stop - 0.01:
            bends.append(other)
    return [along(line, start), *bends, along(line, stop)]
