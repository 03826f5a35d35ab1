"""What kind of junction each one is: which leg turns off, and where the ladders, scissors and diamonds are."""

from collections.abc import Iterator
from graphlib import CycleError
from itertools import pairwise
from typing import NamedTuple

from interlock.station.layout import OTHER_SIDE, Layout, Piece, Side
from interlock_ui.diagram.plotting.stretches import Node, Port, Stretch, left_to_right, stretches_of

SHORT_METRES = 200


class Scissors(NamedTuple):
    crossovers: tuple[Stretch, Stretch]
    straights: tuple[Stretch, Stretch]


class Network:
    """It has no ring, so all of it can be drawn from left to right."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._signalled = {post.joint for post in layout.posts.values()}
        self._partings: dict[Piece, tuple[Port, Port]] = {}
        self._trace()
        self._open_rings()
        self._turning = self._turning_legs()
        self._part_at_diamonds()
        self._open_rings()
        self.nodes = left_to_right(self.stretches)

    def turns(self, port: Port) -> bool:
        """Whether a rail leaves its node at a slant."""
        return port.leg == "across" or self._turning.get(port.node) == port.leg

    def turn_off(self, machine: Node, side: Side) -> Stretch:
        return self.beyond[Port(machine, self._turning[machine]), side]

    def is_bare(self, stretch: Stretch) -> bool:
        """Whether it only links its ends, so that it needs no level part."""
        pieces = [span.piece for span in stretch.spans]
        if any(end in self._signalled for piece in pieces for end in (piece.left, piece.right)):
            return False
        return len({piece.track for piece in pieces}) <= 2 or stretch.metres <= SHORT_METRES

    def is_crossover(self, stretch: Stretch) -> bool:
        return self.turns(stretch.left) and self.turns(stretch.right) and self.is_bare(stretch)

    def scissors(self) -> Iterator[Scissors]:
        for one in filter(self.is_crossover, self.stretches):
            if one.left.node.kind == one.right.node.kind == "machine":
                top, bottom = self._straight_on(one.left, "right"), self._straight_on(one.right, "left")
                other = self.beyond.get((_other_leg(bottom.left), "right"))
                crosses = (
                    other and other is not one and self.is_crossover(other) and other.right == _other_leg(top.right)
                )
                if other and crosses and one.left.node < other.left.node:
                    yield Scissors((one, other), (top, bottom))

    def _straight_on(self, leg: Port, side: Side) -> Stretch:
        return self.beyond[_other_leg(leg), side]

    def _trace(self) -> None:
        self.stretches = stretches_of(self.layout, self._partings)
        self.beyond = {(each.port(OTHER_SIDE[side]), side): each for each in self.stretches for side in OTHER_SIDE}

    def _open_rings(self) -> None:
        while ring := self._ring():
            diamonds = [piece for piece in ring if piece in self._partings]
            if diamonds:
                # Roads that follow one another cannot also cross.
                node = self._partings[diamonds[0]][0].node
                self._partings = {piece: ports for piece, ports in self._partings.items() if ports[0].node != node}
            else:
                piece = max(ring, key=lambda each: each.metres)
                self._partings[piece] = Port(Node("cut", f"{piece.left} out")), Port(Node("cut", f"{piece.left} in"))
            self._trace()

    def _ring(self) -> list[Piece]:
        """The pieces of some ring at which it is best opened."""
        traced = {span.piece for stretch in self.stretches for span in stretch.spans}
        if plain := [piece for piece in self.layout.pieces if piece not in traced]:
            return plain
        try:
            left_to_right(self.stretches)
        except CycleError as error:
            steps = set(pairwise(error.args[1]))
            ring = [each for each in self.stretches if (each.left.node, each.right.node) in steps]
            at_diamonds = [each for each in ring if each.left.node.kind == "diamond"]
            single_line = [each for each in ring if each.left.leg == each.right.leg == "toe"]
            return [span.piece for each in at_diamonds or single_line or ring for span in each.spans]
        return []

    def _turning_legs(self) -> dict[Node, str]:
        """The reverse leg, except on a ladder: there the normal leg keeps to the slant and the other is level."""
        turning = {Node("machine", name): "reverse" for name in self.layout.machines}
        order = left_to_right(self.stretches)
        sweeps: dict[Side, list[Node]] = {"right": order, "left": order[::-1]}
        for side, nodes in sweeps.items():
            for node in nodes:
                rung = self._next_toe(Port(node, turning[node]), side) if node in turning else None
                if rung and self._is_road(Port(rung, "reverse"), side):
                    goes_on = self._next_toe(Port(rung, "normal"), side) or turning[node] == "normal"
                    turning[rung] = "normal" if goes_on else "reverse"
        return turning

    def _is_road(self, leg: Port, side: Side) -> bool:
        """Whether it leads to a track of its own, and not straight to more points."""
        stretch = self.beyond[leg, side]
        return not (self.is_bare(stretch) and stretch.port(side).leg)

    def _next_toe(self, leg: Port, side: Side) -> Node | None:
        stretch = self.beyond.get((leg, side))
        return (
            stretch.port(side).node if stretch and stretch.port(side).leg == "toe" and self.is_bare(stretch) else None
        )

    def _part_at_diamonds(self) -> None:
        """A scissors crosses by its very shape. At any other diamond the road that is already turning goes across."""
        holder = {span.piece: stretch for stretch in self.stretches for span in stretch.spans}
        in_scissors = {stretch for each in self.scissors() for stretch in (*each.crossovers, *each.straights)}
        for pair in self._crossing_pieces():
            if not any(piece in self._partings or holder[piece] in in_scissors for piece in pair):
                level, across = sorted(
                    pair, key=lambda each: self.turns(holder[each].left) + self.turns(holder[each].right)
                )
                for piece, leg in ((level, "level"), (across, "across")):
                    self._partings[piece] = (port := Port(Node("diamond", level.left), leg)), port
        self._trace()

    def _crossing_pieces(self) -> Iterator[tuple[Piece, Piece]]:
        yield from self.layout.diamonds
        for roads in self.layout.roads.values():
            if len(roads) > 1 and not any(piece in self.layout.crossing for road in roads for piece in road):
                one, other = (max(road, key=lambda piece: piece.metres) for road in roads[:2])
                yield one, other


def _other_leg(port: Port) -> Port:
    return Port(port.node, {"normal": "reverse", "reverse": "normal"}.get(port.leg, "none"))
