"""Frames: a header, a payload, an HMAC if there is a key, and a CRC that also covers where they belong."""

import hmac
import struct
from collections.abc import Callable
from typing import Final, NamedTuple

import crcmod

VERSION: Final = 1
SCAN, INPUTS, SNAPSHOT, VERDICT = range(4)
KINDS = ("scan", "inputs", "snapshot", "verdict")

crc32: Callable[..., int] = crcmod.mkCrcFun(0x1F4ACFB13, initCrc=0, rev=True, xorOut=0xFFFFFFFF)
"""CRC-32/AUTOSAR: Hamming distance 6 up to 4,092 bytes."""

HEADER = struct.Struct("<BBBHIII")
_CRC_BYTES, _MAC_BYTES = 4, 16

Arrival = tuple[int, bytes]
"""The link that some bytes came in on, named by the node at its far end, and the bytes."""


class Header(NamedTuple):
    version: int
    kind: int
    sender: int
    sequence: int
    cycle: int
    boot: int  # the sender's start-up number
    origin: int  # lets a whole frame from elsewhere be told from a damaged one


class Seal:
    """The identity of a run and of its station data, and its key if it has one."""

    def __init__(self, identity: bytes, key: bytes = b"") -> None:
        self.origin = crc32(identity)
        self.overhead = HEADER.size + (_MAC_BYTES if key else 0) + _CRC_BYTES
        self._key = key and hmac.digest(key, identity, "sha256")

    def __deepcopy__(self, memo: object) -> "Seal":
        return self

    def close(self, body: bytes) -> bytes:
        """`body` is a header and a payload."""
        if self._key:
            body += hmac.digest(self._key, body, "sha256")[:_MAC_BYTES]
        return body + crc32(body, self.origin).to_bytes(_CRC_BYTES, "little")

    def body(self, frame: bytes) -> bytes | None:
        """The header and the payload, if the frame is whole and ours."""
        body = frame[:-_CRC_BYTES]
        if len(frame) < self.overhead or crc32(body, self.origin) != int.from_bytes(frame[-_CRC_BYTES:], "little"):
            return None
        if not self._key:
            return body
        body, mac = body[:-_MAC_BYTES], body[-_MAC_BYTES:]
        return body if hmac.compare_digest(mac, hmac.digest(self._key, body, "sha256")[:_MAC_BYTES]) else None


def is_whole(frame: bytes) -> bool:
    """Whether it is just as somebody sealed it, whoever that was."""
    if len(frame) < HEADER.size + _CRC_BYTES:
        return False
    origin = Header._make(HEADER.unpack_from(frame)).origin
    return crc32(frame[:-_CRC_BYTES], origin) == int.from_bytes(frame[-_CRC_BYTES:], "little")
