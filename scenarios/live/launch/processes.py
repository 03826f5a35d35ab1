"""The processes of a live run. Each is ended by its id, and ends by itself if its launcher dies."""

import contextlib
import json
import math
import queue
import signal
import subprocess
import sys
import sysconfig
import threading
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from interlock.errors import InputError

_MAX_UNREAD = 10_000
_LOOK_UP_S = 0.2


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
            # A group of its own keeps Ctrl-C from it: the launcher alone answers that. Windows asks for one by a flag.
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
                process_group=0,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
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

    def next_report(self, seconds: float = math.inf) -> Report | None:
        """The next line of output or unasked-for death, or None if the time passes first."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            # In short waits, because on Windows Ctrl-C does not end one.
            with contextlib.suppress(queue.Empty):
                report = self._reports.get(timeout=_LOOK_UP_S)
                if self._running.get(report.name) is report.process:
                    return report
        return None

    def _watch(self, name: str, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout
        with process.stdout:
            for line in process.stdout:
                self._reports.put(Report(name, process, line))
        process.wait()
        self._reports.put(Report(name, process, None))


def how_it_ended(process: "subprocess.Popen[bytes]") -> str:
    code = process.returncode
    if code >= 0:
        return f"ended with status {code}"
    return f"was killed by {next((each.name for each in signal.Signals if each == -code), f'signal {-code}')}"
