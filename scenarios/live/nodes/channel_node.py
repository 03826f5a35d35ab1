"""One channel's process: it takes its rig through each cycle's phases as envelopes arrive or deadlines pass."""

import asyncio
import secrets
from collections.abc import Sequence
from functools import partial

import structlog

from channels.mqtt.address import Address
from channels.mqtt.credentials import KEY
from channels.mqtt.networks import Networks
from channels.vital.architecture import Architecture
from channels.wire.nodes import EACH, NAMES
from interlock.logic.program import Program
from scenarios.faults.catalogue import SILENCING
from scenarios.faults.rig import Rig
from scenarios.live.envelope import NONCE_BYTES, Beat, Envelope, Label, Post, unpack_beat

_DEADLINES = {Label.INPUTS: 0.3, Label.SNAPSHOT: 0.6}
"""The share of a cycle's budget after which a phase stops waiting for peers."""
_BABBLE = 20
_DOUBT_AFTER = 5

_log = structlog.get_logger()


class ChannelNode:
    def __init__(
        self, node: int, architecture: Architecture, program: Program, post: Post, brokers: Sequence[Address]
    ) -> None:
        self._node, self._post = node, post
        self._new_rig = partial(Rig, node, architecture, program, architecture.seal(post.run, program, post.key))
        self._rig = self._new_rig()
        self._peers = {post.to_peers[peer]: peer for peer in range(architecture.size) if peer != node}
        self._bus = Networks(brokers, [post.field, *self._peers], self._on_message)
        self._nonce = secrets.token_bytes(NONCE_BYTES)
        self._beat = -1
        self._unreadable = 0
        self._latest: dict[tuple[int, int], tuple[int, bytes]] = {}  # by label and peer; may be a cycle ahead
        self._phase: Label | None = None  # what is being waited for
        self._cycle = self._expected = 0
        self._began = self._budget_s = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._ended = asyncio.Event()

    async def serve(self, *, patient: bool) -> None:
        """Until the field ends the run."""
        self._loop = asyncio.get_running_loop()
        async with self._bus.open(needed=0 if patient else 1):
            await self._ended.wait()

    def _on_message(self, network: int, topic: str, data: bytes) -> None:
        """Of two copies the first good one counts, because nothing is taken for a cycle that has been seen."""
        if not (envelope := self._post.unwrap(topic, data)):
            self._doubt_key(topic)
            return
        label, cycle, session, body = envelope
        if session != self._post.session:
            if topic == self._post.field:
                self._meet(envelope)
        elif topic in self._peers:
            if label in _DEADLINES and cycle > self._latest.get((label, self._peers[topic]), (-1,))[0]:
                self._latest[label, self._peers[topic]] = cycle, body
                self._advance()
        elif label == Label.BEAT and cycle > self._beat and (beat := unpack_beat(body)):
            self._beat = cycle
            self._begin(cycle, beat)
        elif label == Label.ROLL_CALL:
            self._bus.buses[network].send(*self._to_field(Label.PRESENT, cycle), spare=True)
        elif label == Label.EXPECT and cycle == self._cycle and body:
            self._expected &= body[0]
            self._advance()
        elif label == Label.END:
            self._ended.set()

    def _doubt_key(self, topic: str) -> None:
        """With a wrong key it would otherwise wait for ever, and say nothing."""
        if topic == self._post.field and not any(self._post.session):
            self._unreadable += 1
            if self._unreadable == _DOUBT_AFTER:
                _log.warning(f"the field's messages fail their check. Give this channel the same {KEY} as the field")

    def _meet(self, envelope: Envelope) -> None:
        """A field that it does not know: its first, one that was started again, or a recording."""
        if envelope.label == Label.WELCOME and envelope.body == self._nonce:
            while self._phase:
                self._give_up()
            self._post.session, self._nonce = envelope.session, secrets.token_bytes(NONCE_BYTES)
            self._rig, self._latest, self._beat = self._new_rig(), {}, -1
        elif envelope.label in (Label.BEAT, Label.ROLL_CALL):
            self._bus.send(*self._to_field(Label.HELLO, 0, self._nonce), spare=True)

    def _to_field(self, label: Label, cycle: int, body: bytes = b"") -> tuple[str, bytes]:
        return self._post.wrap(self._post.to_field[self._node], label, cycle, body)

    def _begin(self, cycle: int, beat: Beat) -> None:
        while self._phase:
            self._give_up()
        # A process that was started by hand cannot be killed from afar, so it plays dead.
        if beat.orders.struck(*SILENCING) >> self._node & 1 or len(beat.orders.starts) <= self._node:
            return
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
        if self._phase and not self._timer:
            self._timer = self._loop.call_at(self._began + _DEADLINES[self._phase] * self._budget_s, self._on_deadline)

    def _missing(self, phase: Label) -> list[int]:
        return [peer for peer in EACH[self._expected] if self._latest.get((phase, peer), (-1,))[0] < self._cycle]

    def _on_deadline(self) -> None:
        self._give_up()
        self._advance()

    def _give_up(self) -> None:
        assert self._phase
        missing = [NAMES[peer] for peer in self._missing(self._phase)]
        _log.info("deadline passed", cycle=self._cycle, phase=self._phase.name.lower(), missing=missing)
        self._end_phase(self._phase)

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
