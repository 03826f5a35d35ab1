"""One channel's judgement of its peers' snapshots."""

from collections.abc import Mapping

from channels.wire.nodes import EACH
from channels.wire.payloads import TOLERATED

Snapshots = Mapping[int, tuple[int, bytes]]
"""By sender: the cycle that an image belongs to, and the image."""


class Comparator:
    def __init__(self, channels: int, cycle: int, part: slice) -> None:
        """`part` is what is compared of an image."""
        self._part = part
        self.agrees = self.differs = self.silent = self.behind = 0
        self._heard = [cycle - 1] * channels

    def compare(self, cycle: int, peers: int, snapshots: Snapshots, own: Mapping[int, bytes]) -> None:
        """Each image is held against this channel's own of the same cycle, so that waiting is not differing."""
        same = different = behind = silent = 0
        for node, (image_cycle, image) in snapshots.items():
            self._heard[node] = cycle
            if cycle - image_cycle > TOLERATED:
                behind |= 1 << node
            elif image_cycle in own and image[self._part] == own[image_cycle][self._part]:
                same |= 1 << node
            elif image_cycle in own:
                different |= 1 << node
        for node in EACH[peers]:
            silent |= (cycle - self._heard[node] > TOLERATED) << node
        # A difference that no majority could settle stands until all three agree again, even if it dies out.
        settled = len(EACH[peers]) > 1 and same & peers == peers
        self.differs = 0 if settled else (self.differs | different) & peers
        self.agrees, self.silent, self.behind = same & ~self.differs, silent, behind & peers
