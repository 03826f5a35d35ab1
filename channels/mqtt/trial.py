"""Tries a broker before a run relies on it.

Under MQTT 3.1.1 a broker drops a forbidden or oversized message, or its sender, without saying why. A run would then
report channels that were cut out, as though that were its result.
"""

import asyncio
import secrets
from collections.abc import Sequence

from channels.mqtt.address import Address
from channels.mqtt.networks import Networks
from interlock.errors import InputError

ECHO_S = 15.0


async def try_brokers(addresses: Sequence[Address], root: str, size: int) -> None:
    """Raises InputError unless each passes on a message of `size` bytes under the topic `root`."""
    for address in addresses:
        await _try(address, root, size)


async def _try(address: Address, root: str, size: int) -> None:
    topic, mark = f"{root}/trial", b"\xff" + secrets.token_bytes(8)
    heard: asyncio.Queue[int] = asyncio.Queue()  # the length of each echo, or 0 for a lost connection

    def on_message(index: int, its_topic: str, payload: bytes) -> None:
        if payload.startswith(mark):
            heard.put_nowait(len(payload))

    async def first_back(*messages: bytes) -> int:
        for message in messages:
            network.send(topic, message)
        try:
            return await asyncio.wait_for(heard.get(), ECHO_S)
        except TimeoutError:
            return 0

    network = Networks([address], [topic], on_message, lambda: None if network.connected else heard.put_nowait(0))
    async with network.open(needed=1):
        if not await first_back(mark):
            cause = f"the broker passes nothing on under {root}/. Let this user read and write {root}/#."
            raise InputError(str(address), cause)
        # Messages keep their order, so a short one behind it saves waiting for one that was dropped.
        if await first_back(mark.ljust(size), mark) < size:
            fix = "Raise its limit: in Mosquitto, max_packet_size and message_size_limit."
            raise InputError(str(address), f"the broker drops a message of {size:,} bytes, as this run may send. {fix}")
