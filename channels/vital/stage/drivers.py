"""From a voter to the wires: the dynamic link, the drivers, and their read-back."""

from collections.abc import Mapping


class DynamicLink:
    """A working voter changes its signal over in every cycle, and nothing passes without that."""

    def __init__(self, outputs: bytes, *, dynamic: bool) -> None:
        self.frozen = False
        self._dynamic, self._outputs = dynamic, outputs
        self._level = self._seen = False

    def carry(self, outputs: bytes) -> bytes | None:
        if not self.frozen:
            self._outputs, self._level = outputs, not self._level
        alternates, self._seen = self._level != self._seen, self._level
        return self._outputs if alternates or not self._dynamic else None


class Drivers:
    def __init__(self, size: int, *, read_back: bool) -> None:
        self.unbidden = self.dead = 0  # what the read-back found on, and off, against the command
        self._size, self._read_back = size, read_back
        self._on = self._off = 0

    def stick(self, bits: Mapping[int, int]) -> None:
        """By each output's place: the drivers that no longer follow their command."""
        masks = {1 << 8 * self._size - 1 - bit: value for bit, value in bits.items()}
        self._on, self._off = (sum(mask for mask, value in masks.items() if value == level) for level in (1, 0))

    def drive(self, commanded: bytes, *, supplied: bool) -> bytes:
        self.unbidden = self.dead = 0
        if not (self._on or self._off) or not supplied:
            return commanded
        wanted = int.from_bytes(commanded)
        wires = (wanted | self._on) & ~self._off
        if self._read_back:
            self.unbidden, self.dead = wires & ~wanted, wanted & ~wires
        return wires.to_bytes(self._size)
