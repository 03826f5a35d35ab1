"""For how many cycles in a row each of some bits has been set."""


class Stretches:
    def __init__(self) -> None:
        self.longest = 0  # in cycles, of any one bit so far
        self._running: list[tuple[int, int]] = []  # some bits and the cycle since which they are set, the oldest first
        self._last = -1

    def add(self, cycle: int, bits: int) -> None:
        """In a cycle that is not given, no bit is set."""
        earlier = self._running if cycle == self._last + 1 else []
        self._running, self._last = [], cycle
        for group, since in (*earlier, (bits, cycle)):
            if group & bits:
                self._running.append((group & bits, since))
                self.longest = max(self.longest, cycle - since + 1)
                bits &= ~group

    @property
    def oldest(self) -> tuple[int, int]:
        """Of the bits of the last cycle given, those that have been set longest, and the cycle since which."""
        return self._running[0]

    def longer_than(self, cycles: int) -> int:
        """The bits that, in the last cycle given, had been set for more than so many."""
        return sum(group for group, since in self._running if self._last - since >= cycles)
