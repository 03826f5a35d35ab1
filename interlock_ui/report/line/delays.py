"""What a scenario's faults cost, in a terminal and as a page."""

from rich.console import Console

from interlock_ui.report.columns import print_columns
from interlock_ui.report.terminal import counted
from scenarios.line.studies.delays import Comparison, DelayStudy, Figure, line_of

MAX_LISTED = 60
_BOUNDS = {
    "at least": "'At least': a train had not finished when its run ended, so its delay until then is given.",
    "at most": "'At most': a train finished only in the run with faults.",
    "so far": "'So far': trains had not finished in either run. Leave out the scenario's 'duration' to run them all.",
}


def figure_words(figure: Figure) -> str:
    """Minutes and seconds, so that the columns add up exactly."""
    minutes, seconds = divmod(abs(figure.seconds), 60)
    return _bounded(f"{'-' * (figure.seconds < 0)}{minutes}:{seconds:02}", figure)


def cost_words(its: Comparison) -> str:
    cost = its.total.cost
    if cost.bound == "exact" and not any(each.cost.seconds for each in its.trains.values()):
        return "no delay"
    later = sum(each.cost.seconds > 0 for each in its.trains.values())
    amount = f"{cost.seconds / 60:,.1f} minutes" if abs(cost.seconds) >= 60 else f"{cost.seconds} s"
    return f"{_bounded(amount, cost)}, with {later:,} of {counted(len(its.trains), 'train')} made later"


def bound_notes(study: DelayStudy) -> list[str]:
    delays = (each for its in study.architectures.values() for each in (*its.trains.values(), its.total))
    used = {figure.bound for each in delays for figure in each}
    not_due = f"Left out: {counted(study.not_due, 'train')} not yet due when the runs ended."
    return [words for bound, words in _BOUNDS.items() if bound in used] + [not_due] * bool(study.not_due)


def print_delays(console: Console, study: DelayStudy) -> None:
    console.print(f"Delays in {study.scenario} (line {study.line}), seed {study.seed}", style="bold")
    for step in study.faults:
        console.print(f"  {step}", style="magenta")
    compared, trains = list(study.architectures.values()), study.trains
    console.print("\nDelay at each train's last time, without the faults and with them, in minutes and seconds")
    worst = sorted(trains, key=lambda train: -max(abs(its.trains[train.name].cost.seconds) for its in compared))
    shown = {each.name for each in worst[:MAX_LISTED]}
    rows = [
        [each.name, each.kind, *(figure_words(it) for its in compared for it in its.trains[each.name])]
        for each in trains
        if each.name in shown
    ]
    total = ["In all", "", *(figure_words(it) for its in compared for it in its.total)]
    header = ["train", "class", *(it for name in study.architectures for it in (f"  {name} without", "with", "cost"))]
    print_columns(console, header, [*rows, total], "<<>")
    if len(trains) > MAX_LISTED:
        console.print(f"These {MAX_LISTED} lost or gained most. The total, --out and --json have all {len(trains):,}.")
    for note in bound_notes(study):
        console.print(note, soft_wrap=False)
    console.print()
    for name, its in study.architectures.items():
        console.print(f"Under {name} the faults cost {cost_words(its)}.", style="bold")
    for run, message in study.hazards:
        console.print(f"HAZARD under {run}: {message}", style="bold red")


def delays_page(study: DelayStudy) -> str:
    from interlock_ui.report.line.chart import CAPTION, span, time_distance_chart
    from interlock_ui.report.page import render

    runs = {name: its.with_faults for name, its in study.architectures.items()}
    # One scale for all, so that the charts can be compared by eye.
    times = [it - line_of(each).clock_s for each in runs.values() for it in span(line_of(each), each.failovers)]
    charts = {
        name: time_distance_chart(line_of(each), each.failovers, each.events, period=(min(times), max(times)))
        for name, each in runs.items()
    }
    words = {"figure_words": figure_words, "cost_words": cost_words, "notes": bound_notes(study), "caption": CAPTION}
    return render("delays.html", study=study, charts=charts, **words)


def _bounded(words: str, figure: Figure) -> str:
    return {"exact": words, "so far": f"{words} so far"}.get(figure.bound, f"{figure.bound} {words}")
