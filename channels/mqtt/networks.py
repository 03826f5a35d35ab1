"""One broker, or two that stand for the twin L and R networks. Every message goes over both."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Sequence
from functools import partial

from channels.mqtt.address import Address
from channels.mqtt.bus import Bus
from interlock.errors import InputError


class Networks:
    def __init__(
        self,
        addresses: Sequence[Address],
        topics: Sequence[str],
        on_message: Callable[[int, str, bytes], None],
        on_change: Callable[[], None] = lambda: None,
    ) -> None:
        """`on_message` gets every copy, with the index of its network."""
        self.buses = [Bus(each, topics, partial(on_message, index), on_change) for index, each in enumerate(addresses)]
        self.unused: set[int] = set()

    @property
    def connected(self) -> bool:
        return any(bus.connected for index, bus in enumerate(self.buses) if index not in self.unused)

    def send(self, topic: str, payload: bytes, *, spare: bool = False) -> None:
        for index, bus in enumerate(self.buses):
            if index not in self.unused:
                bus.send(topic, payload, spare=spare)

    async def flush(self) -> None:
        for bus in self.buses:
            await bus.flush()

    @contextlib.asynccontextmanager
    async def open(self, *, needed: int) -> AsyncIterator[None]:
        """Raises InputError unless so many brokers answer at once. It keeps trying the others."""
        async with contextlib.AsyncExitStack() as stack:
            firsts = [await stack.enter_async_context(bus.open()) for bus in self.buses]
            errors: list[InputError] = []
            pending = set(firsts)
            # A network that is down may take seconds to say so, and is not waited for once enough are up.
            while len(firsts) - len(pending) - len(errors) < needed:
                done, pending = await asyncio.wait(pending, return_when=asyncio.FIRST_COMPLETED)
                errors += [error for first in done if (error := first.result())]
                if len(firsts) - len(errors) < needed:
                    raise errors[0]
            yield


async def probe(addresses: Sequence[Address]) -> None:
    """Raises InputError unless each of these brokers accepts a client."""
    async with Networks(addresses, [], lambda network, topic, payload: None).open(needed=len(addresses)):
        pass
