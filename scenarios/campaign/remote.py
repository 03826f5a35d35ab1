"""What a Dask worker runs. It may have joined at any time, so with each batch it shows that it is like the client."""

import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from interlock.errors import InputError
from interlock.version import __version__

_PACKAGES = ("interlock", "io_sim", "channels", "scenarios")


class Batch:
    """It is run by being unpickled.

    So it travels as plain bytes: the scheduler needs no interlock, and no Python is given the bytecode of another.
    """

    def __init__(self, work: Callable[[range], object], indices: range) -> None:
        self._arguments = installation(), pickle.dumps(work), indices

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return run_checked, self._arguments


def run_checked(clients: tuple[str, ...], work: bytes, indices: range) -> object:
    for its, ours in zip(installation(), clients, strict=False):
        if its != ours:
            cause = f"cannot run this: it has {its}, and the client has {ours}. Install the same on all."
            raise InputError("a worker", cause)
    return pickle.loads(work)(indices)


@cache
def installation() -> tuple[str, ...]:
    """Two copies of interlock with one version number may still differ, so its source counts too."""
    digest = hashlib.sha256()
    for package in _PACKAGES:
        spec = find_spec(package)
        assert spec and spec.origin
        for text in sorted(
            each.read_bytes().replace(b"\r\n", b"\n") for each in Path(spec.origin).parent.rglob("*.py")
        ):
            digest.update(text)
    python = f"Python {sys.version_info[0]}.{sys.version_info[1]}"
    return python, f"interlock {__version__}", f"interlock from source {digest.hexdigest()[:12]}"
