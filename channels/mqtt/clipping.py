"""Bounds what a message can cost its receiver. MQTT allows 256 MB, and paho would hold several copies of that."""

from typing import Any

MAX_MESSAGE_BYTES = 2**20
_KEPT_BYTES = 2 * MAX_MESSAGE_BYTES  # room for a topic, and still too long for anyone to accept
_READ_BYTES = 2**18


def clip_large_messages(paho: Any) -> None:
    """The rest of a long message is read and dropped. MQTT 3.1.1 has no way to refuse it, and paho no public hook."""
    read = paho._sock_recv

    def clipped(size: int) -> bytes:
        if size > 1:
            del paho._in_packet["packet"][_KEPT_BYTES:]
        data: bytes = read(min(size, _READ_BYTES))
        return data

    paho._sock_recv = clipped
