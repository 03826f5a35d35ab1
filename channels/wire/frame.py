"""Frames: a header, a payload and a CRC that also covers the identity of the run and of the station data."""

import struct
from collections import Counter
from collections.abc import Callable
from typing import Final

import crcmod

VERSION: Final = 1
SCAN, INPUTS, SNAPSHOT, VERDICT = range(4)
KINDS = ("scan", "inputs", "snapshot", "verdict")

crc32: Callable[..., int] = crcmod.mkCrcFun(0x1F4ACFB13, initCrc=0, rev=True, xorOut=0xFFFFFFFF)
"""CRC-32/AUTOSAR: Hamming distance 6 up to 4,092 bytes."""

_HEADER = struct.Struct("<BBBHII")  # version, kind, sender, sequence number, cycle, start-up number
_CRC_BYTES = 4

Arrival = tuple[int, bytes]
"""The link that some bytes came in on, named by the node at its far end, and the bytes."""


class Endpoint:
    """One node's end of all its links. It seals what the node sends and checks what it receives."""

    def __init__(self, node: int, identity: bytes, boot: int) -> None:
        self.rejected: Counter[str] = Counter()
        self._node = node
        self._boot = boot
        self._seed = crc32(identity)
        self._sent = [0] * len(KINDS)
        self._last: dict[tuple[int, int], tuple[int, int, int]] = {}
        self._bad = self._gaps = 0

    def seal(self, kind: int, cycle: int, payload: bytes) -> bytes:
        self._sent[kind] = sequence = self._sent[kind] + 1 & 0xFFFF
        body = _HEADER.pack(VERSION, kind, self._node, sequence, cycle, self._boot) + payload
        return body + crc32(body, self._seed).to_bytes(_CRC_BYTES, "little")

    def open(self, link: int, data: bytes, kind: int, cycle: int, size: int) -> bytes | None:
        """The payload, if this is the frame that is due on this link in this cycle."""
        body = data[:-_CRC_BYTES]
        if len(body) < _HEADER.size or crc32(body, self._seed) != int.from_bytes(data[-_CRC_BYTES:], "little"):
            return self._reject(link, "corruption")
        version, its_kind, sender, sequence, its_cycle, boot = _HEADER.unpack_from(body)
        if sender != link:
            return self._reject(link, "masquerade")
        if version != VERSION or its_kind != kind or len(body) != _HEADER.size + size:
            return self._reject(link, "insertion")
        if its_cycle != cycle:
            return self._reject(link, "delay")
        # Freshness rests on the cycle number, so no length of silence can confuse the wrapping sequence.
        if last := self._last.get((link, kind)):
            if last[0] == cycle:
                return self._reject(link, "repetition")
            if last[1] == boot and sequence - last[2] & 0xFFFF != 1:
                self.rejected["deletion"] += 1
                self._gaps |= 1 << link
        self._last[link, kind] = cycle, boot, sequence
        return body[_HEADER.size :]

    def take_troubles(self) -> tuple[int, int]:
        """The links that have brought a bad frame, and those that have skipped one, since this was last asked."""
        troubles, self._bad, self._gaps = (self._bad, self._gaps), 0, 0
        return troubles

    def _reject(self, link: int, threat: str) -> bytes | None:
        self.rejected[threat] += 1
        self._bad |= 1 << link
        return None
