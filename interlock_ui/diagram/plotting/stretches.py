"""The layout as plain line between nodes: machines, loose ends, and the places where a piece is parted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import Literal, NamedTuple

from interlock.station.layout import LEGS, Layout, Piece, Side


class Node(NamedTuple):
    kind: Literal["machine", "end", "diamond", "cut"]
    name: str


class Port(NamedTuple):
    node: Node
    leg: str = ""  # of a machine: toe, normal or reverse; of a diamond: level or across


class Span(NamedTuple):
    """A piece, or half of one that is parted at its middle."""

    piece: Piece
    half: Side | None = None

    def end(self, side: Side) -> str | None:
        return self.piece.end(side) if self.half in (None, side) else None


@dataclass(eq=False)
class Stretch:
    left: Port
    right: Port
    spans: list[Span]

    @property
    def metres(self) -> float:
        return sum(span.piece.metres for span in self.spans)

    def port(self, side: Side) -> Port:
        return self.left if side == "left" else self.right


Partings = Mapping[Piece, tuple[Port, Port]]
"""Where each piece's left half ends and its right half begins."""


def stretches_of(layout: Layout, partings: Partings) -> list[Stretch]:
    """A ring with neither a machine nor a parting has none."""
    stretches = []
    for piece in layout.pieces:
        if port := _port(layout, piece.left):
            stretches.append(_follow(layout, partings, port, [], piece))
        if piece in partings:
            start, spans = partings[piece][1], [Span(piece, "right")]
            if port := _port(layout, piece.right):
                stretches.append(Stretch(start, port, spans))
            else:
                stretches.append(_follow(layout, partings, start, spans, layout.onward(piece.right, "right")[0][0]))
    return stretches


def left_to_right(stretches: Iterable[Stretch]) -> list[Node]:
    """Raises `CycleError` if they form a ring."""
    sorter: TopologicalSorter[Node] = TopologicalSorter()
    for stretch in stretches:
        sorter.add(stretch.right.node, stretch.left.node)
    return list(sorter.static_order())


def _follow(layout: Layout, partings: Partings, start: Port, spans: list[Span], piece: Piece) -> Stretch:
    while piece not in partings:
        spans.append(Span(piece))
        if port := _port(layout, piece.right):
            return Stretch(start, port, spans)
        piece = layout.onward(piece.right, "right")[0][0]
    return Stretch(start, partings[piece][0], [*spans, Span(piece, "left")])


def _port(layout: Layout, end: str) -> Port | None:
    """A joint is none."""
    if end in layout.machines:
        return Port(Node("machine", end), "toe")
    for leg, suffix in LEGS.items():
        if end.endswith(suffix) and (machine := end.removesuffix(suffix)) in layout.machines:
            return Port(Node("machine", machine), leg)
    return None if layout.leaving(end, "left") and layout.leaving(end, "right") else Port(Node("end", end))
