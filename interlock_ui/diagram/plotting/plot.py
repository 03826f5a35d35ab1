"""Where each piece lies on the sheet."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from interlock.station.layout import OTHER_SIDE, Layout, Piece, Post, Side
from interlock_ui.diagram import geometry
from interlock_ui.diagram.geometry import Point
from interlock_ui.diagram.plotting.courses import Courses
from interlock_ui.diagram.plotting.lines import Lines
from interlock_ui.diagram.plotting.network import Network
from interlock_ui.diagram.plotting.room import Room
from interlock_ui.diagram.plotting.rows import bridges, rows_of
from interlock_ui.diagram.plotting.stretches import Node, Span, Stretch
from interlock_ui.diagram.symbols import BLADE


@dataclass
class Plot:
    named: Mapping[str, Span]  # where there is room for each track circuit's name
    spans: dict[Span, list[Point]] = field(default_factory=dict)  # from left to right
    ends: dict[str, Point] = field(default_factory=dict)  # of pieces: joints, toes, legs and loose ends
    away: dict[str, list[Point]] = field(default_factory=dict)  # the rail that leaves each toe and leg
    loose_ends: list[str] = field(default_factory=list)
    cuts: list[Span] = field(default_factory=list)  # the halves of the pieces at which rings are opened
    diamonds: list[Point] = field(default_factory=list)

    def spans_of(self, piece: Piece) -> list[Span]:
        """The whole of it, or its two halves."""
        return [Span(piece)] if Span(piece) in self.spans else [Span(piece, half) for half in OTHER_SIDE]

    def rails_of(self, piece: Piece) -> list[list[Point]]:
        return [self.spans[span] for span in self.spans_of(piece)]


def plot(layout: Layout, signals: Mapping[Post, list[str]]) -> Plot:
    network = Network(layout)
    room = Room(network, signals)
    lines, rows = _arranged(network, room)
    courses = Courses(lines, rows, room)
    made = Plot(room.named)
    for stretch in network.stretches:
        course = courses.of(stretch)
        lengths = _shared(stretch, course) if courses.is_all_slant(stretch) else _as_needed(stretch, course, room)
        for span, (start, stop) in zip(stretch.spans, pairwise([0.0, *accumulate(lengths)]), strict=True):
            made.spans[span] = rail = geometry.stretch(course, start, stop)
            made.ends |= {end: at for end, at in ((span.end("left"), rail[0]), (span.end("right"), rail[-1])) if end}
        _note(made, stretch.left.node, stretch.spans[0], "left")
        _note(made, stretch.right.node, stretch.spans[-1], "right")
    for scissors in lines.scissors:
        left, right = courses.of(scissors.crossovers[0])
        made.diamonds.append(left.towards(right, 0.5))
    return made


def _arranged(network: Network, room: Room) -> tuple[Lines, dict[int, int]]:
    """Stubs that lie beside other points make a narrower diagram, but may be in the way of a slant."""
    tried = []
    for short_stubs in (False, True):
        lines = Lines(network, room, short_stubs=short_stubs)
        rows = rows_of(lines)
        tried.append((bridges(lines, rows), lines, rows))
        if not tried[-1][0]:
            break
    return min(tried, key=lambda each: each[0])[1:]


def _note(made: Plot, node: Node, span: Span, side: Side) -> None:
    rail = made.spans[span] if side == "left" else made.spans[span][::-1]
    if end := span.end(side):
        made.away[end] = rail
    if node.kind == "end":
        made.loose_ends.append(node.name)
    elif node.kind == "cut":
        made.cuts.append(span)
    elif node.kind == "diamond":
        made.diamonds.append(rail[0])


def _shared(stretch: Stretch, course: list[Point]) -> list[float]:
    """Equal lengths between the blades."""
    lengths = [(geometry.length(course) - 2 * BLADE) / len(stretch.spans)] * len(stretch.spans)
    lengths[0] += BLADE
    lengths[-1] += BLADE
    return lengths


def _as_needed(stretch: Stretch, course: list[Point], room: Room) -> list[float]:
    """Joints stand on the level part. What is to spare goes mostly to the longest piece."""
    needs = room.along(stretch)
    spare = course[2].x - course[1].x - sum(needs)
    shares = [span.piece.metres**1.5 for span in stretch.spans]
    each_share = spare / sum(shares)
    lengths = [need + each_share * share for need, share in zip(needs, shares, strict=True)]
    lengths[0] += math.dist(*course[:2])
    lengths[-1] += math.dist(*course[2:])
    return lengths
