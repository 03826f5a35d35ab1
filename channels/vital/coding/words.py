"""Code words. A relay's word is its own code for false, plus its own step if it is true, plus the cycle's date."""

import hashlib
import zlib
from collections.abc import Iterable
from functools import lru_cache
from itertools import compress
from typing import Final

from interlock.logic.circuit import Equation
from interlock.logic.codegen import TO_BITS
from interlock.logic.equation_text import equation_text
from interlock.logic.image import ImageMap

PATHS: Final = (0, 1)
MASK: Final = 2**32 - 1
_PART: Final = 2**30 - 1  # so that three parts fit in 32 bits
_STRIDES: Final = (0x278DDE6D, 0x1A2B3C4F)  # odd, so that a date recurs only after 2**30 cycles


class Code:
    """One path's codes, for every bit of the image."""

    def __init__(self, where: ImageMap, path: int) -> None:
        names = {bit: name for name, bit in where.bits.items()}
        hashes = (_hashed(f"{path}/{names.get(bit, bit)}") for bit in range(8 * where.relay_bytes))
        self.false, self.steps = map(
            list, zip(*((each & _PART, each >> 32 & _PART | 1) for each in hashes), strict=True)
        )
        self.true = [false + step for false, step in zip(self.false, self.steps, strict=True)]
        self.spare = [bit for bit in range(8 * where.input_bytes, len(self.false)) if bit not in names]
        self._outputs = slice(8 * where.outputs.start, 8 * where.outputs.stop)
        self.inner_steps = list(self.steps)
        self.inner_steps[self._outputs] = [0] * (8 * where.output_bytes)
        self._stride, self._all_false = _STRIDES[path], sum(self.false)

    def __deepcopy__(self, memo: object) -> "Code":
        return self

    def date(self, cycle: int) -> int:
        return (cycle + 2) * self._stride & _PART

    def expected(self, cycle: int, outputs: bytes, signature: int) -> int:
        """The check word of a cycle in which all was well, and just these outputs were true."""
        on = sum(compress(self.steps[self._outputs], to_bits(outputs)))
        return self._all_false + len(self.false) * self.date(cycle) + on + signature & MASK


@lru_cache(maxsize=8)
def codes(where: ImageMap) -> tuple[Code, ...]:
    return tuple(Code(where, path) for path in PATHS)


def mark(equation: Equation) -> int:
    """What an equation adds to the signature when it runs."""
    return zlib.crc32(equation_text(equation, 1000).encode())


def signature_of(equations: Iterable[Equation]) -> int:
    """It depends on every equation and on their order."""
    signature = 0
    for equation in equations:
        signature = signature * 33 + mark(equation) & MASK
    return signature


def to_bits(data: bytes) -> bytes:
    return format(int.from_bytes(data), f"0{8 * len(data)}b").encode().translate(TO_BITS)


def _hashed(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())
