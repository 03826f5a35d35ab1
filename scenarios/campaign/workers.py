"""Who runs the batches: this process, a pool of processes, or a Dask cluster. The rows come back in order."""

import pickle
import threading
from collections.abc import Generator, Iterable
from functools import lru_cache, partial

from interlock.logic.program import Program
from interlock.version import __version__
from scenarios.campaign.cluster import on_cluster
from scenarios.campaign.line.bench import LineBench
from scenarios.campaign.plan import LinePlan, Plan, another_version
from scenarios.campaign.results.row import Row
from scenarios.campaign.runs.bench import Bench
from scenarios.pool import in_pool

_ONE_AT_A_TIME = threading.Lock()  # a Dask worker has threads, and they share the benches


def run_batch(plan: Plan, station: bytes, indices: range) -> list[Row]:
    """The station, or the line and its trains, comes with the batch, so a worker needs no file."""
    with _ONE_AT_A_TIME:
        places = (divmod(index, len(plan.architectures)) for index in indices)
        return [bench(plan, station, plan.architectures[turn]).run(run) for run, turn in places]


@lru_cache(maxsize=6)
def bench(plan: Plan, station: bytes, architecture: str) -> Bench | LineBench:
    if isinstance(plan, LinePlan):
        return LineBench(plan, station, architecture)
    return Bench(plan, _program(plan, station), architecture)


@lru_cache(maxsize=1)
def _program(plan: Plan, station: bytes) -> Program:
    program = Program(pickle.loads(station), plan.cycle_ms) if plan.version == __version__ else None
    if program is None or program.checksum.hex() != plan.station_checksum:
        raise another_version(plan)
    return program


def run_batches(
    plan: Plan, station: bytes, batches: Iterable[range], *, jobs: int, scheduler: str | None
) -> Generator[list[Row], None, None]:
    if scheduler:
        yield from on_cluster(partial(run_batch, plan, station), batches, scheduler)
    elif jobs > 1:
        advice = "With --out, the same command goes on from where this stopped."
        yield from in_pool(partial(run_batch, plan, station), batches, jobs, advice)
    else:
        yield from (run_batch(plan, station, batch) for batch in batches)
