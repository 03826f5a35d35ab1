"""A channel in its test rig, which carries out the faults ordered for it. Both drivers step channels through it."""

from collections.abc import Sequence

from channels.vital.architecture import Architecture
from channels.vital.channel import Channel
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, Arrival
from channels.wire.nodes import FIELD
from interlock.logic.program import Program
from scenarios.faults.fault import Fault, Orders
from scenarios.faults.links import deliver


class Rig:
    """Each method takes what was sent to the channel, and returns what it sends next."""

    channel: Channel

    def __init__(self, node: int, architecture: Architecture, program: Program, run: str) -> None:
        self.node = node
        self._architecture, self._program, self._run = architecture, program, run
        self._orders = Orders(0, (), ())
        self._cycle = 0
        self._start: int | None = None
        self._stuck: dict[str, int] = {}
        self._link_faults: list[Fault] = []
        self._flips: list[Fault] = []
        self._flipped: set[int] = set()

    def on_scan(self, cycle: int, orders: Orders, scan: bytes) -> bytes | None:
        self._cycle = cycle
        if orders is not self._orders:
            self._obey(orders)
        return self.channel.read(cycle, self._deliver(SCAN, [(FIELD, scan)]))

    def on_inputs(self, sent: Sequence[Arrival]) -> bytes | None:
        self.channel.compute(self._deliver(INPUTS, sent))
        self._flip()
        return self.channel.snapshot()

    def on_snapshots(self, sent: Sequence[Arrival]) -> bytes:
        verdict = self.channel.judge(self._deliver(SNAPSHOT, sent))
        # A joining channel has had no state to flip until now.
        self._flip()
        return verdict

    def _flip(self) -> None:
        images, cycle = self.channel.images, self.channel.image_cycle
        while self._flips and images:
            fault = self._flips.pop()
            self._flipped.add(fault.number)
            images[cycle] = self._program.map.flip(images[cycle], fault.relay)

    def _obey(self, orders: Orders) -> None:
        self._orders = orders
        if orders.starts[self.node] != self._start:
            self._start, self._stuck = orders.starts[self.node], {}
            self.channel = Channel(self.node, self._architecture, self._program, self._run, self._cycle)
        own = [fault for fault in orders.faults if fault.channels >> self.node & 1]
        self._flips = [fault for fault in own if fault.kind == "bit-flip" and fault.number not in self._flipped]
        self._link_faults = [fault for fault in orders.faults if fault.group == "link"]
        stuck = {fault.relay: fault.value for fault in own if fault.kind == "stuck-bit"}
        if stuck != self._stuck:
            self._stuck, self.channel.logic = stuck, self._program.with_stuck(stuck)

    def _deliver(self, kind: int, sent: Sequence[Arrival]) -> Sequence[Arrival]:
        return deliver(self._link_faults, self._orders.seed, self._cycle, kind, self.node, sent)
