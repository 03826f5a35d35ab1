"""A run's faults, hazards and failed expectations, numbered for a page."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.summary import Summary
from interlock_ui.report.run.traces import Flag
from scenarios.result import Failover, Failure, Hazard

MAX_LISTED, MAX_FAULTS, MAX_HAZARDS = 500, 20, 5

_Item = TypeVar("_Item")


class Numbered(Generic[_Item]):
    """The period's first few of a run's faults or findings. Each keeps its number in the whole run."""

    def __init__(self, period: Period, items: Sequence[_Item], time: Callable[[_Item], float], before: int = 0) -> None:
        self.within = [(number, each) for number, each in enumerate(items, before + 1) if time(each) in period]
        self.listed = self.within[:MAX_LISTED]
        self.outside = before + len(items) - len(self.within)
        self.times = {number: millis(time(each)) for number, each in enumerate(items, before + 1)}
        self._period = period

    def time_of(self, index: int) -> str:
        return self._period.time(self.times[self.within[index][0]])


class Findings(NamedTuple):
    faults: Numbered[Failover]
    hazards: Numbered[Hazard]
    failures: Numbered[Failure]
    marks: list[Flag]  # of the whole run, in order of time


def findings(period: Period, summary: Summary) -> Findings:
    faults = Numbered(period, summary.failovers, lambda each: each.at)
    hazards = Numbered(period, summary.hazards, lambda each: each.t, summary.hazard_count - len(summary.hazards))
    failures = Numbered(period, summary.failures, lambda each: each.t, summary.failure_count - len(summary.failures))
    kinds = ("fault", "F", faults.times), ("hazard", "H", hazards.times), ("failure", "X", failures.times)
    marks = [Flag(ms, kind, f"{letter}{number}") for kind, letter, times in kinds for number, ms in times.items()]
    return Findings(faults, hazards, failures, sorted(marks, key=lambda each: each.ms))
