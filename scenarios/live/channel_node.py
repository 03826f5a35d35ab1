"""One channel's process: it takes its rig through each cycle's phases as envelopes arrive or deadlines pass."""

import asyncio

import structlog

from channels.mqtt.address import Address
from channels.mqtt.bus import Bus
from channels.vital.architecture import Architecture
from channels.wire.nodes import EACH, NAMES
from interlock.logic.program import Program
from scenarios.faults.fault import SILENCING
from scenarios.faults.rig import Rig
from scenarios.live.envelope import Beat, Label, Topics, unpack_beat, unwrap, wrap

_DEADLINES = {Label.INPUTS: 0.3, Label.SNAPSHOT: 0.6}
"""The share of a cycle's budget after which a phase stops waiting for peers."""

_log = structlog.get_logger()


class ChannelNode:
    def __init__(self, node: int, architecture: Architecture, program: Program, run: str, broker: Address) -> None:
        self._node = node
        self._rig = Rig(node, architecture, program, run)
        self._topics = Topics(run, architecture.size)
        self._peers = {topic: peer for peer, topic in enumerate(self._topics.to_peers) if peer != node}
        self._bus = Bus(broker, [self._topics.field, *self._peers], self._on_message)
        self._latest: dict[tuple[int, int], tuple[int, bytes]] = {}  # by label and peer; may be a cycle ahead
        self._phase: Label | None = None  # what is being waited for
        self._cycle = self._expected = 0
        self._began = self._budget_s = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._ended = asyncio.Event()

    async def serve(self, *, patient: bool) -> None:
        """Until the field ends the run."""
        self._loop = asyncio.get_running_loop()
        async with self._bus.open(patient=patient):
            await self._ended.wait()

    def _on_message(self, topic: str, data: bytes) -> None:
        label, cycle, body = unwrap(data)
        if topic in self._peers:
            if label in _DEADLINES:
                self._latest[label, self._peers[topic]] = cycle, body
                self._advance()
        elif label == Label.BEAT and (beat := unpack_beat(body)):
            self._begin(cycle, beat)
        elif label == Label.ROLL_CALL:
            self._bus.send(self._topics.to_field[self._node], wrap(Label.PRESENT, cycle))
        elif label == Label.EXPECT and body:
            self._expected &= body[0]
            self._advance()
        elif label == Label.END:
            self._ended.set()

    def _begin(self, cycle: int, beat: Beat) -> None:
        while self._phase:
            self._give_up()
        # A process that was started by hand cannot be killed from afar, so it plays dead.
        if beat.orders.struck(*SILENCING) >> self._node & 1 or len(beat.orders.starts) <= self._node:
            return
        self._cycle, self._expected = cycle, beat.expected & ~(1 << self._node)
        self._began, self._budget_s = self._loop.time(), beat.budget_s
        self._send_to_peers(Label.INPUTS, self._rig.on_scan(cycle, beat.orders, beat.scan))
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
            verdict = wrap(Label.VERDICT, self._cycle, self._rig.on_snapshots(sent))
            self._bus.send(self._topics.to_field[self._node], verdict)

    def _send_to_peers(self, phase: Label, frame: bytes | None) -> None:
        self._phase = phase
        if self._peers:
            self._bus.send(self._topics.to_peers[self._node], wrap(phase, self._cycle, frame))
