"""Agreeing on a cycle's inputs.

Two healthy channels must never compute from different data. So a channel goes ahead only when no reading that it
lacks could change the result. Otherwise it waits, and catches up from the windows that later frames bring.
"""

from functools import reduce

from channels.vital.bits import both, either
from channels.wire.nodes import EACH
from channels.wire.payloads import CYCLE, ROLL_BYTES, TOLERATED, WINDOW, Sizes


class InputVote:
    def __init__(self, node: int, channels: int, sizes: Sizes) -> None:
        self.windows = [CYCLE.pack(-1).ljust(sizes.window, b"\0")] * channels
        self._newest = [-1] * channels
        self._own_first = sorted(range(channels), key=lambda each: each != node)
        self._entry, self._size = sizes.entry, sizes.reading
        self._none_bad = bytes(sizes.reading)
        self._misread = [0] * channels

    def keep(self, node: int, window: bytes) -> None:
        (newest,) = CYCLE.unpack_from(window)
        if newest > self._newest[node]:
            self.windows[node], self._newest[node] = window, newest

    def roll(self, cycle: int) -> bytes | None:
        """The roll of a cycle, from the first window that has it."""
        for node in self._own_first:
            if 0 <= (age := self._newest[node] - cycle) < WINDOW:
                start = CYCLE.size + age * self._entry
                return self.windows[node][start : start + ROLL_BYTES]
        return None

    def members(self, cycle: int) -> int:
        roll = self.roll(cycle)
        return roll[0] if roll else 0

    def readings(self, cycle: int, members: int) -> dict[int, bytes]:
        """Each with its bad bits after it."""
        known = {}
        for node in EACH[members]:
            if 0 <= (age := self._newest[node] - cycle) < WINDOW:
                start = CYCLE.size + age * self._entry
                known[node] = self.windows[node][start + ROLL_BYTES : start + self._entry]
        return known

    def agreed(self, cycle: int) -> bytes | None:
        members = self.members(cycle)
        match len(EACH[members]), list(self.readings(cycle, members).values()):
            case 3, [a, b, c]:
                agreed = a if a == b else either(both(a, b), both(c, either(a, b)))
            case 3, [a, b] if a == b:
                agreed = a
            case 2, [a, b]:
                agreed = both(a, b)
            case 1, [a]:
                agreed = a
            case _:
                return None
        return agreed[: self._size]

    def at_worst(self, cycle: int, members: int) -> bytes | None:
        """What the readings that it has so far would give."""
        known = self.readings(cycle, members)
        return reduce(both, known.values())[: self._size] if known else None

    def judge(self, cycle: int, members: int, heard: int, agreed: bytes) -> tuple[int, int, int]:
        """Those whose reading has been wrong or missing for too long, those that differ now, and those with bad bits.

        Only three can tell which of them is wrong.
        """
        known, right = self.readings(cycle, members), agreed + self._none_bad
        lasting = odd = bad = 0
        for node, count in enumerate(self._misread):
            reading = known.get(node)
            if reading == right or not members >> node & 1:
                count = 0
            else:
                # In a pair a wrong reading is no offence, so it must not use up the cycles that a missing one has.
                offends = reading is None or len(EACH[members]) == 3
                count = count + (heard >> node & 1) if offends else 0
                odd |= (reading is not None) << node
                bad |= (reading is not None and reading[self._size :] != self._none_bad) << node
                lasting |= (count > TOLERATED) << node
            self._misread[node] = count
        return lasting, odd, bad
