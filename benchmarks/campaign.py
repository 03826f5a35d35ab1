"""A campaign on `failover` under 2oo3, on one core, against running each case from start to end."""

import pickle
import time
from collections.abc import Iterator

import psutil

from benchmarks.figure import Figure
from scenarios.campaign import run_campaign
from scenarios.campaign.plan import make_plan
from scenarios.campaign.workers import bench
from scenarios.files.scenario_file import at_a_station

_RUNS, _WHOLE_RUNS = 5000, 15


def figures() -> Iterator[Figure]:
    memory: dict[int, int] = {}
    began = time.process_time()
    run_campaign(runs=_RUNS, jobs=1, progress=lambda done, _: memory.update({done: psutil.Process().memory_info().rss}))
    quick = _RUNS / (time.process_time() - began)
    plan, traffic = make_plan(
        "failover", [], seed=None, compare=None, faults=1, common_cause=False, lasting_s=None, classes={}, kinds={}
    )
    its = bench(plan, pickle.dumps(at_a_station(traffic).program.station), "2oo3")
    began = time.process_time()
    rows = [its.run(run, shortcuts=False) for run in range(_WHOLE_RUNS)]
    whole = _WHOLE_RUNS / (time.process_time() - began)
    assert rows == [its.run(run) for run in range(_WHOLE_RUNS)]
    yield Figure("each case from start to end, runs/s", whole)
    yield Figure("campaign, with its set-up, runs/s", quick, at_least=100)
    yield Figure("campaign / start to end", quick / whole, at_least=20)
    yield Figure("memory after 5,000 runs / after 1,000", memory[_RUNS] / memory[1000], at_most=1.1)
