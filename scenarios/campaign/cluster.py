"""Work shared among the workers of a Dask cluster. The scheduler gives a lost worker's batches to another."""

import contextlib
import logging
import pickle
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any, TypeVar

from interlock.errors import InputError
from interlock.version import __version__
from scenarios.campaign.remote import Batch
from scenarios.pool import in_order

CONNECT_S = 10
ANSWER_S = 60
NO_WORKER_S = 120
_GOES_ON = "With --out, the same command goes on."
_Done = TypeVar("_Done")


def on_cluster(work: Callable[[range], _Done], batches: Iterable[range], address: str) -> Iterator[_Done]:
    client = _connect(address)
    from distributed import KilledWorker

    checked: set[str] = set()

    def threads() -> int:
        """A worker may join at any time, and is checked when it is first seen."""
        by_worker = client.nthreads(callback_timeout=ANSWER_S)
        if not checked.issuperset(by_worker):
            _check_versions(client.get_versions())
            checked.update(by_worker)
        return sum(by_worker.values())

    def submit(batch: range) -> Any:
        return client.submit(pickle.loads, pickle.dumps(Batch(work, batch)), pure=False)

    try:
        _check_versions(client.get_versions())
        for future in in_order(submit, batches, lambda: max(threads(), 1)):
            yield _awaited(future, threads)
    except ImportError as error:
        fix = f"Install interlock {__version__} on each, from the same source as here."
        raise InputError("a worker", f"cannot run this: {error}. {fix}") from None
    except KilledWorker:
        cause = f"one batch has been the death of several workers, perhaps for want of memory. {_GOES_ON}"
        raise InputError("--scheduler", cause) from None
    except Exception as error:
        # A client that has lost its scheduler raises errors of many kinds, some of them bare.
        if client.status == "running" and not isinstance(error, OSError | CancelledError):
            raise
        raise InputError("--scheduler", f"the scheduler is lost, or has stopped answering. {_GOES_ON}") from None
    finally:
        with contextlib.suppress(OSError):
            client.close(timeout=CONNECT_S)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
        from distributed.versions import VersionMismatchWarning
    except ImportError:
        fix = "In interlock's source folder, run: pip install '.[cluster]'"
        raise InputError("--scheduler", f"needs the extra 'cluster'. {fix}") from None
    for name in ("distributed", "distributed.client"):  # the second has a level of its own
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        # It would also warn of packages that play no part here.
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            return Client(address, timeout=CONNECT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError):
        raise InputError("--scheduler", "no Dask scheduler answers there. Give one as tcp://HOST:PORT.") from None


def _check_versions(versions: dict[str, Any]) -> None:
    """Dask only warns of a mismatch, and then workers die or tasks never end."""

    def words(node: dict[str, Any]) -> str:
        python = ".".join(node["packages"]["python"].split(".")[:2])
        return f"Python {python} and distributed {node['packages']['distributed']}"

    ours = words(versions["client"])
    workers = {f"worker {name}": its for name, its in versions["workers"].items() if "packages" in its}
    for name, its in {"the scheduler": versions["scheduler"], **workers}.items():
        if words(its) != ours:
            cause = f"{name} has {words(its)}, and this has {ours}. Install the same on all. {_GOES_ON}"
            raise InputError("--scheduler", cause)


def _awaited(future: Any, threads: Callable[[], int]) -> Any:
    last_seen = time.monotonic()
    while time.monotonic() - last_seen < NO_WORKER_S:
        with contextlib.suppress(TimeoutError):
            future.exception(timeout=1)  # only waits, so that a slow link has longer to bring the result
            threads()  # so that a result, or a failure, of a worker that has just joined is not taken unchecked
            return future.result(timeout=ANSWER_S)
        last_seen = time.monotonic() if threads() else last_seen
    raise InputError("--scheduler", f"has had no worker for {NO_WORKER_S} s. Start one with 'dask worker ADDRESS'.")
