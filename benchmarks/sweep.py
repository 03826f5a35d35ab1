"""The sweep against one flip at a time, in processor time."""

import random
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figure import Figure
from scenarios import load_scenario
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import at_a_station
from scenarios.sweep import run_sweep
from scenarios.sweep.fates import outputs_of
from scenarios.sweep.one_by_one import fate_of
from scenarios.sweep.recording import record

_CENTRAL = """
format: 1
station: central
architecture: 2oo3
duration: 160
steps:
  - {at: 1, set: 1R1}
  - {at: 1, set: 5L6}
  - {at: 5, train: T1, enter: west1}
  - {at: 5, train: T2, enter: east2}
  - {at: 30, set: 21RA}
  - {at: 60, cancel: 21RA}
"""


def figures() -> Iterator[Figure]:
    yield from _compare(at_a_station(load_scenario("failover")), flips_per_relay=16)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "central-traffic.yaml"
        path.write_text(_CENTRAL)
        central = at_a_station(load_scenario(path))
    yield from _compare(central, flips_per_relay=1)


def _compare(scenario: Scenario, flips_per_relay: int) -> Iterator[Figure]:
    began = time.process_time()
    faults = run_sweep(scenario).counts.faults
    swept = time.process_time() - began
    recording, outputs, dice = record(scenario), outputs_of(scenario.program), random.Random(1)
    # Every relay alike, since the few whose flips last take nearly all the time.
    relays = list(scenario.program.map.bits) * flips_per_relay
    sample = [(relay, dice.randint(0, scenario.last_cycle)) for relay in relays]
    began = time.process_time()
    for relay, cycle in sample:
        fate_of(recording, outputs, relay, cycle)
    each = (time.process_time() - began) / len(sample)
    yield Figure(f"{scenario.name}: thousands of flips", faults / 1000)
    yield Figure(f"{scenario.name}: sweep, s", swept)
    yield Figure(f"{scenario.name}: one flip at a time, ms each", 1000 * each)
    yield Figure(f"{scenario.name}: one at a time / sweep", each * faults / swept, at_least=100)
