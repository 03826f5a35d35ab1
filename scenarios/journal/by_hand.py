"""What was done by hand to a running station, as a scenario file."""

from collections.abc import Sequence

from scenarios.files.writer import scenario_text, seconds
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.lines import Head, Line
from scenarios.line.scenario import NEEDS_ARCH


def scenario_by_hand(head: Head, steps: Sequence[Line], until: float, line: LinePlan | None = None) -> str:
    """`steps` are a run's `hand` lines. Each acts in the very cycle that it did."""
    keys: dict[str, object] = (
        dict(line.keys) if line else {"station": head.station_file, "architecture": head.architecture}
    )
    keys |= {"duration": seconds(round(until * 1000)), "seed": head.seed, "cycle_ms": head.cycle_ms}
    keys |= {"compare": head.compare, "start": head.start, "networks": head.networks}
    timed = [f"{{at: {seconds(round(each['t'] * 1000))}, {each['step'][1:]}" for each in steps if each["t"] <= until]
    comments = [
        f"Worked by hand on {'line' if line else 'station'} {head.station}.",
        *([NEEDS_ARCH.format(head.architecture)] if line and line.overridden else []),
        f"interlock {head.version}, checksum {head.checksum[:16]}",
    ]
    return scenario_text(comments, keys, timed)
