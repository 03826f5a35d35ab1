"""The architectures: how many channels there are, and how many must agree."""

from dataclasses import dataclass

from channels.wire.nodes import NAMES
from interlock.errors import InputError, Place, unknown


@dataclass(frozen=True)
class Architecture:
    name: str
    size: int
    quorum: int
    summary: str

    @property
    def channels(self) -> tuple[str, ...]:
        return NAMES[: self.size]

    @property
    def everyone(self) -> int:
        return (1 << self.size) - 1


ARCHITECTURES = {
    each.name: each
    for each in (
        Architecture("1oo1", 1, 1, "One channel with no comparison: the unprotected baseline."),
        Architecture("2oo2", 2, 2, "II-type comparison. Both channels must agree, and a mismatch stops the station."),
        Architecture("2oo3", 3, 2, "I-type voting. The channel that differs is cut out, and the other two carry on."),
    )
}
ALIASES = {"type-i": "2oo3", "type-ii": "2oo2"}


def find_architecture(name: str, place: Place | str) -> Architecture:
    key = ALIASES.get(name.lower(), name.lower())
    if key not in ARCHITECTURES:
        raise InputError(place, unknown("architecture", name, [*ARCHITECTURES, *ALIASES]))
    return ARCHITECTURES[key]
