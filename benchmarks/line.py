"""A line in virtual time: the bundled timetable, and longer and longer lines with the same traffic at each station."""

import tempfile
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from benchmarks.figure import Figure
from scenarios import load_scenario, run_virtual

_SIZES = (4, 10, 20, 40)


def _write(folder: Path, count: int) -> Path:
    """Between each two stations a train goes out and back, all at the same time."""
    names = [f"S{number}" for number in range(count)]
    line = ["format: 1", "stations:", *(f"  {name}: crossing-loop" for name in names), "sections:"]
    line += [f"  - {{from: {one}, to: {other}, metres: 2400, blocks: 2}}" for one, other in pairwise(names)]
    rows = ["train,class,station,arrive,depart,track,next"]
    for one, other in pairwise(names):
        rows += [f"{one}out,local,{one},start,7:00,AT", f"{one}out,local,{other},7:08,,BT,{one}back"]
        rows += [f"{one}back,local,{other},,7:10,BT", f"{one}back,local,{one},7:18,,AT"]
    (folder / "line.yaml").write_text("\n".join(line))
    (folder / "times.csv").write_text("\n".join(rows))
    (folder / "run.yaml").write_text("format: 1\nline: line.yaml\ntimetable: times.csv\narchitecture: 2oo3\n")
    return folder / "run.yaml"


def _cost(scenario: Path | str) -> tuple[float, float]:
    """Seconds of CPU with loading, and seconds simulated."""
    began = time.process_time()
    result = run_virtual(load_scenario(scenario))
    assert result.passed and result.line and all(each.finished for each in result.line.trains)
    return time.process_time() - began, result.simulated_s


def figures() -> Iterator[Figure]:
    cpu_s, simulated_s = _cost("single-line")
    yield Figure("single-line, times real time", simulated_s / cpu_s, at_least=100)
    each_station = {}
    for count in _SIZES:
        with tempfile.TemporaryDirectory() as folder:
            cpu_s, simulated_s = _cost(_write(Path(folder), count))
        each_station[count] = cpu_s / simulated_s / count
        yield Figure(f"{count} stations, times real time", simulated_s / cpu_s)
        yield Figure(f"{count} stations, ms for a second of each", 1000 * each_station[count])
    yield Figure("cost of a station, among 40 / among 10", each_station[40] / each_station[10], at_most=1.2)
