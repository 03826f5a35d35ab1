"""What a journal costs a run, and how quickly a long one opens."""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import count
from pathlib import Path
from statistics import median

from benchmarks.figure import Figure
from scenarios import load_scenario, open_journal, run_live, run_virtual
from scenarios.files.scenario_file import at_a_station
from scenarios.journal.recording import Recording
from scenarios.result import Result

_EVENTS = 1_000_000


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        paths = (Path(folder) / f"{number}.jsonl" for number in count())
        for scenario, run, rounds in (
            (str(Path(__file__).parent / "traffic.yaml"), run_virtual, 41),
            ("failover", run_virtual, 41),
            ("central-rush", run_virtual, 9),
            ("failover", run_live, 5),
        ):
            pairs = [(_seconds(scenario, run, next(paths)), _seconds(scenario, run, None)) for _ in range(rounds)]
            for index, what in enumerate(("the cycles", "load and run")):
                ratio = median(recorded[index] / plain[index] for recorded, plain in pairs)
                yield Figure(f"{run.__name__} {Path(scenario).stem}, {what}: cost", ratio, at_most=1.2)
        path = next(paths)
        _write_long_journal(path)
        yield Figure(
            "a million events: MB on disk", sum(each.stat().st_size for each in open_journal(path).paths) / 1e6
        )
        command = [sys.executable, "-m", "benchmarks.journal", str(path)]
        opened, sought, megabytes = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        yield Figure("open, and seek to the middle, s", opened, at_most=2)
        yield Figure("slowest of 100 further seeks, s", sought)
        yield Figure("peak memory, MB", megabytes, at_most=300)


def _seconds(scenario: str, run: Callable[..., Result], journal: Path | None) -> tuple[float, float]:
    """The cycles alone, and all of it, which has the writing of the station."""
    began = time.perf_counter()
    return run(at_a_station(load_scenario(scenario)), journal=journal).wall_s, time.perf_counter() - began


def _write_long_journal(path: Path) -> None:
    """The lines of a real run on the largest station, over and over, with all that lies between its events."""
    scenario, short = at_a_station(load_scenario("central-rush")), path.with_name("short.jsonl")
    result = run_virtual(scenario, journal=short)
    lines = list(open_journal(short).lines())[:-1]
    with Recording(scenario, "virtual", path) as recording:
        for lap in range(-(-_EVENTS // len(result.events))):
            for line in lines:
                t = round(line["t"] + lap * (result.simulated_s + 1), 3)
                recording.hear(t, [line | {"t": t}])


def _open_and_seek(path: str) -> list[float]:
    began = time.perf_counter()
    journal = open_journal(path)
    journal.scene_at(journal.stop / 2)
    opened, seeks = time.perf_counter() - began, []
    for t in random.Random(1).sample(range(int(journal.stop)), 100):
        began = time.perf_counter()
        journal.scene_at(t)
        seeks.append(time.perf_counter() - began)
    # Unlike getrusage, this does not count the parent that the process was forked from.
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return [opened, max(seeks), int(status["VmHWM"].split()[0]) * 1024 / 1e6]


if __name__ == "__main__":
    print(json.dumps(_open_and_seek(sys.argv[1])))
