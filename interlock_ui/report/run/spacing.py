"""Where things go along a timing chart, so that nothing is too thin to see and no words overlap."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import NamedTuple

from interlock_ui.diagram.markup import text_width
from interlock_ui.report.run.period import Period
from interlock_ui.report.run.traces import Change, Flag

LEAST_WIDTH = 4
GAP = 5
_CLOSE_UP_CYCLES = 12
_HOUR_MS = 3_600_000
_CLOCK_STEPS = (100, 200, 500, *(1000 * each for each in (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800)))


@dataclass(frozen=True)
class Axis:
    period: Period
    left: float
    right: float

    def x(self, ms: int) -> float:
        return self.left + (self.right - self.left) * (ms - self.period.first) / (self.period.end - self.period.first)

    def grid(self) -> range:
        """A close-up has a column for each cycle, even with no room for each one's time."""
        cycles = range(self.period.first, self.period.end, self.period.journal.head.cycle_ms)
        return cycles if len(cycles) <= _CLOSE_UP_CYCLES else self.ticks()

    def ticks(self) -> range:
        """Every cycle if there is room for its time, or else round times."""
        period, cycle_ms = self.period, self.period.journal.head.cycle_ms
        clock_ms = (period.clock_s or 0) * 1000
        room = text_width(f"{period.time(period.end // 1000 * 1000)}.000") + 2 * GAP
        if self.x(period.first + cycle_ms) - self.left >= room - GAP:
            return range(period.first, period.end, cycle_ms)
        steps: Iterable[int] = (digit * 10**power for power in count() for digit in (1, 2, 5))
        if period.clock_s is not None:
            steps = chain(_CLOCK_STEPS, count(_HOUR_MS, _HOUR_MS))
        step = next(each for each in steps if self.x(period.first + each) - self.left >= room)
        return range(period.first + -(clock_ms + period.first) % step, period.end, step)


@dataclass
class Block:
    left: float
    right: float
    begins: int
    ends: int
    states: list[str]  # several, if they follow too quickly to be drawn apart

    def words(self, period: Period) -> str:
        """The edges of the chart are no changes, so they are not given as such."""
        states = ", ".join(self.states) if len(self.states) <= 4 else f"{len(self.states):,} states"
        begins = f" from {period.at(self.begins)}" * (self.begins > period.first)
        return states + begins + f" until {period.at(self.ends)}" * (self.ends < period.end)


def blocks(axis: Axis, changes: Sequence[Change]) -> list[Block]:
    """A short state is widened, at the cost of the next. If that hides the next, they share a block."""
    found: list[Block] = []
    for (begins, state), ends in zip(changes, [*(each.ms for each in changes[1:]), axis.period.end], strict=True):
        if found and axis.x(begins) < found[-1].right and axis.x(ends) < found[-1].right + 1:
            found[-1].states.append(state)
            found[-1].ends = ends
        else:
            left = found[-1].right if found else axis.x(begins)
            found.append(Block(left, max(axis.x(ends), left + LEAST_WIDTH), begins, ends, [state]))
    return found


class Label(NamedTuple):
    flag: Flag
    words: str
    left: float
    lane: int


def labels(axis: Axis, flags: Iterable[tuple[Flag, str]], lanes: int) -> Iterator[Label]:
    """Each in the first lane with room: after its moment, or before it at the right edge. Others get none."""
    taken = [0.0] * lanes
    for flag, words in flags:
        x, width = axis.x(flag.ms), text_width(words)
        left = x + GAP if x + GAP + width <= axis.right else x - GAP - width
        lane = next((lane for lane in range(lanes) if taken[lane] <= min(x, left)), None)
        if lane is not None:
            taken[lane] = max(x, left + width) + GAP
            yield Label(flag, words, left, lane)


def abbreviated(state: str, room: float) -> str:
    """Nothing, if too little of it would be left to tell it from another."""
    forms = (state, *(f"{state[:keep]}…" for keep in range(min(len(state) - 2, 40), 2, -1)))
    return next((each for each in forms if text_width(each) <= room), "")


def opening_words(sentence: str, room: float) -> str:
    """Only whole words, since a part of a name or a number would read as another."""
    words = sentence.split()
    forms = (sentence, *(f"{' '.join(words[:keep])} …" for keep in range(min(len(words) - 1, 30), 0, -1)))
    return next((each for each in forms if text_width(each) <= room), "…")


def shortened(words: str, room: float) -> str:
    """The middle goes, since names that are alike mostly differ at one end."""
    keep = min(len(words), int(room) // 6) // 2
    short = words
    while text_width(short) > room and keep:
        short, keep = f"{words[:keep]}…{words[-keep:]}", keep - 1
    return short
