"""The field's side of the bus: a beat goes out, and the verdicts come back."""

from collections.abc import Sequence

from channels.mqtt.address import Address
from channels.mqtt.log import note
from channels.wire.frame import Arrival
from channels.wire.nodes import EACH, NAMES
from scenarios.faults.fault import Orders
from scenarios.live.envelope import Beat, Envelope, Label, Post, pack_beat
from scenarios.live.nodes.session import Leader

_LAST_DEADLINE = 0.95


class Exchange(Leader):
    def __init__(self, post: Post, channels: int, brokers: Sequence[Address], patience: int) -> None:
        """A channel is no longer waited for once it has left `patience` beats in a row unanswered."""
        super().__init__(post, channels, brokers)
        self._patience = patience
        self._unanswered = [0] * channels
        self._answered = [-1] * channels
        self._verdicts: dict[int, bytes] = {}

    def died(self, node: int) -> None:
        self.absent |= 1 << node
        self._tell(Label.EXPECT, self._cycle, bytes([~self.absent & 0xFF]))
        self._wake()

    def started(self, node: int) -> None:
        self.absent &= ~(1 << node)
        self._unanswered[node] = self._patience

    async def cycle(
        self, cycle: int, scan: bytes, orders: Orders, awake: int, budget_s: float
    ) -> tuple[list[Arrival], bool]:
        """The verdicts that came, and whether every channel that was expected answered in time."""
        self._cycle, self._verdicts = cycle, {}
        expected = sum(1 << node for node in EACH[awake & ~self.absent] if self._unanswered[node] < self._patience)

        def missing() -> list[int]:
            nodes = EACH[expected & ~self.absent if self.bus.connected else 0]
            return [node for node in nodes if node not in self._verdicts]

        self._tell(Label.BEAT, cycle, pack_beat(Beat(expected, budget_s, orders, scan)))
        in_time = await self._wait(lambda: not missing(), _LAST_DEADLINE * budget_s)
        if not in_time:
            note("info", "deadline passed", cycle=cycle, phase="verdict", missing=[NAMES[node] for node in missing()])
            for node in missing():
                self._unanswered[node] += 1
        return sorted(self._verdicts.items()), in_time

    def _hear(self, node: int, envelope: Envelope) -> None:
        label, cycle, _, body = envelope
        if label == Label.PRESENT:
            self._unanswered[node] = 0
        elif label == Label.VERDICT:
            # A late answer shows that it is worth waiting for again. An old one, replayed, does not.
            if cycle > self._answered[node]:
                self._unanswered[node], self._answered[node] = 0, cycle
            if cycle == self._cycle and body:
                self._verdicts.setdefault(node, body)
