"""The field's side of the bus: a beat goes out, and the verdicts come back."""

import asyncio
import secrets
from collections.abc import Callable, Collection, Sequence
from functools import partial

import structlog

from channels.mqtt.address import Address
from channels.mqtt.networks import Networks
from channels.wire.frame import Arrival
from channels.wire.nodes import EACH, NAMES
from scenarios.faults.fault import Orders
from scenarios.live.envelope import NONCE_BYTES, Beat, Envelope, Label, Post, pack_beat

_LAST_DEADLINE = 0.95
_ROLL_CALL_S = 0.02

_log = structlog.get_logger()


class Exchange:
    def __init__(self, post: Post, channels: int, brokers: Sequence[Address], patience: int) -> None:
        """A channel is no longer waited for once it has left `patience` beats in a row unanswered."""
        self._post, post.session = post, secrets.token_bytes(NONCE_BYTES)
        self._senders = {post.to_field[node]: node for node in range(channels)}
        self.bus = Networks(brokers, [*self._senders, post.commands], self._on_message, self._wake)
        self.on_command: Callable[[Envelope], None] = lambda envelope: None
        self._present = [0] * len(brokers)
        self.absent = 0  # channels whose process is known to be dead
        self._patience = patience
        self._unanswered = [0] * channels
        self._answered = [-1] * channels
        self._cycle = self._roll_calls = 0
        self._verdicts: dict[int, bytes] = {}
        self._waiter: tuple[Callable[[], bool], asyncio.Future[None]] | None = None

    def died(self, node: int) -> None:
        self.absent |= 1 << node
        self._tell(Label.EXPECT, self._cycle, bytes([~self.absent & 0xFF]))
        self._wake()

    def started(self, node: int) -> None:
        self.absent &= ~(1 << node)
        self._unanswered[node] = self._patience

    async def roll_call(self, channels: int, networks: Collection[int], seconds: float) -> int:
        """Waits until these channels are listening on these networks, and returns those that are not."""
        self._present, self._roll_calls = [0] * len(self._present), self._roll_calls + 1
        missing = partial(self.unheard, channels, networks)
        for _ in range(round(seconds / _ROLL_CALL_S)):
            self._tell(Label.ROLL_CALL, self._roll_calls)
            if await self._wait(lambda: not missing() & ~self.absent, _ROLL_CALL_S):
                break
        return missing()

    def unheard(self, channels: int, networks: Collection[int]) -> int:
        """Those that have not answered the last roll call on each of these networks."""
        return sum(
            1 << node for node in EACH[channels] if not all(self._present[each] >> node & 1 for each in networks)
        )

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
            _log.info("deadline passed", cycle=cycle, phase="verdict", missing=[NAMES[node] for node in missing()])
            for node in missing():
                self._unanswered[node] += 1
        return sorted(self._verdicts.items()), in_time

    async def end(self) -> None:
        self._tell(Label.END, self._cycle)
        await self.bus.flush()

    def _tell(self, label: Label, cycle: int, body: bytes = b"") -> None:
        self.bus.send(*self._post.wrap(self._post.field, label, cycle, body))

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

    def _on_message(self, network: int, topic: str, data: bytes) -> None:
        if not (envelope := self._post.unwrap(topic, data)):
            return
        (label, cycle, session, body), node = envelope, self._senders.get(topic)
        if node is None:
            self.on_command(envelope)
        elif label == Label.HELLO:
            self.bus.send(
                *self._post.wrap(self._post.field, Label.WELCOME, self._cycle, body[:NONCE_BYTES]), spare=True
            )
        elif session == self._post.session and label == Label.PRESENT and cycle == self._roll_calls:
            self._unanswered[node] = 0
            self._present[network] |= 1 << node
        elif session == self._post.session and label == Label.VERDICT:
            # A late answer shows that it is worth waiting for again. An old one, replayed, does not.
            if cycle > self._answered[node]:
                self._unanswered[node], self._answered[node] = 0, cycle
            if cycle == self._cycle and body:
                self._verdicts.setdefault(node, body)
        self._wake()
