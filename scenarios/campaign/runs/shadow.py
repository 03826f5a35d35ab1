"""Fault-free logic, run beside a faulty station on the same history, to see what it would have withheld."""

from functools import lru_cache, reduce
from operator import and_, or_

from channels.vital.architecture import SYSTEMS, Architecture
from channels.vital.inputs.circuit import checked
from channels.wire.nodes import EACH
from interlock.logic.image import ImageMap
from interlock.logic.program import Program
from scenarios.faults.fault import Fault
from scenarios.faults.input_paths import input_paths
from scenarios.faults.rig import remembering
from scenarios.virtual.coasting import Timers


class Shadow:
    def __init__(self, program: Program, architecture: Architecture, *, warm: bool, shortcuts: bool) -> None:
        self._where, self._shortcuts, self._lags = program.map, shortcuts, bool(architecture.lag)
        self._step = remembering(program.step) if shortcuts else program.step
        self._before = self._earlier = self._image = program.warm if warm else program.cold
        self.relays = self._image[: self._where.relay_bytes]
        self.outputs = int.from_bytes(self._image[self._where.outputs])
        self._waiting: bytes | None = None
        self._inputs, self._unchanged = b"", 0
        self._timers: Timers | None = None
        self._owed = 0

    @property
    def image(self) -> bytes:
        return self._timers.moved_on(self._image, self._owed) if self._timers else self._image

    def follow(self, reading: bytes) -> None:
        inputs: bytes | None = reading
        if self._lags:
            inputs, self._waiting = self._waiting, reading
        if inputs is None:
            return
        if self._timers and inputs == self._inputs and self._owed + 1 < self._timers.cycles_left:
            self._owed += 1
            return
        self._earlier, self._before = self._before, self.image
        self._image, where = self._step(self._before, inputs), self._where
        relays = self._image[: where.relay_bytes]
        self._unchanged = self._unchanged + 1 if relays == self.relays and not self._owed else 0
        self.relays, self.outputs, self._inputs = relays, int.from_bytes(self._image[where.outputs]), inputs
        self._timers = Timers(where, self._earlier, self._image) if self._unchanged > 2 and self._shortcuts else None
        self._owed = 0


@lru_cache(maxsize=64)
def history(
    reading: bytes, faults: tuple[Fault, ...], cycle: int, members: int, architecture: Architecture, where: ImageMap
) -> bytes:
    """The true inputs, less those that a faulty path has made the station take for 0.

    A 0 is always a rightful input, so what follows from one is no danger. Only the cycle's parity matters.
    """
    size = len(reading)
    paths = input_paths(reading, architecture.size, faults, cycle, where)
    read = {node: int.from_bytes(checked(paths[node], architecture, size)[:size]) for node in EACH[members]}
    if len(read) == 3:
        a, b, c = read.values()
        taken = a & b | c & (a | b)
    else:
        groups = [EACH[each & members] for each in (SYSTEMS if architecture.dual else [members])]
        taken = reduce(or_, (reduce(and_, map(read.__getitem__, group)) for group in groups if group), 0)
    return (int.from_bytes(reading) & taken).to_bytes(size)
