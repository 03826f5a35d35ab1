"""A table of 1,000 routes: the time to load and compile it, and the time of one logic cycle."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.figure import Figure
from interlock.logic.program import Program
from interlock.logic.relays import HR, SET
from interlock.logic.rules.inputs import at_rest
from scenarios import load_station

HEADER = "kind,name,signal,locks,signal_control,route_locking,approach_locking"


def figures() -> Iterator[Figure]:
    for name, rows in (("125 loops", loops(125)), ("10 yards of 50 tracks", _yards(10, 50))):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "large.csv"
            path.write_text("\n".join([HEADER, *rows]))
            began = time.perf_counter()
            program = Program(load_station(path), 100)
            seconds = time.perf_counter() - began
        assert len(program.station.routes) == 1000
        assert not [each for each in program.station.findings if each.level == "error"]
        yield Figure(f"{name}: load and compile, s", seconds, at_most=5)
        yield Figure(f"{name}: logic cycle, ms", _cycle_ms(program), at_most=10)


def _cycle_ms(program: Program) -> float:
    """With every route asked for, and those that can be set at proceed."""
    station, times = program.station, []
    rest = [relay.name for relay in at_rest(station)]
    image = program.step(program.warm, program.map.reading([*rest, *(SET(name).name for name in station.routes)]))
    reading = program.map.reading(rest)
    for _ in range(50):
        began = time.perf_counter()
        image = program.step(image, reading)
        times.append(time.perf_counter() - began)
    assert any(program.map.read(image, HR(name).name) for name in station.routes)
    return 1000 * median(times)


def loops(count: int) -> Iterator[str]:
    """Many tracks and signals, and few conflicts."""
    for n in range(count):
        for end, inward, outward in (("W", "R", "L"), ("E", "L", "R")):
            points, line = f"{n}{end}", f"{n}{end}1T {n}{end}2T"
            yield f"points,{points},,,{points}T,,"
            for berth, lie in (("A", points), ("B", f"({points})")):
                home, locking = f"H{n}{inward}", f"({points}T)"
                yield f"home,{home}{berth},{home},{lie},{points}T {n}{berth}T,{locking},{n}{end}2T {n}{end}1T ((90))"
                yield f"starting,S{n}{berth}{outward},,{lie},{points}T {line},{locking},((60))"


def _yards(count: int, tracks: int) -> Iterator[str]:
    """Long routes through a fan of points, each of which conflicts with all the others of its yard."""
    for n in range(count):
        yield from (f"points,P{n}x{node},,,P{n}x{node}T,," for node in range(1, tracks))
        for leaf in sorted(range(tracks, 2 * tracks), key=int.bit_count):
            way = [(leaf >> shift, leaf >> shift - 1 & 1) for shift in range(leaf.bit_length() - 1, 0, -1)]
            locks = " ".join(f"(P{n}x{node})" if reverse else f"P{n}x{node}" for node, reverse in way)
            over = [f"P{n}x{node}T" for node, _ in way]
            yield f"home,H{n}x{leaf},H{n},{locks},{' '.join(over)} B{n}x{leaf}T,{' '.join(over)},L{n}T ((90))"
            yield f"starting,S{n}x{leaf},,{locks},{' '.join(over[::-1])} L{n}T,{' '.join(over[::-1])},((60))"
