"""`inspect` and `prove` on the largest station, as a user runs them."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import suppress

import psutil

from benchmarks.figure import Figure
from scenarios.live.launch.processes import interlock_command


def figures() -> Iterator[Figure]:
    for command, target_s in (("inspect", 120), ("prove", 60)):
        began, peak = time.monotonic(), 0
        with subprocess.Popen([*interlock_command(), command, "central"], stdout=subprocess.DEVNULL) as child:
            while child.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    process = psutil.Process(child.pid)
                    peak = max(peak, sum(it.memory_info().rss for it in (process, *process.children(recursive=True))))
                time.sleep(0.2)
        assert child.returncode == 0
        yield Figure(f"{command} central, s", time.monotonic() - began, at_most=target_s)
        yield Figure(f"{command} central, all processes, MB", peak / 1e6, at_most=2000)
