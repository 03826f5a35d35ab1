"""Twenty minutes in real time, with traffic and no fault: on an idle machine, and with every core busy."""

import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import psutil

from benchmarks.figure import Figure
from benchmarks.trains import HEADWAY_S, write_traffic
from scenarios import load_scenario, run_live
from scenarios.live.launch.processes import Processes
from scenarios.result import Entry

_DURATION_S = 1200
_SPIN = "from channels.mqtt.lifeline import hold_lifeline\nhold_lifeline()\nwhile True: pass"


def idle_figures() -> Iterator[Figure]:
    return _figures("idle")


def busy_figures() -> Iterator[Figure]:
    with Processes() as load:
        for core in range(os.cpu_count() or 1):
            load.start(f"load {core}", [sys.executable, "-c", _SPIN])
        yield from _figures("busy")


def _figures(name: str) -> Iterator[Figure]:
    processes: list[psutil.Process] = []
    weights: list[list[int]] = []

    def on_start(address: str, pids: Mapping[str, int]) -> None:
        processes.extend(map(psutil.Process, pids.values()))

    def weigh(entry: Entry) -> None:
        if HEADWAY_S <= entry.t < _DURATION_S:
            weights.append([each.memory_info().rss for each in processes])

    with tempfile.TemporaryDirectory() as folder:
        scenario = load_scenario(write_traffic(Path(folder), _DURATION_S))
        result = run_live(scenario, speed=1, listener=weigh, on_start=on_start)
    assert result.timing
    lost = sum(each.state == "cut-out" for each in result.events)
    yield Figure(f"{name}: channels lost", lost, at_most=0)
    yield Figure(f"{name}: failed expectations", len(result.failures), at_most=0)
    yield Figure(f"{name}: missed deadlines", result.timing.missed_deadlines)
    yield Figure(f"{name}: jitter, mean, ms", result.timing.jitter_mean_ms)
    yield Figure(f"{name}: jitter, 99%, ms", result.timing.jitter_p99_ms)
    yield Figure(f"{name}: jitter, worst, ms", result.timing.jitter_max_ms)
    growth = max(last - first for first, last in zip(weights[0], weights[-1], strict=True))
    yield Figure(f"{name}: most growth after the first train, MB", growth / 1e6, at_most=1)
