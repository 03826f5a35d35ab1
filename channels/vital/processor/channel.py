"""One processor. A cycle is four calls: `read`, `compute`, `snapshot` and `judge`."""

from collections.abc import Mapping, Sequence

from channels.vital.architecture import Architecture
from channels.vital.bits import both
from channels.vital.inputs.vote import InputVote
from channels.vital.processor import self_test
from channels.vital.processor.comparator import Comparator, Snapshots
from channels.vital.processor.modes import NEXT_MODE, Cue, Mode
from channels.vital.processor.self_test import Memory, SelfTest
from channels.wire.endpoint import Endpoint
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, VERDICT, Arrival, Seal
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import NO_EPOCH, SCAN_HEAD, SNAPSHOT_HEAD, TOLERATED, WINDOW, Diagnosis
from interlock.logic.program import Logic, Program

COMPUTING = (Mode.RUNNING, Mode.JOINING)

Opinions = tuple[int, int, int, int, int, int, int]
"""A verdict's masks, from `agrees` to `bad_inputs`."""


class Channel:
    def __init__(self, node: int, architecture: Architecture, program: Program, seal: Seal, cycle: int) -> None:
        self.node = node
        self.mode = Mode.STARTING
        self.images: dict[int, bytes] = {}  # the last few, by cycle; empty until there is a state
        self.image_cycle = self._cycle = cycle
        self._architecture, self._program = architecture, program
        self._logic, self.step = program.logic, program.step
        self._sizes = architecture.sizes(program)
        self._memory = Memory(8 * program.map.relay_bytes)
        self.self_test = SelfTest(program.circuit.cycle_ms, self._memory)
        # The first cycle differs at each start-up, so it serves as the start-up number.
        self.endpoint = Endpoint(node, seal, boot=cycle + 1)
        self._vote = InputVote(node, architecture.size, self._sizes)
        self._comparator = self._new_comparator()
        self._epoch, self._roll = NO_EPOCH, b""
        self._members = self._peers = self._heard = 0
        self._clock = 0, 0.0
        self._diagnosis, self._diagnosed = Diagnosis.NONE, 0

    def load(self, logic: Logic, stuck: Mapping[str, int]) -> None:
        """What its program store and its memory are really like from now on."""
        self._logic, self.step = logic, logic.with_stuck(stuck)
        self._memory.stuck = {self._program.map.bits[relay]: value for relay, value in stuck.items()}

    def upset(self, relay: str) -> None:
        self.images[self.image_cycle] = self._program.map.flip(self.images[self.image_cycle], relay)

    def read(self, cycle: int, clock: tuple[int, float], arrivals: Sequence[Arrival]) -> bytes | None:
        """Takes the scan, and its own clock in cycles and in milliseconds. Returns the inputs frame for the peers."""
        self._cycle, self._clock, self.self_test.steps = cycle, clock, self_test.READ
        for scan in self.endpoint.receive(arrivals, SCAN, cycle, self._sizes.scan, 1 << FIELD).values():
            start = SCAN_HEAD.size + self.node * self._sizes.window
            self._vote.keep(self.node, scan[start : start + self._sizes.window])
            epoch, warm = SCAN_HEAD.unpack_from(scan)
            if epoch != self._epoch:
                self._start(epoch, warm)
            self._follow_roll()
        if self.mode in (Mode.STARTING, Mode.CUT_OUT):
            return None
        return self.endpoint.seal(INPUTS, cycle, self._vote.windows[self.node])

    def compute(self, arrivals: Sequence[Arrival]) -> None:
        """Takes the peers' inputs, and runs the logic as far as they allow."""
        self.self_test.steps = self.self_test.steps * 8 + self_test.COMPUTE
        self._heard, computing = 0, self.mode in COMPUTING
        due = self._peers if computing else 0
        for link, window in self.endpoint.receive(arrivals, INPUTS, self._cycle, self._sizes.window, due).items():
            self._vote.keep(link, window)
            self._heard |= 1 << link
        if computing:
            self._follow_roll()
            self._catch_up()

    def snapshot(self) -> bytes | None:
        self.self_test.steps = self.self_test.steps * 8 + self_test.SNAPSHOT
        if self.mode not in COMPUTING or not self.images:
            return None
        head = SNAPSHOT_HEAD.pack(self._epoch, self.image_cycle)
        payload = b"".join([head, self.images[self.image_cycle], *self._vote.windows])
        return self.endpoint.seal(SNAPSHOT, self._cycle, payload)

    def judge(self, arrivals: Sequence[Arrival]) -> bytes:
        """Takes the peers' snapshots, and returns the verdict frame for the field."""
        self.self_test.steps = self.self_test.steps * 8 + self_test.JUDGE
        snapshots = self._take_snapshots(arrivals)
        if self.mode in COMPUTING:
            opinions = self._compare(snapshots)
            if self._architecture.protected:
                self._diagnose()
        else:
            opinions = self._idle(snapshots)
        image = self.images.get(self.image_cycle, self._program.cold)
        outputs = self._outputs(image) if self.mode is Mode.RUNNING else b""
        bad, lost = self.endpoint.take_troubles()
        for node in snapshots:
            lost |= 1 << node & ~self._heard & ~bad
        about_itself = self._diagnosis, self._diagnosed, self._check_words(), self.endpoint.counts
        head = self._epoch, self.image_cycle, self.mode
        verdict = self._sizes.verdict.pack(*head, *opinions, bad, lost, *about_itself, outputs, image)
        return self.endpoint.seal(VERDICT, self._cycle, verdict)

    def _on(self, cue: Cue) -> None:
        self.mode = NEXT_MODE.get((self.mode, cue), self.mode)
        if self.mode in (Mode.STARTING, Mode.STANDBY):
            self.images = {}

    def _new_comparator(self) -> Comparator:
        part = self._program.map.outputs if self._architecture.compare == "outputs" else slice(None)
        return Comparator(self._architecture.size, self._cycle, part)

    def _start(self, epoch: int, warm: bool) -> None:
        self._epoch, self._comparator, self._diagnosis = epoch, self._new_comparator(), Diagnosis.NONE
        self.self_test.restart()
        if self._cycle - epoch <= TOLERATED and self._vote.members(self._cycle) >> self.node & 1:
            self._on(Cue.STATION_STARTS)
            self._begin(epoch, warm)
        else:
            self._on(Cue.START_MISSED)

    def _begin(self, epoch: int, warm: bool) -> None:
        self.image_cycle = epoch - 1
        self.images = {epoch - 1: self._program.warm if warm else self._program.cold}

    def _follow_roll(self) -> None:
        roll = self._vote.roll(self._cycle)
        if roll is None or (roll == self._roll and self.mode is Mode.RUNNING):
            return
        self._roll, self._members, self._peers = roll, roll[0], roll[0] & ~(1 << self.node)
        if self._members >> self.node & 1:
            self._on(Cue.COUNTED)
        elif not self._members:
            self._on(Cue.STATION_STOPPED)
        else:
            self._on(Cue.PARTNER_STANDS_BY if self.mode is Mode.RUNNING and roll[1] >> self.node & 1 else Cue.LEFT_OUT)

    def _catch_up(self) -> None:
        images = self.images
        while images and self.image_cycle < self._cycle:
            if not (image := self._next_image(images[self.image_cycle], self.image_cycle + 1)):
                return
            images[self.image_cycle + 1] = image
            images.pop(self.image_cycle - WINDOW, None)
            self.image_cycle += 1

    def _next_image(self, image: bytes, cycle: int) -> bytes | None:
        inputs = self._vote.agreed(cycle)
        return inputs and self.step(image, inputs)

    def _take_snapshots(self, arrivals: Sequence[Arrival]) -> Snapshots:
        snapshots = {}
        sizes, computing = self._sizes, self.mode in COMPUTING
        waiting, due = computing and self.image_cycle < self._cycle, self._peers if computing else 0
        for link, payload in self.endpoint.receive(arrivals, SNAPSHOT, self._cycle, sizes.snapshot, due).items():
            epoch, image_cycle = SNAPSHOT_HEAD.unpack_from(payload)
            if epoch == self._epoch:
                snapshots[link] = image_cycle, payload[SNAPSHOT_HEAD.size : sizes.image_end]
            for node in range(self._architecture.size if waiting or self._lacks_readings() else 0):
                start = sizes.image_end + node * sizes.window
                self._vote.keep(node, payload[start : start + sizes.window])
        if waiting:
            self._follow_roll()
            self._catch_up()
        return snapshots

    def _lacks_readings(self) -> bool:
        """Whether it wants readings passed on although it is not waiting."""
        return False

    def _compare(self, snapshots: Snapshots) -> Opinions:
        cycle, comparator, peers = self._cycle, self._comparator, self._peers
        comparator.compare(cycle, peers, snapshots, self.images)
        inputs = 0, 0, 0
        if not self.images:
            self._copy_state([snapshots.get(node) for node in EACH[peers]])
        elif peers and comparator.differs == peers:
            self._on(Cue.OUTVOTED)
        elif cycle - self.image_cycle > TOLERATED:
            self._on(Cue.LOST_STEP)
        elif self.image_cycle == cycle and self._architecture.protected:
            inputs = self._vote.judge(cycle, self._members, self._heard, self._vote.agreed(cycle) or b"")
        return comparator.agrees, comparator.differs, comparator.silent, comparator.behind, *inputs

    def _idle(self, snapshots: Snapshots) -> Opinions:
        """The verdict in which it gave up may have been lost, so it says why until it is no longer counted."""
        if not self._members >> self.node & 1:
            self._comparator.differs, self._diagnosis = 0, Diagnosis.NONE
        return 0, self._comparator.differs, 0, 0, 0, 0, 0

    def _diagnose(self) -> None:
        if found := self.self_test.run(*self._clock, self._logic):
            self._fail(found, self.self_test.relay)

    def _fail(self, diagnosis: Diagnosis, relay: int) -> None:
        self._diagnosis, self._diagnosed = diagnosis, relay
        self._on(Cue.FAILED_ITS_TEST)

    def _check_words(self) -> int:
        return 0

    def _copy_state(self, theirs: list[tuple[int, bytes] | None]) -> bool:
        """Only a state on which every running channel agrees is copied."""
        received = set(filter(None, theirs))
        # Snapshots of different cycles only show that one channel is waiting.
        conflict = len(received) > len({image_cycle for image_cycle, _ in received})
        self._diagnosis = Diagnosis.NO_STATE if conflict else Diagnosis.NONE
        if theirs and theirs[0] and theirs.count(theirs[0]) == len(theirs):
            self.image_cycle, image = theirs[0]
            self.images = {self.image_cycle: image}
        return bool(self.images)

    def _outputs(self, image: bytes) -> bytes:
        """While it waits for inputs, a channel tries the readings that it has. They can only turn outputs off."""
        outputs = image[self._program.map.outputs]
        for cycle in range(self.image_cycle + 1, self._cycle + 1):
            if known := self._vote.at_worst(cycle - self._architecture.lag, self._members):
                image = self.step(image, known)
                outputs = both(outputs, image[self._program.map.outputs])
        return outputs
