"""What ten times the routes, the duration or the runs costs. The time to start a command is taken off."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.command import cost_of
from benchmarks.figure import Figure
from benchmarks.large_table import HEADER, loops
from benchmarks.trains import HEADWAY_S, write_traffic

_RUN = ("run", "--virtual")


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start_s = min(cost_of(*_RUN, write_traffic(folder, 1)).seconds for _ in range(3))
        yield from _tenfold("routes, 200 to 2,000", start_s, [(*_RUN, _busy_table(folder, it)) for it in (25, 250)])
        hours = [(*_RUN, write_traffic(folder, trains * HEADWAY_S)) for trains in (24, 240)]
        yield from _tenfold("duration, 2 to 20 hours", start_s, hours)
        yield from _tenfold(
            "runs, 500 to 5,000", start_s, [("campaign", "--jobs", 1, "--runs", it) for it in (500, 5000)]
        )


def _tenfold(what: str, start_s: float, commands: Sequence[Sequence[object]]) -> Iterator[Figure]:
    small, large = (cost_of(*each) for each in commands)
    yield Figure(f"{what}: the larger, s", large.seconds)
    yield Figure(f"{what}: times the time", (large.seconds - start_s) / (small.seconds - start_s), at_most=12)
    yield Figure(f"{what}: the smaller, MB", small.megabytes)
    yield Figure(f"{what}: the larger, MB", large.megabytes)


def _busy_table(folder: Path, count: int) -> Path:
    """Something changes in each second, so that few cycles can be passed over."""
    (folder / f"{count}.csv").write_text("\n".join([HEADER, *loops(count)]))
    steps = [f"  - {{at: {at}, {'cancel' if at // 25 % 2 else 'set'}: H{at % 25}RA}}" for at in range(100)]
    head = ["format: 1", f"station: {count}.csv", "architecture: 2oo3", "duration: 100", "steps:"]
    (folder / f"{count}.yaml").write_text("\n".join([*head, *steps]))
    return folder / f"{count}.yaml"
