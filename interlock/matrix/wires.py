"""The inputs and outputs as masks, one for each kind of relay."""

from collections import Counter
from collections.abc import Iterable, Mapping

from interlock.matrix.bits import Index

Masks = Mapping[str, int]
"""By the suffix of the relays' names. A kind with no relay up reads 0."""

Wires = Mapping[str, tuple[str, int]]
"""For each input and output, its kind and its bit."""

SLACK = 2
"""Cycles by which a time may fall short, since two programs need not count from the same one."""
TRACK_SAMPLES = 4
LAMPS = {"red": "RECR", "yellow": "YECR", "second-yellow": "Y2ECR", "green": "GECR", "white": "WECR"}
_CONTACTS = ("NKR", "RKR", "RGPR", "IN", *LAMPS.values(), "XCR", "XAR", "XSR", "XKR", "XBR", "AXLE", "AXR")


def fewest_cycles(ms: int, cycle_ms: int) -> int:
    """Those that are taken for that time."""
    return max(ms // cycle_ms - SLACK, 0)


def wires_of(*kinds: tuple[Index, str, Iterable[str]]) -> Wires:
    """Each kind gives the owners, the ending of their relays' names, and the suffixes before that."""
    return {
        f"{name}.{suffix}{ending}": (suffix, place)
        for index, ending, suffixes in kinds
        for suffix in suffixes
        for place, name in enumerate(index.names)
    }


def changed(wires: Wires, masks: Masks, names: frozenset[str]) -> Counter[str]:
    """With these relays changed over. One that only a hand equation knows is passed over."""
    result = Counter(masks)
    for name in names:
        if wire := wires.get(name):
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
