"""The event loop that a node's client needs."""

import asyncio
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

_T = TypeVar("_T")


def new_runner() -> asyncio.Runner:
    """aiomqtt watches its socket with `add_reader`, which the default loop of Windows does not have."""
    return asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)


def run_to_end(work: Coroutine[Any, Any, _T]) -> _T:
    """On a thread if this one already runs an event loop, as a notebook's does."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(lambda: run_to_end(work)).result()
    with new_runner() as runner:
        return runner.run(work)


async def end_task(task: asyncio.Future[Any], again_s: float) -> None:
    """aiomqtt can lose a cancellation: to Python 3.11's `wait_for`, or to an error of its own on the way out."""
    while task.cancel():
        await asyncio.wait([task], timeout=again_s)
