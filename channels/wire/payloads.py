"""What the four kinds of frame carry.

scan      field -> channels    the epoch, and each channel's window from its own input path
inputs    channel -> peers     its window
snapshot  channel -> peers     its whole state image, and every window it holds, for a peer that missed one
verdict   channel -> field     what it thinks of its peers and of itself, its outputs, and its image for the monitor

An epoch is the cycle in which the station last started. A window is a cycle number, then an entry for that cycle
and each of the few before it, newest first. An entry is the roll, one reading, and the bits of it that are bad.
"""

import struct
from enum import IntEnum
from typing import Final, NamedTuple

from channels.wire.endpoint import COUNTS
from interlock.logic.image import ImageMap

TOLERATED: Final = 2
"""Cycles of silence that cost nothing. The next one does."""
WINDOW: Final = TOLERATED + 2
"""Cycles in a window: enough to catch up after any silence that is tolerated, with inputs that are a cycle old."""
NO_EPOCH: Final = -1

CYCLE = struct.Struct("<i")
SCAN_HEAD = struct.Struct("<i?")  # epoch, warm start
SNAPSHOT_HEAD = struct.Struct("<ii")  # epoch, the cycle that the image belongs to
ROLL_BYTES: Final = 2
"""The channels that count, which are the health relays of 2x2oo2; then those on standby, and CHANGEOVER."""
CHANGEOVER: Final = 0x80
"""The changeover relay is up: it names system II as the master."""


class Diagnosis(IntEnum):
    NONE = 0
    DATA = 1
    MEMORY = 2
    ORDER = 3
    CLOCK = 4
    REFUSED = 5  # by the matrix program
    CHANGEOVER = 6  # it is master regardless of the relay
    NO_STATE = 7  # it cannot join, because the running channels' snapshots differ from each other


class Verdict(NamedTuple):
    epoch: int
    image_cycle: int
    mode: int
    agrees: int
    differs: int
    silent: int
    behind: int
    misreads: int  # for too long
    odd_inputs: int  # in this cycle
    bad_inputs: int  # as their own circuits have found
    bad_frames: int
    lost_frames: int
    diagnosis: int
    relay: int  # the bit that the diagnosis is about
    check_words: int
    counts: bytes
    outputs: bytes
    image: bytes

    @property
    def complaints(self) -> int:
        return self.differs | self.silent | self.behind | self.misreads


class Sizes:
    """The length of each payload, which is fixed for a station. An architecture may keep `extra` bytes in the image."""

    def __init__(self, image: ImageMap, channels: int, extra: int) -> None:
        self.reading = image.input_bytes
        self.entry = ROLL_BYTES + 2 * self.reading
        self.window = CYCLE.size + WINDOW * self.entry
        self.scan = SCAN_HEAD.size + channels * self.window
        self.image_end = SNAPSHOT_HEAD.size + image.size + extra
        self.snapshot = self.image_end + channels * self.window
        self.verdict = struct.Struct(f"<ii11BIQ{COUNTS.size}s{image.output_bytes}s{image.size}s")

    def __deepcopy__(self, memo: object) -> "Sizes":
        return self
