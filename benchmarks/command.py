"""What a command costs, run as a user runs it."""

import subprocess
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from scenarios.live.launch.processes import interlock_command


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # resident, in all its processes together, at the most


def cost_of(*arguments: object) -> Cost:
    began, peak = time.perf_counter(), 0
    with psutil.Popen([*interlock_command(), *map(str, arguments)], stdout=subprocess.DEVNULL) as child:
        while True:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(it.memory_info().rss for it in (child, *child.children(recursive=True))))
            with suppress(psutil.TimeoutExpired):
                assert child.wait(0.1) == 0
                return Cost(time.perf_counter() - began, peak / 1e6)
