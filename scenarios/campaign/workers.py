"""Who runs the batches: this process, a pool of processes, or a Dask cluster. The rows come back in order."""

import contextlib
import logging
import pickle
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import lru_cache, partial
from typing import Any

from interlock.errors import InputError
from interlock.logic.program import Program
from interlock.version import __version__
from scenarios.campaign.line.bench import LineBench
from scenarios.campaign.plan import LinePlan, Plan, another_version
from scenarios.campaign.results.row import Row
from scenarios.campaign.runs.bench import Bench
from scenarios.pool import in_order, in_pool

CONNECT_S = 10
NO_WORKER_S = 120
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
        yield from _on_cluster(partial(run_batch, plan, station), batches, scheduler)
    elif jobs > 1:
        advice = "With --out, the same command goes on from where this stopped."
        yield from in_pool(partial(run_batch, plan, station), batches, jobs, advice)
    else:
        yield from (run_batch(plan, station, batch) for batch in batches)


def _on_cluster(work: Callable[[range], list[Row]], batches: Iterable[range], address: str) -> Iterator[list[Row]]:
    """The scheduler gives a lost worker's batches to another."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            "--scheduler", "needs the extra 'cluster'. Install it: pip install 'interlock[cluster]'"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client: Any = Client(address, timeout=CONNECT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError):
        raise InputError("--scheduler", "no Dask scheduler answers there. Give one as tcp://HOST:PORT.") from None
    with client:
        try:
            submit = partial(client.submit, work, pure=False)
            for future in in_order(submit, batches, lambda: max(sum(client.nthreads().values()), 1)):
                yield _awaited(client, future)
        except (KilledWorker, OSError, ImportError, CancelledError) as error:
            cause = (
                f"the cluster failed: {error}. Its workers need this interlock. With --out, the same command goes on."
            )
            raise InputError("--scheduler", cause) from None


def _awaited(client: Any, future: Any) -> list[Row]:
    idle_s = 0
    while idle_s < NO_WORKER_S:
        with contextlib.suppress(TimeoutError):
            rows: list[Row] = future.result(timeout=1)
            return rows
        idle_s = 0 if client.nthreads() else idle_s + 1
    raise InputError("--scheduler", f"has had no worker for {NO_WORKER_S} s. Start one with 'dask worker ADDRESS'.")
