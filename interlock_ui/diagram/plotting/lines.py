"""The network as level lines and the slants between them, in an order from left to right."""

from typing import NamedTuple

from interlock.station.layout import OTHER_SIDE, Side
from interlock_ui.diagram.plotting.network import Network
from interlock_ui.diagram.plotting.room import Room
from interlock_ui.diagram.plotting.spacing import Gap, space
from interlock_ui.diagram.plotting.stretches import Node, Port, Stretch

CROSSOVER_PULL = 1000
LEAD = 44
"""What a slant is taken to add to a stretch, before the rows are known."""


class Line(NamedTuple):
    stretches: list[Stretch]
    first: int  # column
    last: int


class Slant(NamedTuple):
    """It runs from one line on its left to another on its right."""

    column: int
    left: int
    right: int


class Lines:
    """A column is a place in the order. The nodes of one crossover or one scissors share theirs.

    With `short_stubs`, a line with a loose end reaches past no other column, so the rest must make way for it.
    """

    def __init__(self, network: Network, room: Room, *, short_stubs: bool) -> None:
        self.network, self._short_stubs = network, short_stubs
        self.scissors = list(network.scissors())
        self.column = self._columns(room)
        self.crossovers = dict.fromkeys(
            each
            for each in network.stretches
            if network.is_crossover(each) and self.column[each.left.node] == self.column[each.right.node]
        )
        self.lines = [self._line(each) for each in network.stretches if self._begins_line(each)]
        self.line_of: dict[Node | Stretch, int] = {}
        for number, line in enumerate(self.lines):
            for stretch in line.stretches:
                nodes = (port.node for port in (stretch.left, stretch.right) if not network.turns(port))
                self.line_of |= dict.fromkeys((stretch, *nodes), number)
        self.slants = {
            (stretch, side): self._slant(stretch, side)
            for stretch in network.stretches
            for side in OTHER_SIDE
            if network.turns(stretch.port(side))
        }

    def rung(self, stretch: Stretch) -> tuple[Slant, Slant] | None:
        """If it is a bare lead from a turn-off to the next toe: the slant on its left and the one on its right."""
        for side, other in OTHER_SIDE.items():
            toe = stretch.port(side)
            if toe.leg == "toe" and (stretch, other) in self.slants and self.network.is_bare(stretch):
                own, onward = self.slants[stretch, other], self.slants[self.network.turn_off(toe.node, side), other]
                return (own, onward) if side == "right" else (onward, own)
        return None

    def _columns(self, room: Room) -> dict[Node, int]:
        """A first spacing, with each crossover pulled upright. One that cannot be gets a line of its own."""
        network = self.network
        leader = {node: node for node in network.nodes}
        for each in self.scissors:
            ends = [stretch.port(side).node for stretch in each.crossovers for side in OTHER_SIDE]
            leader |= dict.fromkeys(ends, ends[0])
        gaps = []
        for stretch in network.stretches:
            length = sum(room.along(stretch)) + LEAD * (network.turns(stretch.left) + network.turns(stretch.right))
            if self._short_stubs and not (stretch.left.leg and stretch.right.leg):
                length = 1
            least, pull = (0.0, CROSSOVER_PULL) if network.is_crossover(stretch) else (length, 1)
            gaps.append(Gap(leader[stretch.left.node], leader[stretch.right.node], least, pull))
        x = space(gaps)
        upright = {gap.after: gap.before for gap in gaps if gap.before != gap.after and x[gap.before] == x[gap.after]}
        for node in network.nodes:
            leader[node] = leader[upright.get(node, leader[node])]
        order = {node: rank for rank, node in enumerate(sorted(dict.fromkeys(leader.values()), key=x.__getitem__))}
        return {node: order[leader[node]] for node in network.nodes}

    def _begins_line(self, stretch: Stretch) -> bool:
        return stretch not in self.crossovers and (self.network.turns(stretch.left) or not stretch.left.leg)

    def _line(self, first: Stretch) -> Line:
        stretches = [first]
        while (end := stretches[-1].right).leg and not self.network.turns(end):
            ports = (Port(end.node, leg) for leg in ("toe", "normal", "reverse", "level"))
            onward = next(
                port for port in ports if (port, "right") in self.network.beyond and not self.network.turns(port)
            )
            stretches.append(self.network.beyond[onward, "right"])
        return Line(stretches, self.column[first.left.node], self.column[end.node])

    def _slant(self, stretch: Stretch, side: Side) -> Slant:
        node = stretch.port(side).node
        near = self.line_of[node]
        far = self.line_of[stretch.port(OTHER_SIDE[side]).node if stretch in self.crossovers else stretch]
        return Slant(self.column[node], *((near, far) if side == "left" else (far, near)))
