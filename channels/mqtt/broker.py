"""The embedded broker: `python -m channels.mqtt.broker PORT HOST`. It prints its port, or why it has none."""

import asyncio
import logging
import sys
from functools import partial

from amqtt.broker import Broker

from channels.mqtt.lifeline import hold_lifeline

STALL_S = 5.0
"""How long a client may leave the system's buffers full."""
_LOOKS = 20

_CONFIG = {
    # With a listener of our own, the system can choose a free port and nobody can take it first.
    "listeners": {"default": {"type": "external"}},
    "plugins": {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}},
}


async def _attend(broker: Broker, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    watch = asyncio.create_task(_drop_if_stalled(writer))
    try:
        await broker.stream_connected(reader, writer, listener_name="default")
    finally:
        watch.cancel()
        writer.close()


async def _drop_if_stalled(writer: asyncio.StreamWriter) -> None:
    """amqtt never enforces a keep-alive, and queues without limit for a client that has stopped reading."""
    behind = 0
    while behind < _LOOKS:
        await asyncio.sleep(STALL_S / _LOOKS)
        behind = behind + 1 if writer.transport.get_write_buffer_size() else 0
    writer.transport.abort()


async def _serve(port: int, host: str) -> None:
    broker = Broker(_CONFIG)
    await broker.start()
    try:
        server = await asyncio.start_server(partial(_attend, broker), host, port)
    except (OSError, OverflowError) as error:
        print(getattr(error, "strerror", None) or error, flush=True)
        return
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    hold_lifeline()
    # Clients are killed on purpose here, and amqtt would log each as an error.
    logging.disable()
    asyncio.run(_serve(int(sys.argv[1]), sys.argv[2]))
