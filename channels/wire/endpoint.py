"""One node's end of all its links: the defences against the seven threats of EN 50159, and a count of each."""

import struct
from collections.abc import Mapping, Sequence
from typing import Final

from channels.wire.frame import HEADER, KINDS, VERSION, Arrival, Seal, is_whole
from channels.wire.nodes import EACH, NAMES

DEFENCES: Mapping[str, str] = {
    "repetition": "sequence number",
    "deletion": "sequence number and time-out",
    "insertion": "sender, kind, length and budget",
    "re-sequencing": "sequence number",
    "corruption": "CRC",
    "delay": "cycle number",
    "masquerade": "identity in the CRC, and HMAC",
}
THREATS = tuple(DEFENCES)
COUNTS = struct.Struct(f"<I{len(THREATS)}I")  # the start-up number, then each threat's count since

BUDGET: Final = 8
"""Frames that one link may bring in one phase. Any more are not even looked at, so a flood costs only its sender."""
_HALF_RANGE: Final = 0x8000


class Endpoint:
    def __init__(self, node: int, seal: Seal, boot: int) -> None:
        self.met = dict.fromkeys(THREATS, 0)
        self.counts = COUNTS.pack(boot, *self.met.values())
        self.boots: dict[int, int] = {}  # by link, the start-up number last seen
        self._node, self._seal, self._boot = node, seal, boot
        self._sent = [0] * len(KINDS)
        self._last: dict[tuple[int, int], tuple[int, int, int]] = {}  # by link and kind: cycle, boot, sequence
        self._timed_out: dict[tuple[int, int], int] = {}
        self._bad = self._gaps = 0

    def seal(self, kind: int, cycle: int, payload: bytes) -> bytes:
        self._sent[kind] = sequence = self._sent[kind] + 1 & 0xFFFF
        header = HEADER.pack(VERSION, kind, self._node, sequence, cycle, self._boot, self._seal.origin)
        return self._seal.close(header + payload)

    def receive(self, arrivals: Sequence[Arrival], kind: int, cycle: int, size: int, due: int) -> dict[int, bytes]:
        """By link, the payload of the one frame that belongs in this phase. `due` holds the links that owe one."""
        payloads: dict[int, bytes] = {}
        seen = [0] * len(NAMES) if len(arrivals) > BUDGET else None
        for link, data in arrivals:
            if seen:
                seen[link] += 1
            if seen and seen[link] > BUDGET:
                self._reject(link, "insertion")
            elif payload := self._open(link, data, kind, cycle, size):
                payloads[link] = payload
                due &= ~(1 << link)
        for link in EACH[due]:
            self._timed_out[link, kind] = self._timed_out.get((link, kind), 0) + 1
            if not self._bad >> link & 1:
                self._count("deletion")
        return payloads

    def take_troubles(self) -> tuple[int, int]:
        """The links that have brought a bad frame, and those that have skipped one, since this was last asked."""
        troubles, self._bad, self._gaps = (self._bad, self._gaps), 0, 0
        return troubles

    def _open(self, link: int, data: bytes, kind: int, cycle: int, size: int) -> bytes | None:
        body = self._seal.body(data)
        if body is None:
            return self._reject(link, "masquerade" if is_whole(data) else "corruption")
        version, its_kind, sender, sequence, its_cycle, boot, _ = HEADER.unpack_from(body)
        if sender != link:
            return self._reject(link, "masquerade" if sender < len(NAMES) else "insertion")
        if version != VERSION or its_kind != kind or len(body) != HEADER.size + size or its_cycle > cycle:
            return self._reject(link, "insertion")
        last_cycle, last_boot, last_sequence = self._last.get((link, kind), (-1, 0, 0))
        step = sequence - last_sequence & 0xFFFF
        # Freshness rests on the cycle number, so no length of silence can confuse the wrapping sequence.
        if its_cycle <= last_cycle:
            return self._reject(link, "re-sequencing" if step >= _HALF_RANGE else "repetition")
        if its_cycle != cycle:
            return self._reject(link, "delay")
        if step != 1 or self._timed_out:
            known = self._timed_out.pop((link, kind), 0)
            if step != 1 and boot == last_boot:
                self._gaps |= 1 << link
                self._count("deletion", max((step - 1 & 0xFFFF) - known, 0))
        self._last[link, kind], self.boots[link] = (cycle, boot, sequence), boot
        return body[HEADER.size :]

    def _reject(self, link: int, threat: str) -> bytes | None:
        self._count(threat)
        self._bad |= 1 << link
        return None

    def _count(self, threat: str, times: int = 1) -> None:
        self.met[threat] = min(self.met[threat] + times, 2**32 - 1)
        self.counts = COUNTS.pack(self._boot, *self.met.values())
