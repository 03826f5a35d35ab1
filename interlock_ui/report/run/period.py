"""A stretch of a journal, in whole milliseconds so that no cycle is lost to rounding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from interlock.errors import InputError
from scenarios.journal.lines import Line
from scenarios.journal.reader import Journal
from scenarios.journal.scene import Scene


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
        return f"{seconds(self.first)} to {seconds(self.last)} s"

    @property
    def end(self) -> int:
        return self.last + self.journal.head.cycle_ms

    @property
    def options(self) -> str:
        return f"--from {seconds(self.first)} --to {seconds(self.last)}"

    def cut_to(self, first: int, last: int) -> "Period":
        return replace(self, first=max(first, self.first), last=min(last, self.last))

    def opening(self) -> Scene:
        """As its first cycle left things."""
        return self.journal.scene_at(self.first / 1000)

    def lines(self) -> Iterator[Line]:
        return self.journal.lines(self.first / 1000, self.last / 1000)


def period_of(journal: Journal, from_s: float | None = None, to_s: float | None = None) -> Period:
    """The cycles that run at these times and between them, as far as the journal has them."""
    whole, cycle_ms = Period(journal, millis(journal.start), millis(journal.stop)), journal.head.cycle_ms
    for option, t in (("--from", from_s), ("--to", to_s)):
        if t is not None and not (math.isfinite(t) and t >= 0):
            raise InputError(option, f"expected a time of 0 s or more, and got {t:g}. The journal runs from {whole}.")
    if from_s is not None and to_s is not None and from_s > to_s:
        raise InputError("--from", f"{from_s:.12g} s is after --to, {to_s:.12g} s. Swap them.")
    if from_s is not None and from_s > journal.stop:
        raise InputError("--from", f"{from_s:.12g} s is after the end. The journal runs from {whole}.")
    if to_s is not None and to_s < journal.start:
        raise InputError("--to", f"{to_s:.12g} s is before the beginning. The journal runs from {whole}.")
    first = whole.first if from_s is None else millis(from_s) // cycle_ms * cycle_ms
    last = whole.last if to_s is None or to_s >= journal.stop else millis(to_s) // cycle_ms * cycle_ms
    return whole.cut_to(first, max(last, whole.first))
