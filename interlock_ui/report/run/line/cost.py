"""Each train's delay, and the time that trains lost near a fault while it was felt."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from interlock.traffic.timetable import clock
from interlock_ui.report.line.chart import LATE_S
from interlock_ui.report.run.findings import MAX_LISTED
from interlock_ui.report.run.period import millis
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.lines import Line
from scenarios.line.studies.delays import Figure
from scenarios.result import Failover, LineRecord, TrainRecord


class DelayRow(NamedTuple):
    train: TrainRecord
    planned: str  # its last time
    actual: str
    delay: Figure
    worst: Figure
    late: bool


class Cost(NamedTuple):
    until: int | None  # in milliseconds of the run. None if it is felt to the end
    lost: list[tuple[str, Figure]]  # by train, the most first
    kept: Figure  # what they had not made up of that by their last times


class _Timed(NamedTuple):
    station: str
    planned: int
    actual: int | None


def figure(seconds: int, finished: bool) -> Figure:
    return Figure(seconds, "exact" if finished else "at least")


def delay_rows(line: LineRecord) -> list[DelayRow]:
    """The trains that were due, in the timetable's order. If they are too many, those that were latest."""
    due = [each for each in line.trains if each.worst_s or any(call.track for call in each.calls)]
    shown = {each.name for each in sorted(due, key=lambda each: -each.delay_s)[:MAX_LISTED]}
    rows = []
    for train in (each for each in due if each.name in shown):
        last = _times(train)[-1:]
        planned = clock(last[0].planned) if last else "–"
        actual = clock(last[0].actual) if last and last[0].actual is not None else "–"
        delay, worst = figure(train.delay_s, train.finished), figure(train.worst_s, train.finished)
        rows.append(DelayRow(train, planned, actual, delay, worst, train.delay_s >= LATE_S))
    return rows


def felt_until(place: str, fault: Failover, at_work: Iterable[Line]) -> int | None:
    """Until it has ended and the outputs are back. `at_work` has the journal's `faults` lines."""
    words, ended = f"{fault.fault}: {fault.where.removeprefix(f'{place}, ')}", millis(fault.at)
    own = [each for each in at_work if each.get("at", "") == place]
    # One that is over at once, such as a flipped bit, is never listed as at work.
    if any(words in each["at_work"] for each in [each for each in own if each["t"] <= fault.at][-1:]):
        over = next((each for each in own if each["t"] > fault.at and words not in each["at_work"]), None)
        if over is None:
            return None
        ended = millis(over["t"])
    return None if fault.gap_open else max(ended, millis(fault.at) + (fault.safe_ms or 0) + fault.output_gap_ms)


def stations_near(plan: LinePlan, place: str) -> set[str]:
    """A train that cannot go on waits at the station before. The control centre is near them all."""
    if place in plan.sections:
        return set(plan.sections[place].stations.values())
    ends = [set(each.stations.values()) for each in plan.sections.values()]
    return set().union(*(each for each in ends if not place or place in each))


def cost(line: LineRecord, near: Collection[str], begins: int, until: int | None, end: int) -> Cost:
    """Times are milliseconds of the run, and `end` is the journal's."""
    window = line.clock_s + begins / 1000, line.clock_s + (end if until is None else until) / 1000
    order, now = [each.name for each in line.stations], line.clock_s + end // 1000
    losses = [(each, _lost(each, order, near, window, now)) for each in line.trains]
    losses = sorted((each for each in losses if each[1].seconds >= LATE_S), key=lambda each: -each[1].seconds)
    kept = sum(min(lost.seconds, train.delay_s) for train, lost in losses)
    finished = all(train.finished for train, _ in losses)
    return Cost(until, [(train.name, lost) for train, lost in losses], figure(kept, finished))


def _lost(
    train: TrainRecord, order: Sequence[str], near: Collection[str], window: tuple[float, float], now: int
) -> Figure:
    """The most that its lateness grew, over the legs that were near the fault while it was felt."""
    growths, exact = [], True
    for before, after in _legs(train):
        assert before.actual is not None
        reached = now if after.actual is None else after.actual
        low, high = sorted((order.index(before.station), order.index(after.station)))
        if before.actual <= window[1] and reached >= window[0] and any(it in near for it in order[low : high + 1]):
            growths.append(max(reached - after.planned, 0) - max(before.actual - before.planned, 0))
            exact = after.actual is not None
    return figure(max(accumulate(growths), default=0), exact)


def _legs(train: TrainRecord) -> Iterator[tuple[_Timed, _Timed]]:
    """From each of its times to the next, as far as it has come. The first is its wait to begin."""
    times = _times(train)
    for before, after in zip([*(it._replace(actual=it.planned) for it in times[:1]), *times], times, strict=False):
        yield before, after
        if after.actual is None:
            return


def _times(train: TrainRecord) -> list[_Timed]:
    """Those that it has kept, and those still to come. A pass where it was to stop leaves one out."""
    times = [
        _Timed(call.station, planned, actual)
        for call in train.calls
        for planned, actual in ((call.planned_arrive, call.arrive), (call.planned_depart, call.depart))
        if planned is not None
    ]
    kept = max((index for index, each in enumerate(times) if each.actual is not None), default=-1)
    return [it for index, it in enumerate(times) if it.actual is not None or (index > kept and not train.finished)]
