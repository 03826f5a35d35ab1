"""Work shared among processes of this machine. The results come back in order."""

import contextlib
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from functools import partial
from multiprocessing import Pipe
from typing import Any, TypeVar

from interlock.arguments import whole
from interlock.errors import InputError

MAX_JOBS = 1024
_AHEAD = 3  # batches for each worker, which bounds the memory
_Batch = TypeVar("_Batch")
_Done = TypeVar("_Done")


def job_count(jobs: int | None) -> int:
    """By default the cores that this process may really use, which in a container can be few of those that it sees."""
    from loky import cpu_count

    jobs = whole(jobs, "--jobs")
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError("--jobs", f"{jobs} is out of range. Give a number from 1 to the limit of {MAX_JOBS:,}.")
    return jobs or int(cpu_count())


def in_order(submit: Callable[[_Batch], Any], batches: Iterable[_Batch], workers: Callable[[], int]) -> Iterator[Any]:
    pending: deque[Any] = deque()
    for batch in batches:
        pending.append(submit(batch))
        while len(pending) > _AHEAD * workers():
            yield pending.popleft()
    yield from pending


def in_pool(work: Callable[[_Batch], _Done], batches: Iterable[_Batch], jobs: int, advice: str) -> Iterator[_Done]:
    """`advice` is for when a worker dies."""
    # Unlike the standard pool, loky never runs the caller's script again in its workers.
    from loky import ProcessPoolExecutor

    lifeline, held = Pipe(duplex=False)
    with held, lifeline:
        try:
            pool = ProcessPoolExecutor(jobs, initializer=_follow, initargs=(lifeline,))
        except OSError as error:
            cause = f"the workers' locks, which are files in shared memory, cannot be made: {error.strerror}"
            raise InputError("--jobs", f"{cause}. Give --jobs 1, which needs none.") from None
        try:
            yield from (each.result() for each in in_order(partial(pool.submit, work), batches, lambda: jobs))
        except BrokenExecutor:
            raise InputError("a worker", f"died, perhaps for want of memory. {advice}") from None
        finally:
            pool.shutdown(kill_workers=True)


def _follow(lifeline: Any) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""

    def watch() -> None:
        # Not by the parent's id, which on Windows stays the same after its death.
        with contextlib.suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
