"""A channel in its test rig, which carries out the faults ordered for it. Both drivers step channels through it."""

from collections.abc import Sequence
from functools import lru_cache

from channels.vital.architecture import Architecture
from channels.vital.build import new_channel
from channels.vital.processor.channel import Channel
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, Arrival, Seal
from channels.wire.nodes import FIELD
from interlock.logic.codegen import Step
from interlock.logic.program import Program
from scenarios.faults.equations import logic_under
from scenarios.faults.fault import Fault, Orders
from scenarios.faults.links import Links

_REMEMBERED = 1024
"""Steps. The runs of a campaign repeat most of each other's."""


class Rig:
    """Each method takes what was sent to the channel, and returns what it sends next."""

    channel: Channel
    links: Links

    def __init__(
        self, node: int, architecture: Architecture, program: Program, seal: Seal, *, shares: bool = False
    ) -> None:
        """Rigs in one process may share the result of a step that they all have to make alike."""
        self._shares = shares
        self.node = node
        self._architecture, self._program, self._seal = architecture, program, seal
        self._cycle_ms = program.circuit.cycle_ms
        self._orders = Orders(0, (), ())
        self._cycle = 0
        self._start: int | None = None
        self._clock_ms, self._pace = 0.0, 1.0
        self._skips = False
        self._flips: list[Fault] = []
        self._flipped: set[int] = set()

    def on_scan(self, cycle: int, beat: int, orders: Orders, scan: bytes) -> bytes | None:
        """Frames are numbered by the beat, which is the cycle unless some have been passed over."""
        self._clock_ms += (cycle - self._cycle) * self._cycle_ms * self._pace
        self._cycle = cycle
        if orders is not self._orders:
            self._obey(orders, beat)
        return self.channel.read(beat, (cycle, self._clock_ms), self.links.deliver(cycle, SCAN, [(FIELD, scan)]))

    def on_inputs(self, sent: Sequence[Arrival]) -> bytes | None:
        arrived = self.links.deliver(self._cycle, INPUTS, sent)
        if not self._skips:
            self.channel.compute(arrived)
        if self._flips:
            self._flip()
        return self.channel.snapshot()

    def on_snapshots(self, sent: Sequence[Arrival]) -> bytes:
        verdict = self.channel.judge(self.links.deliver(self._cycle, SNAPSHOT, sent))
        # A joining channel has had no state to flip until now.
        if self._flips:
            self._flip()
        return verdict

    def _flip(self) -> None:
        while self._flips and self.channel.images:
            fault = self._flips.pop()
            self._flipped.add(fault.number)
            self.channel.upset(fault.relay)

    def _obey(self, orders: Orders, beat: int) -> None:
        self._orders, architecture, program = orders, self._architecture, self._program
        if orders.starts[self.node] != self._start:
            self._start = orders.starts[self.node]
            self.channel = new_channel(self.node, architecture, program, self._seal, beat)
            self.links = Links(self.node, architecture.size, self._seal, architecture.sizes(program), program.map)
        self.links.seed, self.links.faults = orders.seed, [fault for fault in orders.faults if fault.has("on frames")]
        own = [fault for fault in orders.faults if fault.channels >> self.node & 1]
        self._flipped &= {fault.number for fault in own}
        self._flips = [fault for fault in own if fault.kind == "bit-flip" and fault.number not in self._flipped]
        self._skips = any(fault.kind == "skip-step" for fault in own)
        self._pace = next((fault.factor for fault in reversed(own) if fault.kind == "clock-drift"), 1.0)
        stuck = {fault.relay: fault.value or 0 for fault in own if fault.kind == "stuck-bit"}
        self.channel.load(logic_under(program, orders.faults, 1 << self.node), stuck)
        if self._shares and not stuck:
            self.channel.step = remembering(self.channel.step)


@lru_cache(maxsize=8)
def remembering(step: Step) -> Step:
    return lru_cache(maxsize=_REMEMBERED)(step)
