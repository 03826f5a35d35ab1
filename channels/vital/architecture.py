"""The architectures: how many channels there are, how many must agree, and what else protects them."""

from dataclasses import dataclass, replace
from typing import Literal

from channels.wire.frame import Seal
from channels.wire.nodes import NAMES
from channels.wire.payloads import Sizes
from interlock.errors import InputError, Place, unknown
from interlock.logic.program import Program

SYSTEMS = (0b0011, 0b1100)
"""The two pairs of 2x2oo2."""
COMPARISONS = ("state", "outputs")


@dataclass(frozen=True)
class Architecture:
    name: str
    size: int
    quorum: int
    summary: str
    protected: bool = True  # it has test pulses, a dynamic output stage, read-back and self-tests
    back_contacts: bool = False
    build: Literal["plain", "paired", "coded", "diverse"] = "plain"  # its sort of channel and of output stage
    compare: str = "state"

    def __post_init__(self) -> None:
        # Any other would run, and quietly vote as one of these.
        assert (self.size, self.quorum) in (((4, 2),) if self.dual else ((1, 1), (2, 2), (3, 2))), "it needs a build"

    @property
    def channels(self) -> tuple[str, ...]:
        return NAMES[: self.size]

    @property
    def everyone(self) -> int:
        return (1 << self.size) - 1

    @property
    def dual(self) -> bool:
        return self.build == "paired"

    @property
    def second_program(self) -> bool:
        return self.build == "diverse"

    @property
    def lag(self) -> int:
        """The cycles by which the inputs that the logic runs on are old."""
        return int(self.dual)

    def sizes(self, program: Program) -> Sizes:
        return Sizes(program.map, self.size, 2 * program.map.input_bytes if self.dual else 0)

    def seal(self, run: str, program: Program, key: bytes = b"") -> Seal:
        return Seal(f"{run}/{self.name}/{self.compare}/".encode() + program.checksum, key)


ARCHITECTURES = {
    each.name: each
    for each in (
        Architecture("1oo1", 1, 1, "One channel with no comparison: the unprotected baseline.", protected=False),
        Architecture(
            "2oo2",
            2,
            2,
            "II-type comparison. Both channels must agree, and a mismatch stops the station.",
            back_contacts=True,
        ),
        Architecture(
            "2x2oo2",
            4,
            2,
            "Two II-type systems in parallel. Either keeps the station running alone.",
            back_contacts=True,
            build="paired",
        ),
        Architecture("2oo3", 3, 2, "I-type voting. The channel that differs is cut out, and the other two carry on."),
        Architecture(
            "coded", 1, 1, "One processor with coded values. Its check words keep the outputs powered.", build="coded"
        ),
        Architecture(
            "diverse", 1, 1, "One processor with two programs. Each permissive output needs both.", build="diverse"
        ),
    )
}
USUAL = "2oo3"
ALIASES = {"type-i": "2oo3", "type-ii": "2oo2"}


def find_architecture(name: str, place: Place | str, compare: str = "state") -> Architecture:
    key = ALIASES.get(name.lower(), name.lower())
    if key not in ARCHITECTURES:
        raise InputError(place, unknown("architecture", name, [*ARCHITECTURES, *ALIASES]))
    if compare not in COMPARISONS:
        raise InputError("--compare", unknown("way to compare", compare, COMPARISONS))
    return replace(ARCHITECTURES[key], compare=compare)


def system_of(node: int) -> int:
    """The pair of 2x2oo2 that a channel is in."""
    return SYSTEMS[node // 2]
