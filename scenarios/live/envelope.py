"""The live rig's own messages. An envelope carries a frame, or says that there is none, so that a phase can end.

Nothing vital rests on an envelope: a channel sees only the frame inside, with its own CRC. But envelopes carry the
fault orders and the commands, so each has an HMAC. Each also names the field's session, which a node takes only from
the answer to a number of its own: a recording of an earlier run is then worth nothing.
"""

import hmac
import json
import re
import struct
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from channels.mqtt.clipping import MAX_MESSAGE_BYTES
from channels.wire.nodes import NAMES
from interlock.errors import InputError, quoted
from scenarios.faults.fault import Fault, Orders

NONCE_BYTES = 8

_HEAD = struct.Struct(f"<BI{NONCE_BYTES}s")
_BEAT = struct.Struct("<BfI")
_TAG_BYTES = 16


class Label(IntEnum):
    BEAT = 0  # from the field: the scan, and the rig's orders
    INPUTS = 1
    SNAPSHOT = 2
    VERDICT = 3
    ROLL_CALL = 4
    PRESENT = 5
    EXPECT = 6  # a process has died, so fewer channels are worth waiting for
    END = 7
    HELLO = 8  # a fresh number, from a node that does not know the session
    WELCOME = 9  # that number back
    COMMAND = 10
    ANSWER = 11
    INDICATIONS = 12  # to a line's route setter
    REQUESTS = 13
    DEADLINE = 14  # at full speed, from the field: the channels are to stop waiting for their peers
    GAVE_UP = 15  # the peers for which a channel has waited in vain
    NEW = 16  # this is the first cycle that the channel's process runs
    CLAIM = 17  # a fresh number, from a node that asks whether its name is taken
    TAKEN = 18  # that number back, from the holder of the name


class Envelope(NamedTuple):
    label: int
    cycle: int
    session: bytes
    body: bytes


class Post:
    """A run's key, and its topics, which are its own so that runs can share a broker."""

    def __init__(self, run: str, key: bytes, part: str = "") -> None:
        """Each station of a line is a `part`, and so is its route setter."""
        if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", run):
            raise InputError("--run", f"{quoted(run)} cannot name a run. Use up to 64 letters, digits, '-' and '_'.")
        self.run, self.key, self.scope = run, key, f"{run}/{part}" if part else run
        self.session, self.root = bytes(NONCE_BYTES), f"interlock/{self.scope}"
        self.field, self.commands, self.answers = (f"{self.root}/{each}" for each in ("field", "commands", "answers"))
        self.to_peers = [f"{self.root}/{name}/peers" for name in NAMES[:-1]]
        self.to_field = [f"{self.root}/{name}/field" for name in NAMES[:-1]]

    def of_station(self, index: int) -> "Post":
        """By its place in the line, because a name may hold what a topic cannot."""
        return Post(self.run, self.key, f"station-{index + 1}")

    def wrap(self, topic: str, label: Label, cycle: int, body: bytes | None = None) -> tuple[str, bytes]:
        message = _HEAD.pack(label, cycle, self.session) + (body or b"")
        return topic, message + self._tag(topic, message)

    def unwrap(self, topic: str, data: bytes) -> Envelope | None:
        """None for any bytes that a node of this run did not send on this topic."""
        if not _HEAD.size + _TAG_BYTES <= len(data) <= MAX_MESSAGE_BYTES:
            return None
        message = data[:-_TAG_BYTES]
        if not hmac.compare_digest(data[-_TAG_BYTES:], self._tag(topic, message)):
            return None
        return Envelope._make((*_HEAD.unpack_from(message), message[_HEAD.size :]))

    def _tag(self, topic: str, message: bytes) -> bytes:
        return hmac.digest(self.key, topic.encode() + b"\0" + message, "sha256")[:_TAG_BYTES]


class Beat(NamedTuple):
    expected: int  # the channels that take part. Any other only says that it is there
    budget_s: float  # the wall-clock time that the cycle may take; infinite at full speed
    orders: Orders
    scan: bytes


def pack_beat(beat: Beat) -> bytes:
    orders = _pack_orders(beat.orders)
    return _BEAT.pack(beat.expected, beat.budget_s, len(orders)) + orders + beat.scan


def unpack_beat(body: bytes) -> Beat | None:
    try:
        expected, budget_s, size = _BEAT.unpack_from(body)
        return Beat(expected, budget_s, _unpack_orders(body[_BEAT.size : _BEAT.size + size]), body[_BEAT.size + size :])
    except (struct.error, ValueError, TypeError, RecursionError):
        return None


@lru_cache(maxsize=1)
def _pack_orders(orders: Orders) -> bytes:
    return json.dumps(orders, separators=(",", ":")).encode()


@lru_cache(maxsize=1)
def _unpack_orders(data: bytes) -> Orders:
    seed, faults, starts = json.loads(data)
    return Orders(
        seed, tuple(each._replace(groups=tuple(each.groups)) for each in map(Fault._make, faults)), tuple(starts)
    )
