"""The field's side of the bus: a beat goes out, and the verdicts come back."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from channels.mqtt.address import Address
from channels.mqtt.log import note
from channels.wire.frame import Arrival
from channels.wire.nodes import EACH, NAMES
from scenarios.faults.fault import Orders
from scenarios.live.envelope import Beat, Envelope, Label, Post, pack_beat
from scenarios.live.nodes.pacing import GRACE_S, Pacer
from scenarios.live.nodes.session import Leader

_LAST_DEADLINE = 0.95
_REAL_TIME_PATIENCE = 5
_LAST_WORD_S = 2.0
"""For a verdict that is known to be overdue."""


class Answers(NamedTuple):
    verdicts: list[Arrival]
    missed: int = 0  # bit mask of the channels for which the field or a peer waited in vain
    new: int = 0  # bit mask of the channels whose process ran its first cycle


class Exchange(Leader):
    def __init__(self, post: Post, channels: int, brokers: Sequence[Address], pacer: Pacer) -> None:
        super().__init__(post, channels, brokers)
        self._pacer = pacer
        # A channel is no longer waited for once it has left so many beats in a row unanswered.
        self._patience = _REAL_TIME_PATIENCE if pacer.real else 1
        self._unanswered = [0] * channels
        self._answered = [-1] * channels
        self._overdue: list[list[int]] = [[] for _ in range(channels)]  # by channel, cycles that it has yet to answer
        self._verdicts: dict[int, bytes] = {}
        self._expected = self._given_up = self._new = 0

    def died(self, node: int) -> None:
        self.absent |= 1 << node
        self._tell(Label.EXPECT, self._cycle, bytes([~self.absent & 0xFF]))
        self._wake()

    def started(self, node: int) -> None:
        self.absent &= ~(1 << node)
        self._unanswered[node] = self._patience

    async def cycle(self, cycle: int, scan: bytes, orders: Orders, awake: int) -> Answers:
        pacer = self._pacer
        self._cycle, self._verdicts, self._given_up, self._new = cycle, {}, 0, 0
        heeded = (node for node in EACH[awake & ~self.absent] if self._unanswered[node] < self._patience)
        self._expected = sum(1 << node for node in heeded)
        budget_s = pacer.budget_s if pacer.real else math.inf
        self._tell(Label.BEAT, cycle, pack_beat(Beat(self._expected, budget_s, orders, scan)))
        if pacer.real:
            await self._wait(lambda: not self._missing(), _LAST_DEADLINE * budget_s)
        elif not await self._wait_out(lambda: not self._missing(), GRACE_S):
            self._tell(Label.DEADLINE, cycle)
            await self._wait_out(lambda: not self._missing() & ~self._given_up, _LAST_WORD_S)
        if missing := self._missing():
            note("info", "deadline passed", cycle=cycle, phase="verdict", missing=[NAMES[it] for it in EACH[missing]])
        for node in EACH[missing]:
            self._unanswered[node] += 1
            self._overdue[node].append(cycle)
        given_up = self._given_up & self._expected & ~self.absent
        if any(node in self._verdicts for node in EACH[given_up]):
            pacer.fall_behind()
        return Answers(sorted(self._verdicts.items()), missing | given_up, self._new)

    async def end(self) -> None:
        """Only an answer that does come tells a slow channel from one that is dead or cut off."""
        if self._pacer.real and self._pacer.kept_pace:
            await self._wait_out(
                lambda: not any(cycles and not self.absent >> node & 1 for node, cycles in enumerate(self._overdue)),
                _LAST_WORD_S,
            )
        await super().end()

    def _missing(self) -> int:
        awaited = self._expected & ~self.absent if self.bus.connected else 0
        return sum(1 << node for node in EACH[awaited] if node not in self._verdicts)

    def _hear(self, node: int, envelope: Envelope) -> None:
        label, cycle, _, body = envelope
        if label == Label.PRESENT:
            self._unanswered[node] = 0
        elif label == Label.VERDICT:
            # A late answer shows that it is worth waiting for again. An old one, replayed, does not.
            if cycle > self._answered[node]:
                if cycle in self._overdue[node]:
                    self._pacer.fall_behind()
                self._overdue[node] = [each for each in self._overdue[node] if each > cycle]
                self._unanswered[node], self._answered[node] = 0, cycle
            if cycle == self._cycle and body:
                self._verdicts.setdefault(node, body)
        elif label == Label.GAVE_UP and cycle == self._cycle and body:
            self._given_up |= body[0]
        elif label == Label.NEW and cycle == self._cycle:
            self._new |= 1 << node
