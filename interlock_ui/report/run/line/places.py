"""One station or section of a line: its timing chart, and what it and its neighbours did round an incident."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from interlock_ui.diagram import Diagram
from interlock_ui.report.run.chart import Chart, timing_chart
from interlock_ui.report.run.incident import Incident, incident
from interlock_ui.report.run.log import Log, nearest
from interlock_ui.report.run.period import Period, millis
from interlock_ui.report.run.recorder import listing_of
from interlock_ui.report.run.traces import Flag, trace
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.lines import Line
from scenarios.journal.listing.changes import Change
from scenarios.journal.listing.items import located

BEFORE_MS, AFTER_MS = 600_000, 120_000
"""As an investigator first prints the recorder."""


class PlaceChart(NamedTuple):
    place: str
    asked: Period
    charted: Period
    chart: Chart


class Surroundings(NamedTuple):
    ms: int
    diagram: Diagram | None  # these two only at a station
    incident: Incident | None
    chart: PlaceChart | None  # not at the control centre
    places: list[str]  # those in the log, or none for all
    log: Log[Change]
    shown: Period  # as much of the log's as there is room for
    standing: dict[str, list[str]]  # the items at 1 before that

    @property
    def options(self) -> str:
        return " ".join([self.log.period.options, *(f"--station {shlex.quote(each)}" for each in self.places)])


class Places:
    def __init__(self, whole: Period, plan: LinePlan, marks: Mapping[str, Sequence[Flag]]) -> None:
        """`marks` are by place."""
        self._whole, self._plan, self._marks = whole, plan, marks
        self._diagrams: dict[str, Diagram] = {}

    def chart(self, place: str, period: Period) -> PlaceChart:
        traces = trace(period, view=lambda lines: self._own(place, lines))
        return PlaceChart(place, period, traces.period, timing_chart(traces, self._marks.get(place, ())))

    def surroundings(self, place: str, happened: dict[int, str]) -> Surroundings:
        ms, plan, diagram, close_up = min(happened), self._plan, None, None
        period = self._whole.cut_to(ms - BEFORE_MS, ms + AFTER_MS)
        if place in plan.stations:
            diagram = self._diagrams[place] = self._diagrams.get(place) or Diagram(plan.stations[place].plan)
            own = replace(self._whole, journal=self._whole.journal.station(place))
            close_up = incident(own, diagram, happened, self._marks.get(place, ()))
            places = [place, *(name for name, each in plan.sections.items() if place in each.stations.values())]
        else:
            places = [place, *plan.sections[place].stations.values()] if place else []
        log = nearest(period, ((millis(each.t), each) for each in listing_of(period, places)), ms)
        first = period.first
        if log.earlier:
            # It begins with a whole cycle, so that the items at 1 are those before its first line.
            first = min(millis(log.entries[0].t) + period.journal.head.cycle_ms, ms)
            entries = [each for each in log.entries if millis(each.t) >= first]
            log = log._replace(entries=entries, earlier=log.earlier + len(log.entries) - len(entries))
        shown = period.cut_to(first, millis(log.entries[-1].t) if log.later else period.last)
        chart = self.chart(place, period) if place else None
        return Surroundings(ms, diagram, close_up, chart, places, log, shown, listing_of(shown, places).standing())

    def _own(self, place: str, lines: Iterator[Line]) -> Iterator[Line]:
        """Under their plain names."""
        for line in lines:
            if line["type"] == "event":
                at, plain = located(self._plan, line["subject"])
                if at == place:
                    yield line | {"subject": plain}
            elif line["type"] in ("step", "refused") and line.get("at") == place:
                yield line | {"message": line["message"].removeprefix(f"{place}: ")}
