"""A bare MQTT exchange in the pattern of a 2oo3 cycle: four hops, the same sizes, and no work.

It uses the same aiomqtt client and socket options as a live run, and a process for each node.
"""

import asyncio
import secrets
import sys
import time
from collections import Counter
from collections.abc import Sequence

from channels.mqtt.address import parse_address
from channels.mqtt.lifeline import hold_lifeline
from channels.mqtt.loop import run_to_end
from channels.mqtt.networks import Networks
from interlock_ui.cli.logs import start_logs
from scenarios.live.envelope import Post
from scenarios.live.launch.processes import Processes

_CHANNELS = 3
_SCAN, _INPUTS, _SNAPSHOT, _VERDICT, _CALL = range(5)


def bare_rate(broker: str, cycles: int, sizes: Sequence[int]) -> float:
    """Cycles a second. `sizes` gives the bytes in a scan, an inputs frame, a snapshot and a verdict."""
    arguments = [broker, secrets.token_hex(6), str(cycles), *map(str, sizes)]
    with Processes() as processes:
        for node in (*map(str, range(_CHANNELS)), "field"):
            processes.start(node, [sys.executable, "-m", "benchmarks.bare_exchange", node, *arguments])
        report = processes.next_report(600)
        assert report and report.line, "the bare exchange did not finish"
        return float(report.line)


async def _channel(node: int, broker: str, topics: Post, payloads: list[bytes]) -> None:
    heard: Counter[int] = Counter()

    def on_message(network: int, topic: str, payload: bytes) -> None:
        heard[payload[0]] += 1
        if payload[0] == _CALL:
            bus.send(topics.to_field[node], payload)
        elif payload[0] == _SCAN:
            bus.send(topics.to_peers[node], payloads[_INPUTS])
        if heard[_SCAN] and heard[_INPUTS] == _CHANNELS - 1:
            heard[_SCAN] = heard[_INPUTS] = 0
            heard[_VERDICT] = 1
            bus.send(topics.to_peers[node], payloads[_SNAPSHOT])
        if heard[_VERDICT] and heard[_SNAPSHOT] == _CHANNELS - 1:
            heard[_VERDICT] = heard[_SNAPSHOT] = 0
            bus.send(topics.to_field[node], payloads[_VERDICT])

    peers = [topic for peer, topic in enumerate(topics.to_peers[:_CHANNELS]) if peer != node]
    bus = Networks([parse_address(broker)], [topics.field, *peers], on_message)
    async with bus.open(needed=1):
        await asyncio.Event().wait()


async def _field(broker: str, topics: Post, payloads: list[bytes], cycles: int) -> None:
    heard: set[tuple[int, str]] = set()
    complete = asyncio.Event()

    def on_message(network: int, topic: str, payload: bytes) -> None:
        heard.add((payload[0], topic))
        if all((_VERDICT, each) in heard for each in topics.to_field[:_CHANNELS]):
            heard.clear()
            complete.set()

    bus = Networks([parse_address(broker)], topics.to_field[:_CHANNELS], on_message)
    async with bus.open(needed=1):
        while len(heard) < _CHANNELS:
            bus.send(topics.field, bytes([_CALL]))
            await asyncio.sleep(0.02)
        began = time.perf_counter()
        for _ in range(cycles):
            complete.clear()
            bus.send(topics.field, payloads[_SCAN])
            await complete.wait()
        print(cycles / (time.perf_counter() - began), flush=True)


def _main(node: str, broker: str, run: str, cycles: str, *sizes: str) -> None:
    hold_lifeline()
    start_logs(node)
    topics, payloads = Post(run, b""), [bytes([kind]) * int(size) for kind, size in enumerate(sizes)]
    if node == "field":
        run_to_end(_field(broker, topics, payloads, int(cycles)))
    else:
        run_to_end(_channel(int(node), broker, topics, payloads))


if __name__ == "__main__":
    _main(*sys.argv[1:])
