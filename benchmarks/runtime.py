"""The two drivers on `loop` under 2oo3. Each figure is a median, and each ratio comes from runs taken in turn."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median

import psutil

from benchmarks.bare_exchange import bare_rate
from benchmarks.brokers import MOSQUITTO, embedded, stock_mosquitto
from benchmarks.figure import Figure
from channels.wire.frame import Seal
from channels.wire.nodes import EACH
from scenarios import load_scenario, run_live, run_virtual
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import at_a_station
from scenarios.live.envelope import Beat, Label, Post, pack_beat
from scenarios.result import Entry
from scenarios.virtual import World

_ROUNDS = 3


def figures() -> Iterator[Figure]:
    scenario = at_a_station(load_scenario(Path(__file__).parent / "traffic.yaml"))
    for name, shortcuts, target in (
        ("virtual time / real time", True, 1000),
        ("the same, with no shortcuts", False, 200),
    ):
        results = [run_virtual(scenario, shortcuts=shortcuts) for _ in range(2 * _ROUNDS + 1)]
        assert all(result.passed for result in results)
        yield Figure(name, median(each.simulated_s / each.wall_s for each in results), at_least=target)
    with embedded() as broker:
        yield from _live("embedded broker", scenario, broker)
    if MOSQUITTO:
        with stock_mosquitto() as (broker, _):
            yield from _live("stock Mosquitto", scenario, broker)
    else:
        print("Mosquitto is not installed, so it is not measured.")


def _live(name: str, scenario: Scenario, broker: str) -> Iterator[Figure]:
    channels: list[psutil.Process] = []
    memory: list[int] = []

    def on_start(address: str, pids: Mapping[str, int]) -> None:
        channels[:] = [psutil.Process(pids[each]) for each in scenario.architecture.channels]

    def weigh(entry: Entry) -> None:
        if 100 < entry.t < 150:
            memory.extend(process.memory_info().rss for process in channels)

    bare, live = [], []
    for _ in range(_ROUNDS):
        bare.append(bare_rate(broker, scenario.last_cycle + 1, _message_sizes(scenario)))
        result = run_live(scenario, broker=broker, listener=weigh, on_start=on_start)
        assert result.passed
        live.append(result.cycles / result.wall_s)
    yield Figure(f"{name}: bare exchange, cycles/s", median(bare))
    yield Figure(f"{name}: live, cycles/s", median(live))
    yield Figure(f"{name}: live / bare", median(a / b for a, b in zip(live, bare, strict=True)), at_least=0.7)
    yield Figure(f"{name}: largest channel, MB resident", max(memory) / 1e6, at_most=60)


def _message_sizes(scenario: Scenario) -> list[int]:
    world = World(scenario)
    scan, orders = world.field.begin(0), world.field.injector.orders
    inputs = [(node, world.rigs[node].on_scan(0, 0, orders, scan) or b"") for node in EACH[0b111]]
    snapshot = world.rigs[0].on_inputs(inputs[1:])
    bodies = (pack_beat(Beat(0, 0, orders, scan)), inputs[0][1], snapshot, world.rigs[0].on_snapshots([]))
    # A live run has a key, so each frame also carries an HMAC.
    mac = Seal(b"", b"key").overhead - Seal(b"").overhead
    return [len(Post("bare", b"").wrap("", Label.BEAT, 0, body)[1]) + mac for body in bodies]
