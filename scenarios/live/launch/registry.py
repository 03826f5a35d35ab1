"""The stations that are up on this machine, in files that only their owner can read, so that `send` finds them."""

import contextlib
import json
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from interlock.errors import InputError, unknown
from scenarios.writing import why_unwritable


def folder() -> Path:
    base = os.environ.get("XDG_RUNTIME_DIR") or os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
    return Path(os.environ.get("INTERLOCK_STATE") or Path(base) / "interlock")


def check_free(run: str) -> None:
    if run in _running():
        raise InputError("--run", f"a station is already up under the name {run}. Choose another.")


@contextlib.contextmanager
def registered(run: str, brokers: Sequence[str], own_key: bytes) -> Iterator[Path | None]:
    """Yields the file of a key that the run made itself. A key that was given is never copied."""
    files = {folder() / f"{run}.key": own_key + b"\n"} if own_key else {}
    files[folder() / f"{run}.json"] = json.dumps({"pid": os.getpid(), "brokers": list(brokers)}).encode()
    try:
        try:
            folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            for path, data in files.items():
                path.unlink(missing_ok=True)
                with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
                    file.write(data)
        except OSError as error:
            cause = f"{why_unwritable(error)} INTERLOCK_STATE chooses this folder."
            raise InputError(str(folder()), cause) from None
        yield next(iter(files)) if own_key else None
    finally:
        _forget(run)


def find_station(run: str | None) -> tuple[str, list[str], bytes]:
    """Its name, its brokers, and its key if it made its own."""
    running = _running()
    if not running:
        raise InputError("send", "no station is up here. Start one with 'interlock up', or give --broker and --run.")
    if run is None and len(running) > 1:
        raise InputError("--run", f"is needed, because several stations are up: {', '.join(running)}.")
    run = run or next(iter(running))
    if run not in running:
        raise InputError("--run", unknown("run", run, running))
    key = folder() / f"{run}.key"
    return run, running[run], key.read_bytes().strip() if key.exists() else b""


def _running() -> dict[str, list[str]]:
    found = {}
    for path in sorted(folder().glob("*.json")):
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            entry = json.loads(path.read_bytes())
            brokers = entry["brokers"]
            if _is_alive(entry["pid"]):
                found[path.stem] = brokers
            else:
                _forget(path.stem)
    return found


def _forget(run: str) -> None:
    for suffix in ("json", "key"):
        with contextlib.suppress(OSError):
            (folder() / f"{run}.{suffix}").unlink()


def _is_alive(pid: int) -> bool:
    if sys.platform == "win32":  # where signal 0 is Ctrl-C
        import psutil

        return bool(psutil.pid_exists(pid))
    try:
        os.kill(pid, 0)
    except OSError:
        return False
    return True
