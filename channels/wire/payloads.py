"""What the four kinds of frame carry.

scan      field -> channels    the epoch, and each channel's window from its own input path
inputs    channel -> peers     its window
snapshot  channel -> peers     its whole state image, and every window it holds, for a peer that missed one
verdict   channel -> field     what it thinks of its peers, its outputs, and its image for the monitor

An epoch is the cycle in which the station last started. A window is a cycle number, then an entry for that cycle
and each of the few before it, newest first. An entry is the mask of the channels that count, then one reading.
"""

import struct
from typing import Final, NamedTuple

from interlock.logic.image import ImageMap

TOLERATED: Final = 2
"""Cycles of silence that cost nothing. The next one does."""
WINDOW: Final = TOLERATED + 2
"""Cycles in a window: enough to catch up after any silence that is tolerated, with one to spare."""
NO_EPOCH: Final = -1

CYCLE = struct.Struct("<i")
SCAN_HEAD = struct.Struct("<i?")  # epoch, warm start
SNAPSHOT_HEAD = struct.Struct("<ii")  # epoch, the cycle that the image belongs to
_VERDICT_HEAD = struct.Struct("<ii8B")


class Verdict(NamedTuple):
    epoch: int
    image_cycle: int
    mode: int
    agrees: int
    differs: int
    silent: int
    behind: int
    misreads: int
    bad_frames: int
    lost_frames: int
    outputs: bytes
    image: bytes

    def pack(self) -> bytes:
        return _VERDICT_HEAD.pack(*self[:-2]) + self.outputs + self.image

    @property
    def complaints(self) -> int:
        return self.differs | self.silent | self.behind | self.misreads


class Sizes:
    """The length of each payload, which is fixed for a station."""

    def __init__(self, image: ImageMap, channels: int) -> None:
        self.entry = 1 + image.input_bytes
        self.window = CYCLE.size + WINDOW * self.entry
        self.scan = SCAN_HEAD.size + channels * self.window
        self.image_end = SNAPSHOT_HEAD.size + image.size
        self.snapshot = self.image_end + channels * self.window
        self._outputs_end = _VERDICT_HEAD.size + image.output_bytes
        self.verdict = self._outputs_end + image.size

    def unpack_verdict(self, payload: bytes) -> Verdict:
        outputs, image = payload[_VERDICT_HEAD.size : self._outputs_end], payload[self._outputs_end :]
        return Verdict._make((*_VERDICT_HEAD.unpack_from(payload), outputs, image))
