"""A channel of 2x2oo2. It compares with its partner, and while the other system is master it must match that too."""

from channels.vital.architecture import SYSTEMS, Architecture, system_of
from channels.vital.inputs.cross_read import cross_read
from channels.vital.processor.channel import Channel, Opinions
from channels.vital.processor.comparator import Snapshots
from channels.vital.processor.modes import Cue, Mode
from channels.wire.frame import Seal
from channels.wire.nodes import EACH
from channels.wire.payloads import CHANGEOVER, TOLERATED, Diagnosis
from interlock.logic.program import Program


class PairedChannel(Channel):
    def __init__(self, node: int, architecture: Architecture, program: Program, seal: Seal, cycle: int) -> None:
        super().__init__(node, architecture, program, seal, cycle)
        self._own = system_of(node)
        self._other, self._partner = architecture.everyone & ~self._own, node ^ 1
        self._across = self._new_comparator()
        self._partner_boot: int | None = None
        self._link_lost = False

    def _begin(self, epoch: int, warm: bool) -> None:
        """The first inputs are used a cycle later."""
        image = (self._program.warm if warm else self._program.cold) + bytes(2 * self._sizes.reading)
        self.image_cycle, self.images = epoch, {epoch: image}

    def _start(self, epoch: int, warm: bool) -> None:
        super()._start(epoch, warm)
        self._across, self._link_lost = self._new_comparator(), False

    def _next_image(self, image: bytes, cycle: int) -> bytes | None:
        where = self._program.map
        read = cross_read(
            self._vote.readings(cycle - 1, self._vote.members(cycle)), image[where.inputs], image[where.size :]
        )
        return read and self._step(image, read[0]) + read[1]

    def _lacks_readings(self) -> bool:
        return bool(self._peers & ~self._heard) or len(self._vote.readings(self._cycle, 1 << self.node)) == 0

    def _compare(self, snapshots: Snapshots) -> Opinions:
        cycle, pair, across = self._cycle, self._comparator, self._across
        partner, others = 1 << self._partner, self._members & self._other
        # A joining channel may well be alone in its pair.
        pair.compare(cycle, partner & self._members, snapshots, self.images)
        across.differs = 0
        across.compare(cycle, others, snapshots, self.images)
        self._partner_boot = self._endpoint.boots.get(self._partner)
        master = self._master()
        inputs = 0, 0, 0
        if pair.differs or (self.mode is Mode.JOINING and others and across.differs == others):
            self._on(Cue.OUTVOTED)
        elif master == self._other and (self._link_lost or across.differs == master):
            self._on(Cue.NOT_CONFIRMED)
        elif not self.images:
            self._copy_state([snapshots.get(node) for node in EACH[others]])
        elif cycle - self.image_cycle > TOLERATED:
            self._on(Cue.LOST_STEP)
        elif self.image_cycle == cycle and cycle > self._epoch:
            used = self.images[cycle][self._program.map.inputs]
            inputs = self._vote.judge(cycle - 1, self._members, self._heard & partner, used)
        # It waits one cycle more, for the health relay to tell a dead master from a broken link.
        self._link_lost = bool(others) and across.silent == others and self.mode is not Mode.STANDBY
        masks = (pair.differs | across.differs), pair.silent | across.silent, pair.behind
        return pair.agrees & ~across.differs, *masks, *inputs

    def _master(self) -> int:
        """The system that the changeover relay names, unless its health relay is down."""
        named = SYSTEMS[bool(self._roll[1] & CHANGEOVER)] if self._roll else 0
        stuck = bool(named and self._members) and self._members & named != named
        self._diagnosis = Diagnosis.CHANGEOVER if stuck and self.mode is Mode.RUNNING else Diagnosis.NONE
        return self._architecture.everyone & ~named if stuck else named

    def _idle(self, snapshots: Snapshots) -> Opinions:
        restarted = self._heard >> self._partner & 1 and self._endpoint.boots[self._partner] != self._partner_boot
        if self.mode is Mode.CUT_OUT and restarted and not self._members & self._own:
            self._self_test.restart()
            self._on(Cue.PARTNER_RESTARTED)
        masters = [snapshots.get(node) for node in EACH[self._members]]
        if self.mode is Mode.STANDBY and self._members == self._other and self._copy_state(masters):
            self._across = self._new_comparator()
            self._on(Cue.LINK_RETURNED)
        if self.mode is Mode.STARTING:
            self._across, self._link_lost = self._new_comparator(), False
        return super()._idle(snapshots)
