"""The state image: all the vital state of a channel, as one string of bytes.

Its sections are the inputs, the outputs, the other relays and the timers' counts. Each starts on a whole byte.
"""

import struct
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from interlock.errors import InputError
from interlock.logic.circuit import Circuit


class ImageMap:
    """Where each relay and timer lies in the image."""

    def __init__(self, circuit: Circuit) -> None:
        wired = [equation.relay for equation in circuit.equations]
        for name, count in Counter([*circuit.inputs, *wired]).most_common(1):
            if count > 1:
                raise InputError("the station", f"two relays would be named {name}. Rename the equipment behind one.")
        outputs = set(circuit.outputs)
        self.bits: dict[str, int] = {}
        ends = [0]
        for names in (circuit.inputs, circuit.outputs, [name for name in wired if name not in outputs]):
            self.bits.update((name, 8 * ends[-1] + index) for index, name in enumerate(names))
            ends.append(ends[-1] + -(-len(names) // 8))
        self.inputs, self.outputs, self.relay_bytes = slice(0, ends[1]), slice(ends[1], ends[2]), ends[3]
        self.input_bytes, self.output_bytes = ends[1], ends[2] - ends[1]
        self.timers = {equation.relay: equation.delay for equation in circuit.equations if equation.delay}
        self.delays = list(self.timers.values())
        self.timer_index = {relay: index for index, relay in enumerate(self.timers)}
        widths = ("B" if delay < 2**8 else "H" if delay < 2**16 else "I" for delay in self.timers.values())
        self.counts = struct.Struct("<" + "".join(widths))
        self.size = self.relay_bytes + self.counts.size

    def __deepcopy__(self, memo: object) -> "ImageMap":
        return self

    def read(self, image: bytes, relay: str) -> bool:
        byte, bit = divmod(self.bits[relay], 8)
        return bool(image[byte] & 0x80 >> bit)

    def read_output(self, outputs: bytes, relay: str) -> bool:
        byte, bit = divmod(self.bits[relay], 8)
        return bool(outputs[byte - self.input_bytes] & 0x80 >> bit)

    def flip(self, image: bytes, relay: str) -> bytes:
        byte, bit = divmod(self.bits[relay], 8)
        return image[:byte] + bytes([image[byte] ^ 0x80 >> bit]) + image[byte + 1 :]

    def reading(self, up: Iterable[str]) -> bytes:
        """The inputs' section with just these inputs at 1."""
        reading = bytearray(self.input_bytes)
        for relay in up:
            byte, bit = divmod(self.bits[relay], 8)
            reading[byte] |= 0x80 >> bit
        return bytes(reading)

    def at(self, bit: int) -> tuple[str, ...]:
        """The relay in a place, if there is one."""
        return tuple(name for name, place in self.bits.items() if place == bit)

    def mask(self, relays: Iterable[str]) -> int:
        """These relays' bits, in the relays' sections taken as one number."""
        return sum(1 << 8 * self.relay_bytes - 1 - self.bits[relay] for relay in set(relays))

    def relays_in(self, mask: int) -> list[str]:
        """The reverse of `mask`, in the image's order."""
        names = []
        while mask:
            mask ^= 1 << (top := mask.bit_length() - 1)
            if top in self._names:
                names.append(self._names[top])
        return names

    @cached_property
    def _names(self) -> dict[int, str]:
        return {8 * self.relay_bytes - 1 - bit: name for name, bit in self.bits.items()}

    def differences(self, one: bytes, other: bytes) -> list[str]:
        """The relays in which two images differ, in state or in their timers' counts."""
        names = [name for name in self.bits if self.read(one, name) != self.read(other, name)]
        counts = (self.counts.unpack_from(image, self.relay_bytes) for image in (one, other))
        return names + [name for name, a, b in zip(self.timers, *counts, strict=True) if a != b and name not in names]
