"""A run as one HTML page. Its size is bounded, and it says what it leaves out."""

from dataclasses import replace

from markupsafe import Markup

from interlock_ui.diagram import STYLE, Diagram
from interlock_ui.report.page import render
from interlock_ui.report.run.chart import timing_chart
from interlock_ui.report.run.findings import MAX_FAULTS, MAX_HAZARDS, Findings, findings
from interlock_ui.report.run.incident import Incident, incident, stages
from interlock_ui.report.run.line.page import line_values
from interlock_ui.report.run.log import Entry, Log, log_round
from interlock_ui.report.run.period import Period, Time, millis, period_of
from interlock_ui.report.run.summary import Summary, summarise_run
from interlock_ui.report.run.traces import trace
from interlock_ui.report.terminal import counted
from scenarios.journal.reader import Journal


def report_html(journal: Journal, *, from_s: Time = None, to_s: Time = None) -> str:
    return page(period_of(journal, from_s, to_s), summarise_run(journal))


def page(period: Period, summary: Summary) -> str:
    """One station of a line gets the line's page, with its own timing chart."""
    journal = period.journal.part_of or period.journal
    station = period.journal.head.station if period.journal.part_of else None
    period = replace(period, journal=journal)
    whole, found = period_of(journal), findings(period, summary)
    values = _station_values(period, whole, found) if not journal.line else line_values(period, summary, found, station)
    return render(
        "run/line.html" if journal.line else "run/station.html",
        head=journal.head,
        summary=summary,
        period=period,
        whole=whole,
        faults=found.faults,
        hazards=found.hazards,
        failures=found.failures,
        diagram_style=Markup(STYLE),
        millis=millis,
        counted=counted,
        **values,
    )


def _station_values(period: Period, whole: Period, found: Findings) -> dict[str, object]:
    diagram, traces = Diagram(whole.journal.plan), trace(period)

    def section(happened: dict[int, str]) -> tuple[Incident, Log[Entry]]:
        its = incident(whole, diagram, happened, found.marks)
        return its, log_round(whole, its.moments[0].ms)

    return {
        "charted": traces.period,
        "chart": timing_chart(traces, found.marks),
        "fault_incidents": {number: section(stages(each)) for number, each in found.faults.within[:MAX_FAULTS]},
        "hazard_incidents": {
            number: section({millis(each.t): ""}) for number, each in found.hazards.within[:MAX_HAZARDS]
        },
        "diagram": diagram,
    }
