"""What the page of a line's run is filled with."""

from interlock_ui.report.line.chart import CAPTION, span, time_distance_chart
from interlock_ui.report.line.delays import figure_words
from interlock_ui.report.run.findings import MAX_FAULTS, MAX_HAZARDS, Findings
from interlock_ui.report.run.incident import stages
from interlock_ui.report.run.line.cost import costs, delay_rows, felt_until, figure, trouble_of
from interlock_ui.report.run.line.places import Places
from interlock_ui.report.run.period import Period, millis, period_of
from interlock_ui.report.run.recorder import kind_words
from interlock_ui.report.run.summary import Summary
from interlock_ui.report.run.traces import Flag
from scenarios.journal.line.scene import LineScene
from scenarios.journal.lines import Line
from scenarios.result import Event

MAX_CHARTS = 4


def line_values(period: Period, summary: Summary, found: Findings, station: str | None) -> dict[str, object]:
    """With no `station`, the first few have a timing chart, and those with a finding or a fault come first."""
    journal, plan, line = period.journal, period.journal.line, summary.line
    assert plan
    assert line
    whole, at = period_of(journal), _places_of_marks(period, found)
    marks: dict[str, list[Flag]] = {}
    for each in found.marks:
        marks.setdefault(at[each.words], []).append(each)
    places, (at_work, systems) = Places(whole, plan, marks), _faults_and_systems(whole)
    marked = {at[each.words] for each in found.marks if period.first <= each.ms <= period.last}
    charted = [station] if station else sorted(plan.stations, key=lambda name: name not in marked)[:MAX_CHARTS]
    faults = {n: places.surroundings(at[f"F{n}"], stages(it)) for n, it in found.faults.within[:MAX_FAULTS]}
    hazards = {n: places.surroundings(at[f"H{n}"], {millis(it.t): ""}) for n, it in found.hazards.within[:MAX_HAZARDS]}
    troubles = [
        trouble_of(plan, at[f"F{number}"], each, felt_until(at[f"F{number}"], each, at_work))
        for number, each in enumerate(summary.failovers, 1)
    ]
    first, last = (each - line.clock_s for each in span(line, summary.failovers))
    # Beyond the end of a run that finished its timetable, there is only the margin for the last labels.
    open_end = period.last == whole.last and all(each.finished for each in line.trains)
    drawn = max(first, period.first / 1000), last if open_end else min(last, period.last / 1000)
    sections = [*(f"F{n}" for n in faults), *(f"H{n}" for n in hazards)]
    return {
        "delays": delay_rows(line),
        "total": figure(line.delay_s, all(each.finished for each in line.trains)),
        "time_distance": drawn[0] <= drawn[1] and time_distance_chart(line, summary.failovers, systems, period=drawn),
        "caption": CAPTION,
        "costs": dict(enumerate(costs(line, troubles, whole.last), 1)),
        "gapless": {number for number in found.faults.times if at[f"F{number}"] not in plan.stations},
        "charts": [places.chart(name, period) for name in plan.stations if name in charted],
        "architectures": {each.name: each.architecture for each in line.stations},
        "fault_incidents": faults,
        "hazard_incidents": hazards,
        "with_legend": next((mark for mark in sections if at[mark] in plan.stations), ""),
        "minutes": figure_words,
        "kind_words": kind_words,
    }


def _places_of_marks(period: Period, found: Findings) -> dict[str, str]:
    """By mark, as F1. The control centre is no place."""
    journal = period.journal
    scene = journal.scene_at(journal.stop)
    assert journal.line
    assert isinstance(scene, LineScene)
    places = {
        "F": (found.faults.times, [at for at, _ in scene.failovers_by_place(journal.line, journal.head.cycle_ms)]),
        "H": (found.hazards.times, [each.get("at", "") for each in journal.marks if each["type"] == "hazard"]),
        "X": (found.failures.times, [each.get("at", "") for each in journal.marks if each["type"] == "failure"]),
    }
    known = {*journal.line.stations, *journal.line.sections}
    return {
        f"{letter}{number}": at if at in known else ""
        for letter, (numbers, its) in places.items()
        for number, at in zip(numbers, its, strict=True)
    }


def _faults_and_systems(whole: Period) -> tuple[list[Line], list[Event]]:
    """The lines that say which faults are at work, and the events of the stations' systems."""
    opening = whole.opening()
    assert isinstance(opening, LineScene)
    t, scenes = opening.t, {"": opening, **opening.places}
    at_work: list[Line] = [{"t": -1, "at": at, "at_work": each.faults} for at, each in scenes.items()]
    systems = [Event(t, subject, state) for subject, state in opening.states.items() if subject.startswith("system ")]
    for line in whole.lines():
        if line["type"] == "faults":
            at_work.append(line)
        elif line["type"] == "event" and line["subject"].startswith("system "):
            systems.append(Event(line["t"], line["subject"], line["state"]))
    return at_work, systems
