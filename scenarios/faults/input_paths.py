"""What each channel's input path makes of the contacts in the field."""

from collections.abc import Sequence

from channels.vital.inputs.circuit import Contacts, healthy
from interlock.logic.image import ImageMap
from scenarios.faults.fault import Fault


def input_paths(reading: bytes, channels: int, faults: Sequence[Fault], cycle: int, where: ImageMap) -> list[Contacts]:
    paths = [healthy(reading)] * channels
    for fault in faults:
        if not fault.has("alternates") or (cycle - fault.since) % 2 == 0:
            bit = 1 << 8 * len(reading) - 1 - where.bits[fault.relay]
            on = not int.from_bytes(reading) & bit if fault.value is None else bool(fault.value)
            paths = [
                _forced(path, bit, on=on) if fault.channels >> node & 1 else path for node, path in enumerate(paths)
            ]
    return paths


def _forced(path: Contacts, bit: int, *, on: bool) -> Contacts:
    """A receiver that has failed on stays on through the test pulse. The back contact has a receiver of its own."""
    if on:
        return path._replace(front=path.front | bit, pulsed=path.pulsed | bit)
    return path._replace(front=path.front & ~bit, pulsed=path.pulsed & ~bit)
