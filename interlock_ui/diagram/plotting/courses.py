"""The course of every stretch on the sheet, once its lines have their rows."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from interlock.station.layout import OTHER_SIDE, Side
from interlock_ui.diagram.geometry import Point
from interlock_ui.diagram.plotting.lines import Lines, Slant
from interlock_ui.diagram.plotting.room import Room
from interlock_ui.diagram.plotting.spacing import Gap, space
from interlock_ui.diagram.plotting.stretches import Stretch

PITCH = 44
"""From row to row: room for a signal under one line and another over the next."""
RUN = 40
"""How far a slant goes along for each row."""
SCISSORS = 100
CLEARANCE = 36
LADDER_PULL = 50
EASY_WIDTH, MOST_EASE = 1100, 2.5
"""A small station is drawn out towards this width, so that its trains have room."""
REACH = 300
"""An entry that is this near to the edge of the diagram is brought to it. So is that of a line with no points."""


class Spot(NamedTuple):
    column: int
    offset: float
    row: int


class Tenant(NamedTuple):
    """Something on a row: the end of a level part, or a slant that passes."""

    spot: Spot
    line: int | None = None
    room: float = 0


class Courses:
    """Every gap runs from an earlier column to a later one, so all of them can always be kept."""

    def __init__(self, lines: Lines, rows: dict[int, int], room: Room) -> None:
        self._lines, self._room, self._rows = lines, room, rows
        self._offsets = dict.fromkeys(lines.network.nodes, 0.0)
        self._place_within_columns()
        self._spots = {stretch: self._corners(stretch) for stretch in lines.network.stretches}
        self._tenants = self._tenants_by_row()
        self._x = space(self._gaps(1))
        if (width := max(self._x.values()) - min(self._x.values())) < EASY_WIDTH:
            self._x = space(self._gaps(min(EASY_WIDTH / width, MOST_EASE)))
        self._reach_the_edges()

    def of(self, stretch: Stretch) -> list[Point]:
        """Its left node, the two ends of its level part unless it is a crossover, and its right node."""
        return [Point(self._x[spot.column] + spot.offset, spot.row * PITCH) for spot in self._spots[stretch]]

    def is_all_slant(self, stretch: Stretch) -> bool:
        """A crossover, or a step of a ladder."""
        if rung := self._lines.rung(stretch):
            return self._fall(rung[0]) * self._fall(rung[1]) > 0
        return stretch in self._lines.crossovers

    def _fall(self, slant: Slant) -> int:
        return self._rows[slant.right] - self._rows[slant.left]

    def _run(self, stretch: Stretch, side: Side) -> float:
        slant = self._lines.slants.get((stretch, side))
        return RUN * abs(self._fall(slant)) if slant else 0

    def _place_within_columns(self) -> None:
        lines = self._lines
        runs = {each: self._run(each, "left") for each in lines.crossovers}
        for scissors in lines.scissors:
            width = max(
                runs[scissors.crossovers[0]], SCISSORS, *(sum(self._room.along(each)) for each in scissors.straights)
            )
            runs |= dict.fromkeys(scissors.crossovers, width)
        leaving = {each.left.node: each for each in lines.crossovers}
        for node in lines.network.nodes:
            if crossover := leaving.get(node):
                self._offsets[crossover.right.node] = self._offsets[node] + runs[crossover]

    def _corners(self, stretch: Stretch) -> list[Spot]:
        lines = self._lines
        left, right = (
            Spot(lines.column[node], self._offsets[node], self._rows[lines.line_of[node]])
            for node in (stretch.left.node, stretch.right.node)
        )
        if stretch in lines.crossovers:
            return [left, right]
        row = self._rows[lines.line_of[stretch]]
        start = Spot(left.column, left.offset + self._run(stretch, "left"), row)
        return [left, start, Spot(right.column, right.offset - self._run(stretch, "right"), row), right]

    def _tenants_by_row(self) -> list[list[Tenant]]:
        rows: dict[int, list[Tenant]] = defaultdict(list)
        for stretch, spots in self._spots.items():
            if stretch not in self._lines.crossovers:
                for side, spot in zip(OTHER_SIDE, spots[1:3], strict=True):
                    rows[spot.row].append(
                        Tenant(spot, self._lines.line_of[stretch], self._room.beyond(stretch.port(side).node))
                    )
            for start, stop in pairwise(spots):
                for row in range(min(start.row, stop.row) + 1, max(start.row, stop.row)):
                    offset = start.offset + (stop.offset - start.offset) * (row - start.row) / (stop.row - start.row)
                    rows[row].append(Tenant(Spot(start.column, offset, row)))
        return [sorted(row, key=lambda tenant: tenant.spot) for row in rows.values()]

    def _gaps(self, ease: float) -> Iterator[Gap[int]]:
        for stretch, spots in self._spots.items():
            if stretch not in self._lines.crossovers:
                least, pull = (
                    (0, LADDER_PULL)
                    if self.is_all_slant(stretch)
                    else (ease * sum(self._room.along(stretch)), _pull(stretch))
                )
                yield _gap(spots[1], spots[2], least, pull)
        for row in self._tenants:
            for one, other in pairwise(row):
                if one.line is None or one.line != other.line:
                    yield _gap(one.spot, other.spot, one.room + CLEARANCE + other.room, 0)

    def _reach_the_edges(self) -> None:
        network, x = self._lines.network, self._x
        entries = {
            self._lines.column[node]
            for node in network.nodes
            if node.kind == "end" and node.name in network.layout.entries
        }
        ends = ([each.left.node, each.right.node] for each in network.stretches)
        plain = {self._lines.column[it] for pair in ends if all(it.kind == "end" for it in pair) for it in pair}
        for outermost, edge_of in ((0, min), (-1, max)):
            spots = [row[outermost].spot for row in self._tenants]
            edge = round(edge_of(x[spot.column] + spot.offset for spot in spots))
            columns = entries & {spot.column for spot in spots}
            x |= {column: edge for column in columns if column in plain or abs(x[column] - edge) < REACH}


def _pull(stretch: Stretch) -> float:
    """Length that is to spare goes to the stretches that are long on the ground."""
    return min(max(100 / stretch.metres, 0.05), 5)


def _gap(before: Spot, after: Spot, least: float, pull: float) -> Gap[int]:
    return Gap(before.column, after.column, least + before.offset - after.offset, pull)
