"""The inputs of 2x2oo2: the two systems read each other's, one cycle old.

Bits that are equal are adopted. Those that differ keep their last value, though never a 1 for more than three cycles.
A bit that is bad in one system is taken from the other. Bad in both, it is 0.
"""

from collections.abc import Mapping

from channels.vital.architecture import SYSTEMS
from channels.wire.nodes import EACH


def cross_read(readings: Mapping[int, bytes], last: bytes, held: bytes) -> tuple[bytes, bytes] | None:
    """The inputs, and for how long each has been held: two bits an input, which are kept in the image.

    A system counts only with both its readings. None if neither has them.
    """
    size = len(last)
    pairs = [
        [readings[node] for node in EACH[each]] for each in SYSTEMS if all(node in readings for node in EACH[each])
    ]
    if not pairs:
        return None
    first = pairs[0][0]
    if len(pairs) == 1 or pairs[0] == pairs[1] == [first, first]:
        value = first[:size] if pairs[0][1] == first else _of_system(pairs[0], size)[0].to_bytes(size)
        return value, bytes(2 * size)
    (one, one_bad), (other, other_bad) = (_of_system(pair, size) for pair in pairs)
    differing = (one ^ other) & ~one_bad & ~other_bad
    low, high = int.from_bytes(held[:size]), int.from_bytes(held[size:])
    kept = differing & int.from_bytes(last) & ~(low & high)
    inputs = one & other | one & other_bad | other & one_bad | kept
    # One more, as far as three.
    low, high = differing & (~low | high), differing & (low | high)
    return inputs.to_bytes(size), low.to_bytes(size) + high.to_bytes(size)


def _of_system(pair: list[bytes], size: int) -> tuple[int, int]:
    """A pair's reading and its bad bits. A bit on which its two channels differ is bad."""
    one, other = pair
    a, b = int.from_bytes(one[:size]), int.from_bytes(other[:size])
    bad = a ^ b | int.from_bytes(one[size:]) | int.from_bytes(other[size:])
    return a & ~bad, bad
