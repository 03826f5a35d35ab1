"""The history round a fault: from five minutes before it to one minute after, as far as a page can hold it."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import Generic, NamedTuple, TypeVar

from interlock_ui.report.run.period import Period, millis
from scenarios.journal.history import history

BEFORE_MS, AFTER_MS = 300_000, 60_000
ROWS_EACH_SIDE = 120
MAX_NAMES = 30

_Row = TypeVar("_Row")


class Entry(NamedTuple):
    ms: int
    kind: str
    subjects: str  # all that did the same, one after another
    state: str
    words: str


class Log(NamedTuple, Generic[_Row]):
    period: Period
    entries: list[_Row]
    earlier: int  # how many rows are left out
    later: int


def log_round(whole: Period, ms: int) -> Log[Entry]:
    period = whole.cut_to(ms - BEFORE_MS, ms + AFTER_MS)
    return nearest(period, ((each.ms, each) for each in _entries(period)), ms)


def nearest(period: Period, rows: Iterable[tuple[int, _Row]], ms: int) -> Log[_Row]:
    """Of rows with their times, those nearest to the moment."""
    before: deque[_Row] = deque(maxlen=ROWS_EACH_SIDE)
    after: list[_Row] = []
    earlier = later = 0
    for its_ms, entry in rows:
        if its_ms < ms:
            earlier += len(before) == ROWS_EACH_SIDE
            before.append(entry)
        elif len(after) < ROWS_EACH_SIDE:
            after.append(entry)
        else:
            later += 1
    return Log(period, [*before, *after], earlier, later)


def _entries(period: Period) -> Iterator[Entry]:
    def alike(each: tuple[float, str, str, str, str]) -> tuple[float, str, str, str, str]:
        t, kind, subject, state, words = each
        return t, kind, subject.partition(" ")[0], state, words

    for (t, kind, noun, state, words), group in groupby(history(period.lines()), alike):
        names = [each.subject.partition(" ")[2] for each in islice(group, MAX_NAMES)]
        more = sum(1 for _ in group)
        subjects = f"{noun} {', '.join(names)}" if names[0] else noun + f" × {len(names) + more}" * (len(names) > 1)
        if more and names[0]:
            subjects += f" and {more:,} more (see --csv)"
        yield Entry(millis(t), kind, subjects, state, words)
