"""The processes of a live run. Each is ended by its id, and ends by itself if its launcher dies."""

import asyncio
import contextlib
import json
import queue
import signal
import subprocess
import sys
import sysconfig
import threading
from collections.abc import Coroutine, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

from interlock.errors import InputError

_MAX_UNREAD = 10_000
_T = TypeVar("_T")


class Report(NamedTuple):
    name: str
    process: "subprocess.Popen[bytes]"
    line: bytes | None  # of its output, or None when it has ended


def interlock_command() -> list[str]:
    """This environment's `interlock`, so that a node shows in `ps` as the command that a user would type."""
    script = Path(sysconfig.get_path("scripts")) / "interlock"
    return [sys.executable, "-P", *([str(script)] if script.is_file() else ["-m", "interlock_ui"])]


class Processes:
    def __init__(self) -> None:
        self._running: dict[str, subprocess.Popen[bytes]] = {}
        self._reports: queue.Queue[Report] = queue.Queue(_MAX_UNREAD)

    def __enter__(self) -> "Processes":
        return self

    def __exit__(self, *exception: object) -> None:
        for process in self._running.values():
            process.kill()
        for name in list(self._running):
            self.kill(name)

    def start(self, name: str, command: Sequence[str], environment: Mapping[str, str] | None = None) -> int:
        try:
            # A group of its own keeps Ctrl-C from it: the launcher alone answers that.
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0, env=environment
            )
        except OSError as error:
            raise InputError(f"process {name}", f"cannot be started: {error.strerror}.") from None
        self._running[name] = process
        threading.Thread(target=self._watch, args=(name, process), daemon=True).start()
        return process.pid

    def kill(self, name: str) -> None:
        if process := self._running.pop(name, None):
            process.kill()
            process.wait()
            assert process.stdin
            with contextlib.suppress(OSError):
                process.stdin.close()

    def tell(self, name: str, **message: str) -> None:
        process = self._running.get(name)
        # If it has just died, that is reported next.
        with contextlib.suppress(OSError):
            if process and process.stdin:
                process.stdin.write(json.dumps(message).encode() + b"\n")
                process.stdin.flush()

    def next_report(self, seconds: float | None = None) -> Report | None:
        """The next line of output or unasked-for death, or None if the time passes first."""
        while True:
            try:
                report = self._reports.get(timeout=seconds)
            except queue.Empty:
                return None
            if self._running.get(report.name) is report.process:
                return report

    def _watch(self, name: str, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout
        with process.stdout:
            for line in process.stdout:
                self._reports.put(Report(name, process, line))
        process.wait()
        self._reports.put(Report(name, process, None))


def run_to_end(work: Coroutine[None, None, _T]) -> _T:
    """On a thread if this one already runs an event loop, as a notebook's does."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, work).result()
    return asyncio.run(work)


def how_it_ended(process: "subprocess.Popen[bytes]") -> str:
    code = process.returncode
    if code >= 0:
        return f"ended with status {code}"
    return f"was killed by {next((each.name for each in signal.Signals if each == -code), f'signal {-code}')}"
