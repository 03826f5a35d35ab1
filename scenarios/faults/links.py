"""Link faults. They act where a frame arrives, so that one direction of one link can be hit."""

import hashlib
from collections.abc import Iterator, Sequence

from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, VERDICT, Arrival
from channels.wire.nodes import FIELD
from scenarios.faults.fault import Fault

Hop = tuple[int, int, int]
"""A kind of frame, its sender and its receiver."""


def links_under(fault: Fault, channels: int) -> Iterator[Hop]:
    for node in range(channels):
        hops = [(SCAN, FIELD, node), (VERDICT, node, FIELD)]
        hops += [(kind, node, peer) for kind in (INPUTS, SNAPSHOT) for peer in range(channels) if peer != node]
        yield from (hop for hop in hops if _covers(fault, hop))


def strike(fault: Fault, seed: int, cycle: int, hop: Hop) -> bytes | None:
    """Random bytes if the fault hits this frame. They are a hash, so every process and machine draws the same."""
    if not _covers(fault, hop):
        return None
    dice = hashlib.blake2b(repr((seed, fault.number, cycle, hop)).encode(), digest_size=16).digest()
    return dice[8:] if int.from_bytes(dice[:8]) < fault.rate * 2**64 else None


def deliver(
    faults: Sequence[Fault], seed: int, cycle: int, kind: int, receiver: int, sent: Sequence[Arrival]
) -> Sequence[Arrival]:
    """What arrives of the frames that were sent."""
    for fault in faults:
        arrived = []
        for sender, frame in sent:
            dice = strike(fault, seed, cycle, (kind, sender, receiver))
            if dice is None:
                arrived.append((sender, frame))
            elif fault.kind == "corrupt":
                damaged = bytearray(frame)
                damaged[int.from_bytes(dice[:4]) % len(frame)] ^= dice[4] % 255 + 1
                arrived.append((sender, bytes(damaged)))
        sent = arrived
    return sent


def _covers(fault: Fault, hop: Hop) -> bool:
    return fault.frame in (None, hop[0]) and fault.source in (None, hop[1]) and fault.target in (None, hop[2])
