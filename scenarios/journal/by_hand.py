"""What was done by hand to a running station, as a scenario file."""

import re
from collections.abc import Sequence

from scenarios.files.writer import scenario_text, seconds
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.lines import Head, Line
from scenarios.line.scenario import NEEDS_ARCH

# The forms in which `StepLog` writes a step with its own time, an expectation of the scenario, and a system's state.
_TIME = r"\d{1,9}(?:\.\d{1,3})?"
_TIMED = re.compile(rf"\{{at: ({_TIME}), (.*)")
_EXPECTED = re.compile(rf"until: ({_TIME}), (expect: .*)")
_SEEN = re.compile(r"expect: \{(.*): [\w-]+\}\}")


def scenario_by_hand(head: Head, steps: Sequence[Line], until: float, line: LinePlan | None = None) -> str:
    """`steps` are a run's `hand` lines. Each acts in the very cycle that it did."""
    keys: dict[str, object] = (
        dict(line.keys) if line else {"station": head.station_file, "architecture": head.architecture}
    )
    keys |= {"duration": seconds(round(until * 1000)), "seed": head.seed, "cycle_ms": head.cycle_ms}
    keys |= {"compare": head.compare, "start": head.start, "networks": head.networks}
    comments = [
        f"Worked by hand on {'line' if line else 'station'} {head.station}.",
        *([NEEDS_ARCH.format(head.architecture)] if line and line.overridden else []),
        f"interlock {head.version}, checksum {head.checksum[:16]}",
    ]
    return scenario_text(comments, keys, _timed(steps, round(until * 1000), head.cycle_ms))


def _timed(steps: Sequence[Line], end_ms: int, cycle_ms: int) -> list[str]:
    """The steps in the order in which they acted. Then each state of a system, expected for as long as it was seen."""
    acted: list[str] = []
    seen: dict[str, list[tuple[int, str]]] = {}
    for line in steps:
        timed = _TIMED.fullmatch(line["step"])
        t, rest = (float(timed[1]), timed[2]) if timed else (line["t"], line["step"][1:])
        if (ms := round(t * 1000)) > end_ms:
            continue
        if state := _SEEN.fullmatch(rest):
            seen.setdefault(state[1], []).append((ms, rest))
        elif expected := _EXPECTED.fullmatch(rest):
            acted.append(_during(ms, min(round(float(expected[1]) * 1000), end_ms), expected[2]))
        else:
            acted.append(f"{{at: {seconds(ms)}, {rest}")
    for states in seen.values():
        lasts = [*(ms - cycle_ms for ms, _ in states[1:]), end_ms]
        acted += (_during(ms, last, rest) for (ms, rest), last in zip(states, lasts, strict=True) if ms <= last)
    return acted


def _during(first_ms: int, last_ms: int, rest: str) -> str:
    return f"{{at: {seconds(first_ms)}, until: {seconds(last_ms)}, {rest}"
