"""Agreeing on a cycle's inputs.

Two healthy channels must never compute from different data. So a channel goes ahead only when no reading that it
lacks could change the result. Otherwise it waits, and catches up from the windows that later frames bring.
"""

from channels.wire.nodes import EACH
from channels.wire.payloads import CYCLE, TOLERATED, WINDOW, Sizes


def both(one: bytes, other: bytes) -> bytes:
    return one if one == other else (int.from_bytes(one) & int.from_bytes(other)).to_bytes(len(one))


def either(one: bytes, other: bytes) -> bytes:
    return one if one == other else (int.from_bytes(one) | int.from_bytes(other)).to_bytes(len(one))


class InputVote:
    def __init__(self, node: int, channels: int, sizes: Sizes) -> None:
        self.windows = [CYCLE.pack(-1).ljust(sizes.window, b"\0")] * channels
        self._newest = [-1] * channels
        self._own_first = sorted(range(channels), key=lambda each: each != node)
        self._entry = sizes.entry
        self._misread = [0] * channels

    def keep(self, node: int, window: bytes) -> None:
        (newest,) = CYCLE.unpack_from(window)
        if newest > self._newest[node]:
            self.windows[node], self._newest[node] = window, newest

    def members(self, cycle: int) -> int | None:
        """The channels that count in a cycle, from the first window that says."""
        for node in self._own_first:
            if 0 <= (age := self._newest[node] - cycle) < WINDOW:
                return self.windows[node][CYCLE.size + age * self._entry]
        return None

    def readings(self, cycle: int, members: int) -> dict[int, bytes]:
        known = {}
        for node in EACH[members]:
            if 0 <= (age := self._newest[node] - cycle) < WINDOW:
                start = CYCLE.size + age * self._entry
                known[node] = self.windows[node][start + 1 : start + self._entry]
        return known

    def agreed(self, cycle: int) -> bytes | None:
        members = self.members(cycle) or 0
        match len(EACH[members]), list(self.readings(cycle, members).values()):
            case 3, [a, b, c]:
                return a if a == b else either(both(a, b), both(c, either(a, b)))
            case 3, [a, b] if a == b:
                return a
            case 2, [a, b]:
                return both(a, b)
            case 1, [a]:
                return a
        return None

    def misreaders(self, cycle: int, members: int, heard: int, agreed: bytes) -> int:
        """Of three, those whose reading has been wrong or missing for too long. A pair cannot tell which is wrong."""
        known = self.readings(cycle, members)
        lasting = 0
        for node, count in enumerate(self._misread):
            if len(EACH[members]) < 3 or not members >> node & 1 or known.get(node) == agreed:
                count = 0
            elif heard >> node & 1:
                count += 1
            self._misread[node] = count
            lasting |= (count > TOLERATED) << node
        return lasting
