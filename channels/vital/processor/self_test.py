"""What a processor checks about itself in the background."""

import zlib
from collections.abc import Mapping
from typing import Final

from channels.wire.payloads import Diagnosis
from interlock.logic.program import Logic

DATA_PASS_MS: Final = 2000
MEMORY_PASS_MS: Final = 5000
CLOCK_PASS_MS: Final = 1000
CLOCK_TOLERANCE: Final = 0.02
READ, COMPUTE, SNAPSHOT, JUDGE = range(1, 5)
_IN_ORDER: Final = ((READ * 8 + COMPUTE) * 8 + SNAPSHOT) * 8 + JUDGE


def _period(ms: int, cycle_ms: int) -> int:
    """In whole cycles. It is rounded down, so that a test is never slower than its stated time."""
    return max(ms // cycle_ms, 1)


class Memory:
    """The cells that hold the relays."""

    def __init__(self, cells: int) -> None:
        self.stuck: Mapping[int, int] = {}
        self._cells = cells

    def write_and_read(self, value: int) -> bytes:
        cells = bytearray([value]) * self._cells
        for cell, level in self.stuck.items():
            cells[cell] = level
        return bytes(cells)


class SelfTest:
    def __init__(self, cycle_ms: int, memory: Memory) -> None:
        self.steps = 0  # those of this cycle so far, a digit each
        self.relay = 0  # the cell that failed
        self._cycle_ms, self._memory = cycle_ms, memory
        self._data_pass = _period(DATA_PASS_MS, cycle_ms)
        self.memory_pass = _period(MEMORY_PASS_MS, cycle_ms)
        self.memory_due = 0
        self.clock_pass = _period(CLOCK_PASS_MS, cycle_ms)
        self.has_drifted = False  # at all, in this pass
        self._failed: set[int] = set()
        self.clock: tuple[int, float] | None = None
        self._fresh = True

    @property
    def suspects_memory(self) -> bool:
        return bool(self._failed or self._memory.stuck)

    def restart(self) -> None:
        """Before it counts again, all the station data is checked at once, and the clock is judged anew."""
        self._fresh, self.clock = True, None

    def run(self, cycle: int, clock_ms: float, logic: Logic) -> Diagnosis:
        if self.steps != _IN_ORDER:
            return Diagnosis.ORDER
        blocks = len(logic.blocks)
        due = range(blocks) if self._fresh else range(cycle % self._data_pass, blocks, self._data_pass)
        self._fresh = False
        if due and any(zlib.crc32(logic.blocks[index].data) != logic.sums[index] for index in due):
            return Diagnosis.DATA
        if cycle >= self.memory_due and not self._memory_holds(cycle):
            return Diagnosis.MEMORY
        return Diagnosis.NONE if self._keeps_time(cycle, clock_ms) else Diagnosis.CLOCK

    def _memory_holds(self, cycle: int) -> bool:
        """A cell must fail two passes, so that one upset does not cost a channel."""
        self.memory_due = cycle + self.memory_pass
        low, high = self._memory.write_and_read(0), self._memory.write_and_read(1)
        faulty = 1 in low or 0 in high
        before, self._failed = self._failed, {cell for cell in range(len(low) * faulty) if low[cell] or not high[cell]}
        self.relay = min(before & self._failed, default=0)
        return before.isdisjoint(self._failed)

    def _keeps_time(self, cycle: int, clock_ms: float) -> bool:
        """The timers count cycles, so this is all that the processor's own clock is used for."""
        then, reading = self.clock = self.clock or (cycle, clock_ms)
        elapsed = (cycle - then) * self._cycle_ms
        self.has_drifted = abs(clock_ms - reading - elapsed) > 1e-6
        if cycle - then < self.clock_pass:
            return True
        self.clock = cycle, clock_ms
        return abs(clock_ms - reading - elapsed) <= CLOCK_TOLERANCE * elapsed
