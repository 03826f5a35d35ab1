"""One processor. A cycle is four calls: `read`, `compute`, `snapshot` and `judge`."""

from collections.abc import Iterable
from functools import reduce

from channels.vital.architecture import Architecture
from channels.vital.comparator import Comparator, Snapshots
from channels.vital.input_vote import InputVote, both
from channels.vital.modes import NEXT_MODE, Cue, Mode
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, VERDICT, Arrival, Endpoint
from channels.wire.nodes import EACH
from channels.wire.payloads import NO_EPOCH, SCAN_HEAD, SNAPSHOT_HEAD, TOLERATED, WINDOW, Sizes, Verdict
from interlock.logic.program import Program

_COMPUTING = (Mode.RUNNING, Mode.JOINING)


def identity(run: str, program: Program, architecture: Architecture) -> bytes:
    """What every frame's CRC covers besides the frame, so that one from elsewhere fails it."""
    return f"{run}/{architecture.name}/".encode() + program.checksum


class Channel:
    def __init__(self, node: int, architecture: Architecture, program: Program, run: str, cycle: int) -> None:
        self.node = node
        self.mode = Mode.STARTING
        self.logic = program.step
        self.images: dict[int, bytes] = {}  # the last few, by cycle; empty until there is a state
        self.image_cycle = self._cycle = cycle
        self._program = program
        self._size = architecture.size
        self._sizes = Sizes(program.map, architecture.size)
        # The first cycle differs at each start-up, so it serves as the start-up number.
        self._endpoint = Endpoint(node, identity(run, program, architecture), boot=cycle + 1)
        self._vote = InputVote(node, architecture.size, self._sizes)
        self._comparator = Comparator(architecture.size, cycle)
        self._epoch = NO_EPOCH
        self._members = self._heard = 0

    def read(self, cycle: int, arrivals: Iterable[Arrival]) -> bytes | None:
        """Takes the scan, and returns the inputs frame for the peers."""
        self._cycle, size = cycle, self._sizes.window
        for link, data in arrivals:
            if scan := self._endpoint.open(link, data, SCAN, cycle, self._sizes.scan):
                start = SCAN_HEAD.size + self.node * size
                self._vote.keep(self.node, scan[start : start + size])
                epoch, warm = SCAN_HEAD.unpack_from(scan)
                if epoch != self._epoch:
                    self._start(epoch, warm)
                self._follow_members()
        if self.mode not in _COMPUTING:
            return None
        return self._endpoint.seal(INPUTS, cycle, self._vote.windows[self.node])

    def compute(self, arrivals: Iterable[Arrival]) -> None:
        """Takes the peers' inputs, and runs the logic as far as they allow."""
        self._heard = 0
        for link, data in arrivals:
            if window := self._endpoint.open(link, data, INPUTS, self._cycle, self._sizes.window):
                self._vote.keep(link, window)
                self._heard |= 1 << link
        if self.mode in _COMPUTING:
            self._follow_members()
            self._catch_up()

    def snapshot(self) -> bytes | None:
        if self.mode not in _COMPUTING or not self.images:
            return None
        head = SNAPSHOT_HEAD.pack(self._epoch, self.image_cycle)
        payload = b"".join([head, self.images[self.image_cycle], *self._vote.windows])
        return self._endpoint.seal(SNAPSHOT, self._cycle, payload)

    def judge(self, arrivals: Iterable[Arrival]) -> bytes:
        """Takes the peers' snapshots, and returns the verdict frame for the field."""
        snapshots = self._take_snapshots(arrivals)
        if self.mode in _COMPUTING:
            opinions = self._compare(snapshots)
        else:
            # The verdict in which it gave up may have been lost, so it says why until it is no longer counted.
            opinions = (0, self._comparator.differs if self._members >> self.node & 1 else 0, 0, 0, 0)
        image = self.images.get(self.image_cycle, self._program.cold)
        outputs = self._outputs(image) if self.mode is Mode.RUNNING else bytes(self._program.map.output_bytes)
        bad, lost = self._endpoint.take_troubles()
        for node in snapshots:
            lost |= 1 << node & ~self._heard & ~bad
        verdict = Verdict(self._epoch, self.image_cycle, self.mode, *opinions, bad, lost, outputs, image)
        return self._endpoint.seal(VERDICT, self._cycle, verdict.pack())

    def _on(self, cue: Cue) -> None:
        self.mode = NEXT_MODE.get((self.mode, cue), self.mode)
        if self.mode is Mode.STARTING:
            self.images = {}

    def _start(self, epoch: int, warm: bool) -> None:
        self._epoch = epoch
        self._comparator = Comparator(self._size, self._cycle)
        if self._cycle - epoch <= TOLERATED and (self._vote.members(self._cycle) or 0) >> self.node & 1:
            self._on(Cue.STATION_STARTS)
            self.image_cycle = epoch - 1
            self.images = {epoch - 1: self._program.warm if warm else self._program.cold}
        else:
            self._on(Cue.START_MISSED)

    def _follow_members(self) -> None:
        members = self._vote.members(self._cycle)
        if members is None or (members == self._members and self.mode is Mode.RUNNING):
            return
        self._members = members
        self._on(Cue.COUNTED if members >> self.node & 1 else Cue.LEFT_OUT if members else Cue.STATION_STOPPED)

    def _catch_up(self) -> None:
        images = self.images
        while images and self.image_cycle < self._cycle and (inputs := self._vote.agreed(self.image_cycle + 1)):
            images[self.image_cycle + 1] = self.logic(images[self.image_cycle], inputs)
            images.pop(self.image_cycle - WINDOW, None)
            self.image_cycle += 1

    def _take_snapshots(self, arrivals: Iterable[Arrival]) -> Snapshots:
        snapshots = {}
        sizes, waiting = self._sizes, self.mode in _COMPUTING and self.image_cycle < self._cycle
        for link, data in arrivals:
            if payload := self._endpoint.open(link, data, SNAPSHOT, self._cycle, sizes.snapshot):
                epoch, image_cycle = SNAPSHOT_HEAD.unpack_from(payload)
                if epoch == self._epoch:
                    snapshots[link] = image_cycle, payload[SNAPSHOT_HEAD.size : sizes.image_end]
                for node in range(self._size if waiting else 0):
                    start = sizes.image_end + node * sizes.window
                    self._vote.keep(node, payload[start : start + sizes.window])
        if waiting:
            self._follow_members()
            self._catch_up()
        return snapshots

    def _compare(self, snapshots: Snapshots) -> tuple[int, int, int, int, int]:
        cycle, comparator = self._cycle, self._comparator
        peers = self._members & ~(1 << self.node)
        comparator.compare(cycle, peers, snapshots, self.images)
        misreads = 0
        if not self.images:
            self._copy_state([snapshots.get(node) for node in EACH[peers]])
        elif peers and comparator.differs == peers:
            self._on(Cue.OUTVOTED)
        elif cycle - self.image_cycle > TOLERATED:
            self._on(Cue.LOST_STEP)
        elif self.image_cycle == cycle:
            agreed = self.images[cycle][self._program.map.inputs]
            misreads = self._vote.misreaders(cycle, self._members, self._heard, agreed)
        return comparator.agrees, comparator.differs, comparator.silent, comparator.behind, misreads

    def _copy_state(self, theirs: list[tuple[int, bytes] | None]) -> None:
        """Only a state on which every running channel agrees is copied."""
        if theirs and theirs[0] and theirs.count(theirs[0]) == len(theirs):
            self.image_cycle, image = theirs[0]
            self.images = {self.image_cycle: image}

    def _outputs(self, image: bytes) -> bytes:
        """While it waits for inputs, a channel tries the readings that it has. They can only turn outputs off."""
        outputs = image[self._program.map.outputs]
        for cycle in range(self.image_cycle + 1, self._cycle + 1):
            if known := self._vote.readings(cycle, self._members):
                image = self.logic(image, reduce(both, known.values()))
                outputs = both(outputs, image[self._program.map.outputs])
        return outputs
