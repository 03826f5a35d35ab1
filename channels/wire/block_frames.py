"""The frames of a block loop: a sequence number and a node in one byte, a byte of news, and a CRC-16.

Four bits of sequence come round again in 48 s. So the CRC also covers what is never sent: the loop's name, and how
often they have come round. A frame from another loop, or from 48 s ago, then fails it.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Final

import crcmod.predefined

crc16: Callable[[bytes], int] = crcmod.predefined.mkCrcFun("x-25")

AT_A, AT_B, ASKS, KEY_OUT, KEY_IN, QUIET, HOME = (1 << bit for bit in range(7))
"""A station's news: its latch, its request, its key, that it has nothing into the section, and its home signal."""
TO_RIGHT, TO_LEFT, CLEAR, SETTLED, RIGHT_OFF, LEFT_OFF = (1 << bit for bit in range(6))
"""A unit's news: its direction, its block clear, all that it protects clear for 9 s, and its two signals."""

MISSES: Final = 2
"""A node's news is dropped once so many of its frames in a row are missing."""
THREATS: Final = ("corrupt", "stale", "repeated", "inserted", "missed")


@lru_cache(maxsize=4096)
def seal(loop: str, turn: int, node: int, news: int) -> bytes:
    body = bytes([turn % 16 << 4 | node, news])
    return body + crc16(f"{loop}/{turn // 16}/".encode(errors="replace") + body).to_bytes(2)


class Inbox:
    """What one node has heard from the others. No news is 0, which is the safe value of every bit."""

    def __init__(self, loop: str, node: int, nodes: int) -> None:
        self.news = [0] * nodes
        self.met: Counter[str] = Counter()
        self._loop, self._senders = loop, [each for each in range(nodes) if each != node]
        self._missed = [MISSES] * nodes

    def take(self, turn: int, frames: Iterable[bytes]) -> None:
        """All that came in one turn of the loop."""
        fresh: dict[int, int] = {}
        for frame in frames:
            sequence, node = divmod(frame[0], 16) if frame else (0, 0)
            if len(frame) != 4 or frame != seal(self._loop, turn - (turn - sequence) % 16, node, frame[1]):
                self.met["corrupt"] += 1
            elif node not in self._senders:
                self.met["inserted"] += 1
            elif sequence != turn % 16:
                self.met["stale"] += 1
            elif node in fresh:
                self.met["repeated"] += 1
            else:
                fresh[node] = frame[1]
        for node in self._senders:
            if node in fresh:
                self.news[node], self._missed[node] = fresh[node], 0
                continue
            self.met["missed"] += 1
            self._missed[node] += 1
            if self._missed[node] >= MISSES:
                self.news[node] = 0
