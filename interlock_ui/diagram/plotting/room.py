"""How much level rail each piece needs for its signals, its points and its name."""

from collections.abc import Mapping

from interlock.station.layout import OTHER_SIDE, Post, Side
from interlock_ui.diagram.markup import text_width
from interlock_ui.diagram.plotting.network import Network
from interlock_ui.diagram.plotting.stretches import Node, Port, Span, Stretch
from interlock_ui.diagram.symbols import END_LENGTH, SIGNAL_LENGTH, points_number, signal_room

SHORTEST = 12
WEDGE = 24
"""Beside a leg, the other leg is in the way for this far."""


class Room:
    def __init__(self, network: Network, signals: Mapping[Post, list[str]]) -> None:
        self._network, self._signals = network, signals
        self.named = self._named_spans()

    def along(self, stretch: Stretch) -> list[float]:
        """For each of its spans. Names go over the rail, where the signals that face right are."""
        needs = []
        for span in stretch.spans:
            ends = [stretch.port(side) for side in OTHER_SIDE if span is stretch.spans[0 if side == "left" else -1]]
            above, below = self._for_signals(span, "right"), self._for_signals(span, "left")
            name = text_width(span.piece.track) + 14 if self.named[span.piece.track] == span else 0
            wedges, numbers = sum(map(self._wedge, ends)), sum(map(self._for_number, ends))
            needs.append(max(SHORTEST, wedges + below, max(wedges, numbers) + above + name))
        return needs

    def beyond(self, node: Node) -> float:
        """What stands past a loose end."""
        if node.kind not in ("end", "cut"):
            return 0
        signals = (name for side in OTHER_SIDE for name in self._signals.get(Post(node.name, side), ()))
        return max(END_LENGTH + text_width(node.name), sum(map(signal_room, signals)))

    def _for_signals(self, span: Span, facing: Side) -> float:
        """A signal's head is ahead of its joint. Its name, and the other signals of its post, are in rear."""
        passed, coming = (
            self._signals.get(Post(span.end(side) or "", facing), []) for side in (OTHER_SIDE[facing], facing)
        )
        return (SIGNAL_LENGTH + 4) * bool(passed) + sum(map(signal_room, coming)) - SIGNAL_LENGTH * bool(coming)

    def _wedge(self, port: Port) -> float:
        return WEDGE if port.leg in ("normal", "reverse", "level") and not self._network.turns(port) else 0

    def _for_number(self, port: Port) -> float:
        if port.node.kind != "machine" or self._network.turns(port):
            return 0
        return text_width(points_number(port.node.name, self._network.layout.machines[port.node.name])) / 2 + 3

    def _named_spans(self) -> dict[str, Span]:
        """Each track circuit is named at its longest piece, and on the straight if it can be."""
        network = self._network
        best: dict[str, tuple[tuple[bool, bool, float], Span]] = {}
        for stretch in network.stretches:
            turning = [
                stretch.spans[0 if side == "left" else -1] for side in OTHER_SIDE if network.turns(stretch.port(side))
            ]
            level = not (turning and network.is_bare(stretch) and stretch.left.leg and stretch.right.leg)
            for span in stretch.spans:
                merit = level, span not in turning, span.piece.metres
                if span.piece.track not in best or merit > best[span.piece.track][0]:
                    best[span.piece.track] = merit, span
        return {track: span for track, (_, span) in best.items()}
