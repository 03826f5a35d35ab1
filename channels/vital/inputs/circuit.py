"""An input circuit. A bit that fails its checks is marked bad, and reads 0."""

from functools import lru_cache
from typing import NamedTuple

from channels.vital.architecture import Architecture


class Contacts(NamedTuple):
    """What one input path reads in a cycle, a bit for each input."""

    front: int
    pulsed: int  # while the test pulse has cut the supply
    back: int


def healthy(reading: bytes) -> Contacts:
    front = int.from_bytes(reading)
    return Contacts(front, 0, front ^ (1 << 8 * len(reading)) - 1)


def checked(contacts: Contacts, architecture: Architecture, size: int) -> bytes:
    """The reading, and then its bad bits."""
    return _checked(contacts, architecture.protected, architecture.back_contacts, size)


@lru_cache(maxsize=16)
def _checked(contacts: Contacts, pulse: bool, back_contacts: bool, size: int) -> bytes:
    bad = contacts.pulsed if pulse else 0
    if back_contacts:
        bad |= contacts.front ^ contacts.back ^ (1 << 8 * size) - 1
    return (contacts.front & ~bad).to_bytes(size) + bad.to_bytes(size)
