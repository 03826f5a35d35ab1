"""One channel's process: it takes its rig through each cycle's phases as envelopes arrive or deadlines pass."""

import asyncio
import math
from collections.abc import Sequence
from functools import partial

from channels.mqtt.address import Address
from channels.mqtt.credentials import KEY
from channels.mqtt.log import note
from channels.vital.architecture import Architecture
from channels.wire.nodes import EACH, NAMES
from interlock.logic.program import Program
from scenarios.faults.rig import Rig
from scenarios.live.claim import IfTaken
from scenarios.live.envelope import Beat, Envelope, Label, Post, unpack_beat
from scenarios.live.nodes.session import Follower

_DEADLINES = {Label.INPUTS: 0.3, Label.SNAPSHOT: 0.6}
"""The share of a cycle's budget after which a phase stops waiting for peers."""
_BABBLE = 20


class ChannelNode(Follower):
    def __init__(
        self, node: int, architecture: Architecture, program: Program, post: Post, brokers: Sequence[Address]
    ) -> None:
        self._new_rig = partial(Rig, node, architecture, program, architecture.seal(post.scope, program, post.key))
        self._rig = self._new_rig()
        self._peers = {post.to_peers[peer]: peer for peer in range(architecture.size) if peer != node}
        advice = f"Give this channel the same {KEY} as the field"
        super().__init__(node, f"a channel {NAMES[node]}", post, brokers, self._peers, advice)
        self._beat = -1
        self._is_new = True  # it has run no cycle under this field
        self._latest: dict[tuple[int, int], tuple[int, bytes]] = {}  # by label and peer; may be a cycle ahead
        self._phase: Label | None = None  # what is being waited for
        self._cycle = self._expected = 0
        self._began = self._budget_s = 0.0
        self._timer: asyncio.TimerHandle | None = None

    async def serve(self, *, patient: bool, if_taken: IfTaken = IfTaken.REFUSE) -> None:
        self._loop = asyncio.get_running_loop()
        await super().serve(patient=patient, if_taken=if_taken)

    def _hear(self, topic: str, envelope: Envelope) -> None:
        """Of two copies the first good one counts, because nothing is taken for a cycle that has been seen."""
        label, cycle, _, body = envelope
        if topic in self._peers:
            if label in _DEADLINES and cycle > self._latest.get((label, self._peers[topic]), (-1,))[0]:
                self._latest[label, self._peers[topic]] = cycle, body
                self._advance()
        elif label == Label.BEAT and cycle > self._beat and (beat := unpack_beat(body)):
            self._beat = cycle
            self._begin(cycle, beat)
        elif label == Label.EXPECT and cycle == self._cycle and body:
            self._expected &= body[0]
            self._advance()
        elif label == Label.DEADLINE and cycle == self._cycle and self._phase:
            self._expected &= ~sum(1 << peer for peer in self._report_missing())
            self._advance()

    def _forget(self) -> None:
        while self._phase:
            self._give_up()
        self._rig, self._latest, self._beat, self._is_new = self._new_rig(), {}, -1, True

    def _begin(self, cycle: int, beat: Beat) -> None:
        while self._phase:
            self._give_up()
        # A process that was started by hand cannot be killed from afar, so it plays dead.
        if beat.orders.struck("silences") >> self._node & 1 or len(beat.orders.starts) <= self._node:
            return
        # Nobody would wait for its frames, so chance would decide who got them. It takes part once it is expected.
        if not beat.expected >> self._node & 1:
            self._bus.send(*self._to_field(Label.VERDICT, cycle))
            return
        if self._is_new:
            self._is_new = False
            self._bus.send(*self._to_field(Label.NEW, cycle))
        self._cycle, self._expected = cycle, beat.expected & ~(1 << self._node)
        self._began, self._budget_s = self._loop.time(), beat.budget_s
        # What a flood does to its receivers is played in their rigs. This is its load on the broker.
        for _ in range(_BABBLE if beat.orders.struck("babble") >> self._node & 1 else 0):
            self._bus.send(self._post.to_peers[self._node], beat.scan)
        self._send_to_peers(Label.INPUTS, self._rig.on_scan(cycle, cycle, beat.orders, beat.scan))
        self._advance()

    def _advance(self) -> None:
        while self._phase and not self._missing(self._phase):
            self._end_phase(self._phase)
        if self._phase and not self._timer and self._budget_s < math.inf:
            self._timer = self._loop.call_at(self._began + _DEADLINES[self._phase] * self._budget_s, self._on_deadline)

    def _missing(self, phase: Label) -> list[int]:
        return [peer for peer in EACH[self._expected] if self._latest.get((phase, peer), (-1,))[0] < self._cycle]

    def _on_deadline(self) -> None:
        self._give_up()
        self._advance()

    def _give_up(self) -> None:
        assert self._phase
        self._report_missing()
        self._end_phase(self._phase)

    def _report_missing(self) -> list[int]:
        assert self._phase
        missing = self._missing(self._phase)
        names = [NAMES[peer] for peer in missing]
        note("info", "deadline passed", cycle=self._cycle, phase=self._phase.name.lower(), missing=names)
        self._bus.send(*self._to_field(Label.GAVE_UP, self._cycle, bytes([sum(1 << peer for peer in missing)])))
        return missing

    def _end_phase(self, phase: Label) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        latest = [(peer, self._latest.get((phase, peer), (-1, b""))) for peer in self._peers.values()]
        sent = [(peer, frame) for peer, (cycle, frame) in latest if cycle == self._cycle and frame]
        if phase is Label.INPUTS:
            self._send_to_peers(Label.SNAPSHOT, self._rig.on_inputs(sent))
        else:
            self._phase = None
            self._bus.send(*self._to_field(Label.VERDICT, self._cycle, self._rig.on_snapshots(sent)))

    def _send_to_peers(self, phase: Label, frame: bytes | None) -> None:
        self._phase = phase
        if self._peers:
            self._bus.send(*self._post.wrap(self._post.to_peers[self._node], phase, self._cycle, frame))
