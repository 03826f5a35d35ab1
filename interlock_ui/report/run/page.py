"""A run as one HTML page. Its size is bounded, and it says what it leaves out."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from markupsafe import Markup

from interlock_ui.diagram import STYLE, Diagram
from interlock_ui.report.page import render
from interlock_ui.report.run.chart import timing_chart
from interlock_ui.report.run.incident import incident, stages
from interlock_ui.report.run.period import Period, millis, period_of, seconds
from interlock_ui.report.run.summary import Summary, summarise_run
from interlock_ui.report.run.traces import Flag, trace
from interlock_ui.report.terminal import counted
from scenarios.journal.reader import Journal

MAX_LISTED, MAX_FAULTS, MAX_HAZARDS = 500, 20, 5

_Item = TypeVar("_Item")


class Listing(Generic[_Item]):
    """The period's first few of a run's faults or findings. Each keeps its number in the whole run."""

    def __init__(self, period: Period, items: Sequence[_Item], time: Callable[[_Item], float], before: int = 0) -> None:
        self.within = [(number, each) for number, each in enumerate(items, before + 1) if time(each) in period]
        self.listed = self.within[:MAX_LISTED]
        self.outside = before + len(items) - len(self.within)
        self._time = time

    def time_of(self, index: int) -> str:
        return seconds(millis(self._time(self.within[index][1])))


def report_html(journal: Journal, *, from_s: float | None = None, to_s: float | None = None) -> str:
    return page(period_of(journal, from_s, to_s), summarise_run(journal))


def page(period: Period, summary: Summary) -> str:
    journal = period.journal
    whole, diagram, marks, traces = period_of(journal), Diagram(journal.plan), _marks(summary), trace(period)
    faults = Listing(period, summary.failovers, lambda each: each.at)
    hazards = Listing(period, summary.hazards, lambda each: each.t, summary.hazard_count - len(summary.hazards))
    failures = Listing(period, summary.failures, lambda each: each.t, summary.failure_count - len(summary.failures))
    return render(
        "run.html",
        head=journal.head,
        summary=summary,
        period=period,
        whole=whole,
        faults=faults,
        hazards=hazards,
        failures=failures,
        charted=traces.period,
        chart=timing_chart(traces, marks),
        fault_incidents={
            number: incident(whole, diagram, stages(each), marks) for number, each in faults.within[:MAX_FAULTS]
        },
        hazard_incidents={
            number: incident(whole, diagram, {millis(each.t): ""}, marks)
            for number, each in hazards.within[:MAX_HAZARDS]
        },
        diagram_style=Markup(STYLE),
        diagram_width=diagram.width,
        diagram_legend=Markup(diagram.legend()),
        clock=_clock(journal.head.cycle_ms),
        seconds=seconds,
        millis=millis,
        counted=counted,
    )


def _marks(summary: Summary) -> list[Flag]:
    times = {
        ("fault", "F"): [each.at for each in summary.failovers],
        ("hazard", "H"): [each.t for each in summary.hazards],
        ("failure", "X"): [each.t for each in summary.failures],
    }
    totals = len(summary.failovers), summary.hazard_count, summary.failure_count
    flags = [
        Flag(millis(t), kind, f"{letter}{number}")
        for ((kind, letter), its), total in zip(times.items(), totals, strict=True)
        for number, t in enumerate(its, total - len(its) + 1)
    ]
    return sorted(flags, key=lambda each: each.ms)


def _clock(cycle_ms: int) -> Callable[[int], str]:
    """For a column of times, with as many decimals as a cycle needs."""
    decimals = len(f"{cycle_ms % 1000:03}".rstrip("0")) or 1
    return lambda ms: f"{ms / 1000:.{decimals}f}"
