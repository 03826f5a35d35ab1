"""The live rig's own messages. An envelope carries a frame, or says that there is none, so that a phase can end.

Nothing vital rests on an envelope: a channel sees only the frame inside, with its own CRC.
"""

import json
import re
import struct
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from channels.wire.nodes import NAMES
from interlock.errors import InputError, quoted
from scenarios.faults.fault import Fault, Orders

_HEAD = struct.Struct("<BI")
_BEAT = struct.Struct("<BfI")


class Label(IntEnum):
    BEAT = 0  # from the field: the scan, and the rig's orders
    INPUTS = 1
    SNAPSHOT = 2
    VERDICT = 3
    ROLL_CALL = 4
    PRESENT = 5
    EXPECT = 6  # a process has died, so fewer channels are worth waiting for
    END = 7


class Topics:
    """Unique to a run, so that runs can share a broker."""

    def __init__(self, run: str, channels: int) -> None:
        if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", run):
            raise InputError("--run", f"{quoted(run)} cannot name a run. Use up to 64 letters, digits, '-' and '_'.")
        self.field = f"interlock/{run}/field"
        self.to_peers = [f"interlock/{run}/{name}/peers" for name in NAMES[:channels]]
        self.to_field = [f"interlock/{run}/{name}/field" for name in NAMES[:channels]]


class Beat(NamedTuple):
    expected: int  # the channels that will answer, as far as the rig knows
    budget_s: float  # the wall-clock time that the cycle may take
    orders: Orders
    scan: bytes


def wrap(label: Label, cycle: int, body: bytes | None = None) -> bytes:
    return _HEAD.pack(label, cycle) + (body or b"")


def unwrap(data: bytes) -> tuple[int, int, bytes]:
    """The label, cycle and body. Bytes that are too short get a label that nobody answers to."""
    if len(data) < _HEAD.size:
        return -1, 0, b""
    label, cycle = _HEAD.unpack_from(data)
    return label, cycle, data[_HEAD.size :]


def pack_beat(beat: Beat) -> bytes:
    orders = _pack_orders(beat.orders)
    return _BEAT.pack(beat.expected, beat.budget_s, len(orders)) + orders + beat.scan


def unpack_beat(body: bytes) -> Beat | None:
    try:
        expected, budget_s, size = _BEAT.unpack_from(body)
        return Beat(expected, budget_s, _unpack_orders(body[_BEAT.size : _BEAT.size + size]), body[_BEAT.size + size :])
    except (struct.error, ValueError, TypeError):
        return None


@lru_cache(maxsize=1)
def _pack_orders(orders: Orders) -> bytes:
    return json.dumps(orders, separators=(",", ":")).encode()


@lru_cache(maxsize=1)
def _unpack_orders(data: bytes) -> Orders:
    seed, faults, starts = json.loads(data)
    return Orders(seed, tuple(Fault(*fault) for fault in faults), tuple(starts))
