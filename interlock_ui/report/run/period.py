"""A stretch of a journal, in whole milliseconds so that no cycle is lost to rounding."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from interlock.arguments import real
from interlock.errors import InputError, quoted
from interlock.traffic.timetable import clock
from scenarios.journal.lines import Line
from scenarios.journal.reader import Journal
from scenarios.journal.scene import Scene

Time = float | str | None
"""Seconds of the run, or on a line a time of day such as "7:05"."""

_TIME_OF_DAY = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)
_DAY_S = 86_400


def millis(t: float) -> int:
    return round(t * 1000)


def seconds(ms: int) -> str:
    """Exact, and as `--from` takes it."""
    return f"{ms / 1000:.3f}".rstrip("0").removesuffix(".")


@dataclass(frozen=True)
class Period:
    journal: Journal
    first: int  # when its first cycle begins
    last: int  # when its last cycle begins

    def __contains__(self, t: float) -> bool:
        return self.first <= millis(t) <= self.last

    def __str__(self) -> str:
        return f"{self.time(self.first)} to {self.at(self.last)}"

    @property
    def clock_s(self) -> int | None:
        """The time of day at 0 s, if the run has one."""
        line = (self.journal.part_of or self.journal).line
        return line.time_of_day_s if line else None

    @property
    def heading(self) -> str:
        return "Time, s" if self.clock_s is None else "Time"

    def time(self, ms: int) -> str:
        """Exact, and as `--from` takes it."""
        return seconds(ms) if self.clock_s is None else clock(self.clock_s + ms // 1000) + seconds(ms % 1000)[1:]

    def at(self, ms: int) -> str:
        """For a sentence."""
        return self.time(ms) + " s" * (self.clock_s is None)

    def stamp(self, ms: int) -> str:
        """For a column of times, with as many decimals as a cycle needs."""
        decimals = len(f"{self.journal.head.cycle_ms % 1000:03}".rstrip("0")) or 1
        return f"{self.time(ms - ms % 1000)}.{f'{ms % 1000:03}'[:decimals]}"

    @property
    def end(self) -> int:
        return self.last + self.journal.head.cycle_ms

    @property
    def options(self) -> str:
        return f"--from {self.time(self.first)} --to {self.time(self.last)}"

    def cut_to(self, first: int, last: int) -> "Period":
        return replace(self, first=max(first, self.first), last=min(last, self.last))

    def opening(self) -> Scene:
        """As its first cycle left things."""
        return self.journal.scene_at(self.first / 1000)

    def lines(self) -> Iterator[Line]:
        return self.journal.lines(self.first / 1000, self.last / 1000)


def period_of(journal: Journal, begin: Time = None, end: Time = None) -> Period:
    """The cycles that run at these times and between them, as far as the journal has them."""
    whole, cycle_ms = Period(journal, millis(journal.start), millis(journal.stop)), journal.head.cycle_ms
    from_s, to_s = _read(whole, "--from", begin), _read(whole, "--to", end)
    if from_s is not None and to_s is not None and from_s > to_s:
        raise InputError("--from", f"{_given(begin)} is after --to, {_given(end)}. Swap them.")
    if from_s is not None and from_s > journal.stop:
        raise InputError("--from", f"{_given(begin)} is after the end. The journal runs from {whole}.")
    if to_s is not None and to_s < journal.start:
        raise InputError("--to", f"{_given(end)} is before the beginning. The journal runs from {whole}.")
    first = whole.first if from_s is None else millis(from_s) // cycle_ms * cycle_ms
    last = whole.last if to_s is None or to_s >= journal.stop else millis(to_s) // cycle_ms * cycle_ms
    return whole.cut_to(first, max(last, whole.first))


def _read(whole: Period, option: str, time: Time) -> float | None:
    if time is None:
        return None
    time = time if isinstance(time, str) else real(time, option)
    if whole.clock_s is not None and (match := _TIME_OF_DAY.fullmatch(str(time))):
        t = round(int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3] or 0) - whole.clock_s, 3)
        # In a run that goes past midnight, 0:10 is 24:10.
        return t + _DAY_S if t < 0 and t + _DAY_S - whole.journal.stop < -t else t
    try:
        if math.isfinite(t := float(time)) and t >= 0:
            return t
    except ValueError:
        pass
    expected = "a time of 0 s or more" + ", or a time of day such as 7:05:30" * (whole.clock_s is not None)
    got = quoted(time) if isinstance(time, str) else f"{time:g}"
    raise InputError(option, f"expected {expected}, and got {got}. The journal runs from {whole}.")


def _given(time: Time) -> str:
    return str(time) if ":" in str(time) else f"{float(time or 0):.12g} s"
