"""Each train's delay, and the time that trains lost near a fault while it was felt."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from interlock.traffic.timetable import clock
from interlock_ui.report.line.chart import LATE_S
from interlock_ui.report.line.trains import due_trains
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
    masked: bool


class Trouble(NamedTuple):
    """When and where a fault could hold trains."""

    begins: int
    until: int | None
    at: Collection[str]  # stations
    near: Collection[str]  # none, if it cost a channel and the outputs stayed on
    stopped: bool  # the outputs went off


class _Timed(NamedTuple):
    station: str
    planned: int
    actual: int | None


def figure(seconds: int, finished: bool) -> Figure:
    return Figure(seconds, "exact" if finished else "at least")


def delay_rows(line: LineRecord) -> list[DelayRow]:
    """The trains that were due, in the timetable's order. If they are too many, those that were latest."""
    due = due_trains(line)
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
    # A station lists its faults without its own name, and a section with it.
    names = {f"{fault.fault}: {where}" for where in (fault.where, fault.where.removeprefix(f"{place}, "))}
    ended = millis(fault.at)
    own = [each for each in at_work if each.get("at", "") == place]
    began = [each for each in own if each["t"] <= fault.at]
    # One that is over at once, such as a flipped bit, is never listed as at work.
    if began and not names.isdisjoint(began[-1]["at_work"]):
        over = next((each for each in own if each["t"] > fault.at and names.isdisjoint(each["at_work"])), None)
        if over is None:
            return None
        ended = millis(over["t"])
    return None if fault.gap_open else max(ended, millis(fault.at) + (fault.safe_ms or 0) + fault.output_gap_ms)


def trouble_of(plan: LinePlan, place: str, fault: Failover, until: int | None) -> Trouble:
    """A train that cannot go on waits at the station before. The route setter is near them all."""
    place = fault.where.removeprefix("the link to ") if fault.fault == "ctc-link" else place
    if place in plan.sections:
        at = near = set(plan.sections[place].stations.values())
    else:
        ends = [set(each.stations.values()) for each in plan.sections.values()]
        at, near = {place}, set().union(*(each for each in ends if not place or place in each))
    stopped = bool(fault.output_gap_ms or fault.gap_open)
    masked = fault.cut_out_ms is not None and not stopped
    return Trouble(millis(fault.at), until, at, () if masked else near, stopped)


def costs(line: LineRecord, troubles: Sequence[Trouble], end: int) -> list[Cost]:
    """One for each, in their order, which is that of time. `end` is the journal's."""
    lost: list[list[tuple[str, Figure]]] = [[] for _ in troubles]
    kept = [figure(0, True) for _ in troubles]
    for train in (each for each in line.trains if each.worst_s >= LATE_S):
        left = train.delay_s
        # What a train makes up comes off its earliest loss.
        for index, its in sorted(_losses(line, train, troubles, end).items(), reverse=True):
            if its.seconds >= LATE_S:
                lost[index].append((train.name, its))
                share = min(its.seconds, left)
                kept[index] = figure(kept[index].seconds + share, kept[index].bound == "exact" and train.finished)
                left -= share
    return [
        Cost(each.until, sorted(its, key=lambda it: -it[1].seconds), total, masked=not each.near)
        for each, its, total in zip(troubles, lost, kept, strict=True)
    ]


def _losses(line: LineRecord, train: TrainRecord, troubles: Sequence[Trouble], end: int) -> dict[int, Figure]:
    """By fault, the most that its lateness grew. Each leg goes to one fault at most, so nothing counts twice."""
    order = [each.name for each in line.stations]
    growths: dict[int, list[int]] = {}
    unfinished = None
    for before, after in _legs(train):
        assert before.actual is not None
        reached = line.clock_s + end // 1000 if after.actual is None else after.actual
        growth = max(reached - after.planned, 0) - max(before.actual - before.planned, 0)
        low, high = sorted((order.index(before.station), order.index(after.station)))
        begins, ends = (1000 * (each - line.clock_s) for each in (before.actual, reached))
        stations, claims = set(order[low : high + 1]), []
        for index, each in enumerate(troubles if growth else ()):
            overlap = min(ends, end if each.until is None else each.until) - max(begins, each.begins)
            if overlap >= 0 and not stations.isdisjoint(each.near):
                claims.append((each.stopped, not stations.isdisjoint(each.at), overlap, index))
        if claims:
            growths.setdefault(index := max(claims)[-1], []).append(growth)
            unfinished = index if after.actual is None else None
    return {index: figure(max(accumulate(its)), index != unfinished) for index, its in growths.items()}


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
