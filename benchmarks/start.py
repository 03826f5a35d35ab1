"""How soon a command answers."""

import subprocess
import time
from collections.abc import Iterator
from statistics import median

from benchmarks.figure import Figure
from scenarios.live.launch.processes import interlock_command


def figures() -> Iterator[Figure]:
    yield Figure("--help, s", median(_until("Commands", "--help") for _ in range(9)), at_most=0.3)
    yield Figure("run, to its first cycle, s", median(_until("0.0 ", "run") for _ in range(5)), at_most=2)


def _until(opening: str, *arguments: str) -> float:
    """Seconds until it prints a line that begins so."""
    began = time.perf_counter()
    with subprocess.Popen([*interlock_command(), *arguments], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout
        next(line for line in child.stdout if line.lstrip().startswith(opening))
        seconds = time.perf_counter() - began
        child.terminate()
        child.communicate()
    return seconds
