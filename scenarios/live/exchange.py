"""The field's side of the bus: a beat goes out, and the verdicts come back."""

import asyncio
from collections.abc import Callable

import structlog

from channels.mqtt.address import Address
from channels.mqtt.bus import Bus
from channels.wire.frame import Arrival
from channels.wire.nodes import EACH, NAMES
from scenarios.faults.fault import Orders
from scenarios.live.envelope import Beat, Label, Topics, pack_beat, unwrap, wrap

_LAST_DEADLINE = 0.95
_ROLL_CALL_S = 0.02

_log = structlog.get_logger()


class Exchange:
    def __init__(self, run: str, channels: int, broker: Address, patience: int) -> None:
        """A channel is no longer waited for once it has left `patience` beats in a row unanswered."""
        self._topics = Topics(run, channels)
        self._senders = {topic: node for node, topic in enumerate(self._topics.to_field)}
        self.bus = Bus(broker, self._topics.to_field, self._on_message, self._wake)
        self.absent = 0  # channels whose process is known to be dead
        self._patience = patience
        self._unanswered = [0] * channels
        self._cycle = self._present = self._roll_calls = 0
        self._verdicts: dict[int, bytes] = {}
        self._waiter: tuple[Callable[[], bool], asyncio.Future[None]] | None = None

    def died(self, node: int) -> None:
        self.absent |= 1 << node
        self.bus.send(self._topics.field, wrap(Label.EXPECT, self._cycle, bytes([~self.absent & 0xFF])))
        self._wake()

    def started(self, node: int) -> None:
        self.absent &= ~(1 << node)
        self._unanswered[node] = self._patience

    async def roll_call(self, channels: int, seconds: float) -> int:
        """Waits until these channels are listening, and returns those that are not."""
        self._present, self._roll_calls = 0, self._roll_calls + 1

        def complete() -> bool:
            return not channels & ~self._present & ~self.absent

        for _ in range(round(seconds / _ROLL_CALL_S)):
            self.bus.send(self._topics.field, wrap(Label.ROLL_CALL, self._roll_calls))
            if await self._wait(complete, _ROLL_CALL_S):
                break
        return channels & ~self._present

    async def cycle(
        self, cycle: int, scan: bytes, orders: Orders, awake: int, budget_s: float
    ) -> tuple[list[Arrival], bool]:
        """The verdicts that came, and whether every channel that was expected answered in time."""
        self._cycle, self._verdicts = cycle, {}
        expected = sum(1 << node for node in EACH[awake & ~self.absent] if self._unanswered[node] < self._patience)

        def missing() -> list[int]:
            nodes = EACH[expected & ~self.absent if self.bus.connected else 0]
            return [node for node in nodes if node not in self._verdicts]

        self.bus.send(self._topics.field, wrap(Label.BEAT, cycle, pack_beat(Beat(expected, budget_s, orders, scan))))
        in_time = await self._wait(lambda: not missing(), _LAST_DEADLINE * budget_s)
        if not in_time:
            _log.info("deadline passed", cycle=cycle, phase="verdict", missing=[NAMES[node] for node in missing()])
            for node in missing():
                self._unanswered[node] += 1
        return sorted(self._verdicts.items()), in_time

    async def end(self) -> None:
        self.bus.send(self._topics.field, wrap(Label.END, self._cycle))
        await self.bus.flush()

    async def _wait(self, condition: Callable[[], bool], seconds: float) -> bool:
        if condition():
            await asyncio.sleep(0)  # so that a channel that comes back, or a lost broker, is still heard
            return True
        loop = asyncio.get_running_loop()
        self._waiter = condition, loop.create_future()
        timer = loop.call_later(seconds, self._wake, True)
        try:
            await self._waiter[1]
        finally:
            timer.cancel()
            self._waiter = None
        return condition()

    def _wake(self, timed_out: bool = False) -> None:
        if self._waiter and not self._waiter[1].done() and (timed_out or self._waiter[0]()):
            self._waiter[1].set_result(None)

    def _on_message(self, topic: str, data: bytes) -> None:
        label, cycle, body = unwrap(data)
        node = self._senders.get(topic)
        if node is None or label not in (Label.VERDICT, Label.PRESENT):
            return
        self._unanswered[node] = 0
        if label == Label.PRESENT and cycle == self._roll_calls:
            self._present |= 1 << node
        elif label == Label.VERDICT and cycle == self._cycle and body:
            self._verdicts[node] = body
        self._wake()
