"""The inputs and outputs as masks, one for each kind of relay."""

from collections import Counter
from collections.abc import Mapping

from interlock.matrix.matrices import LAMPS, Matrices

Masks = Mapping[str, int]
"""By the suffix of the relays' names. A kind with no relay up reads 0."""

TRACK_SAMPLES = 4
_CONTACTS = ("NKR", "RKR", "RGPR", "IN", *LAMPS.values())


def changed(matrices: Matrices, masks: Masks, names: frozenset[str]) -> Counter[str]:
    """With these relays changed over. One that only a hand equation knows is passed over."""
    result = Counter(masks)
    for name in names:
        if wire := matrices.wires.get(name):
            result[wire[0]] ^= 1 << wire[1]
    return result


def debounced(samples: tuple[Masks, ...]) -> Masks:
    """From the last samples, newest first. A 0 counts at once, and a 1 after two in a row, or four for a track."""
    result = Counter(samples[0])
    for earlier in samples[1:TRACK_SAMPLES]:
        result["TR"] &= earlier["TR"]
    for kind in _CONTACTS if samples[1:] else ():
        result[kind] &= samples[1][kind]
    return result


def sampled(samples: tuple[Masks, ...], newest: Masks) -> tuple[Masks, ...]:
    return (newest, *samples[: TRACK_SAMPLES - 1])
