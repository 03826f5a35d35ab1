"""How a field and its nodes find each other. The field leads a session, and a node follows only the one it has met."""

import asyncio
import math
import secrets
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from functools import partial

from channels.mqtt.address import Address
from channels.mqtt.log import note
from channels.mqtt.networks import Networks
from channels.wire.nodes import EACH, NAMES
from scenarios.live.claim import IfTaken, claimed
from scenarios.live.envelope import NONCE_BYTES, Envelope, Label, Post

ROLL_CALL_S = 0.02
_DOUBT_AFTER = 5
_SLICE_S = 0.25


class Leader(ABC):
    def __init__(self, post: Post, nodes: int, brokers: Sequence[Address]) -> None:
        self._post, post.session = post, secrets.token_bytes(NONCE_BYTES)
        self._senders = {post.to_field[node]: node for node in range(nodes)}
        self.bus = Networks(brokers, [*self._senders, post.commands], self._on_message, self._wake)
        self.on_command: Callable[[Envelope], None] = lambda envelope: None
        self.absent = 0  # nodes whose process is known to be dead
        self._present = [0] * len(brokers)
        self._cycle = self._roll_calls = 0
        self._waiter: tuple[Callable[[], bool], asyncio.Future[None]] | None = None

    @abstractmethod
    def _hear(self, node: int, envelope: Envelope) -> None:
        """One of this session. An answer to a roll call is one to the latest."""

    async def roll_call(
        self, nodes: int, networks: Collection[int], seconds: float, every_s: float = ROLL_CALL_S
    ) -> int:
        """Waits until these nodes are listening on these networks, and returns those that are not."""
        self._present, self._roll_calls = [0] * len(self._present), self._roll_calls + 1
        missing = partial(self.unheard, nodes, networks)
        for _ in range(round(seconds / every_s)):
            self._tell(Label.ROLL_CALL, self._roll_calls)
            if await self._wait(lambda: not missing() & ~self.absent, every_s):
                break
        return missing()

    def unheard(self, nodes: int, networks: Collection[int]) -> int:
        """Those that have not answered the last roll call on each of these networks."""
        return sum(1 << node for node in EACH[nodes] if not all(self._present[each] >> node & 1 for each in networks))

    async def end(self) -> None:
        # A broker that a fault had put out of use may still be the only way to a node.
        self.bus.unused.clear()
        self._tell(Label.END, self._cycle)
        await self.bus.flush()

    def _tell(self, label: Label, cycle: int, body: bytes = b"") -> None:
        self.bus.send(*self._post.wrap(self._post.field, label, cycle, body))

    async def _wait(self, condition: Callable[[], bool], seconds: float) -> bool:
        if condition():
            await asyncio.sleep(0)  # so that a node that comes back, or a lost broker, is still heard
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

    async def _wait_out(self, condition: Callable[[], bool], seconds: float) -> bool:
        """In slices, so that a stall of this process, or of the whole machine, uses up only one of them."""
        for _ in range(math.ceil(seconds / _SLICE_S)):
            if await self._wait(condition, _SLICE_S):
                return True
        return False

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
        elif session == self._post.session and (label != Label.PRESENT or cycle == self._roll_calls):
            self._present[network] |= (label == Label.PRESENT) << node
            self._hear(node, envelope)
        self._wake()


class Follower(ABC):
    def __init__(
        self, node: int, who: str, post: Post, brokers: Sequence[Address], peers: Collection[str], advice: str
    ) -> None:
        """`advice` is for whoever started it, should the field's messages fail their check."""
        self._node, self._post, self._advice = node, post, advice
        self._claimed = partial(claimed, post, NAMES[node], who, brokers)
        self._bus = Networks(brokers, [post.field, *peers], self._on_message)
        self._nonce = secrets.token_bytes(NONCE_BYTES)
        self._unreadable = 0
        self._ended = asyncio.Event()

    @abstractmethod
    def _hear(self, topic: str, envelope: Envelope) -> None:
        """One of its field's session. With two networks it hears each twice."""

    @abstractmethod
    def _forget(self) -> None:
        """All that it knew under the last field."""

    async def serve(self, *, patient: bool, if_taken: IfTaken = IfTaken.REFUSE) -> None:
        """Until the field ends the run."""
        async with self._claimed(if_taken), self._bus.open(needed=0 if patient else 1):
            await self._ended.wait()

    def _on_message(self, network: int, topic: str, data: bytes) -> None:
        from_field = topic == self._post.field
        if not (envelope := self._post.unwrap(topic, data)):
            self._doubt_key(topic)
        elif envelope.session != self._post.session:
            if from_field:
                self._meet(envelope)
        elif from_field and envelope.label == Label.ROLL_CALL:
            self._bus.buses[network].send(*self._to_field(Label.PRESENT, envelope.cycle), spare=True)
        elif from_field and envelope.label == Label.END:
            self._ended.set()
        else:
            self._hear(topic, envelope)

    def _doubt_key(self, topic: str) -> None:
        """With a wrong key it would otherwise wait for ever, and say nothing."""
        if topic == self._post.field and not any(self._post.session):
            self._unreadable += 1
            if self._unreadable == _DOUBT_AFTER:
                note("warning", f"the field's messages fail their check. {self._advice}")

    def _meet(self, envelope: Envelope) -> None:
        """A field that it does not know: its first, one that was started again, or a recording."""
        if envelope.label == Label.WELCOME and envelope.body == self._nonce:
            self._forget()
            self._post.session, self._nonce = envelope.session, secrets.token_bytes(NONCE_BYTES)
        elif envelope.label in (Label.BEAT, Label.ROLL_CALL, Label.INDICATIONS):
            self._bus.send(*self._to_field(Label.HELLO, 0, self._nonce), spare=True)

    def _to_field(self, label: Label, cycle: int, body: bytes = b"") -> tuple[str, bytes]:
        return self._post.wrap(self._post.to_field[self._node], label, cycle, body)
