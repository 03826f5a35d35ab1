"""A campaign's summary in a terminal."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rich.console import Console

from interlock_ui.report.campaign.delays import delays_of, mean_words, total_rows
from interlock_ui.report.campaign.words import (
    DIAGNOSTIC,
    TIMES,
    diagnostic_words,
    rate_words,
    share_words,
    time_notes,
    time_words,
)
from interlock_ui.report.columns import print_columns
from interlock_ui.report.terminal import counted
from scenarios.campaign.results.row import HARMFUL

MAX_TRAINS = 20


def print_campaign(console: Console, summary: Mapping[str, Any], out: Path | None) -> None:
    compare = ", comparing outputs only" * (summary["compare"] == "outputs")
    place = "line" if "line" in summary else "station"
    console.print(
        f"Campaign on {summary['scenario']} ({place} {summary['station']}{compare}), seed {summary['seed']}",
        style="bold",
    )
    console.print(f"{summary['mix']}.\nIntervals are exact, at {summary['confidence']:.0%}.", soft_wrap=False)
    for note in summary["notes"]:
        console.print(note, style="yellow")
    for name, its in summary["architectures"].items():
        console.print(f"\n{name}: {counted(its['runs'], 'run')}", style="bold")
        _print_figures(console, its)
    console.print(f"\n{time_notes(summary)}", soft_wrap=False)
    if summary["faults"] == 1:
        console.print(DIAGNOSTIC, soft_wrap=False)
    _print_rates(console, summary["architectures"])
    _print_delays(console, summary)
    runs = sum(its["runs"] for its in summary["architectures"].values())
    resumed = f", of which {summary['resumed']:,} were done before" * bool(summary["resumed"])
    console.print(f"\n{counted(runs, 'run')}{resumed}, in {summary['wall_s']:.1f} s.")
    if not out:
        console.print(
            "Add --out DIR to keep each run's row, and for a report and scenarios that replay the dangerous ones."
        )
        return
    console.print(f"Report: {out / 'report.html'}")
    for example in [each for its in summary["architectures"].values() for each in its["dangerous_runs"]][:1]:
        # On a line, a station may have an architecture of its own, which only --arch overrides.
        arch = f" --arch {example['id'].rpartition('/')[0]}" * ("line" in summary)
        console.print(
            f"Replay a dangerous run: interlock run {shlex.quote(str(out / example['file']))} --virtual{arch}"
        )


def _print_figures(console: Console, its: Mapping[str, Any]) -> None:
    for outcome, share in its["shares"].items():
        style = "bold red" if outcome in HARMFUL and share["count"] else ""
        console.print(f"  {outcome:<15}{share['count']:>8,}  {share_words(share)}", style=style)
    lines = []
    if diagnostic := its["diagnostic_coverage"]:
        lines = [
            ("Coverage", f"{_of(its['coverage'], 'activated')}; not activated: {its['not_activated']:,}"),
            ("Diagnostic coverage", _of(diagnostic, "that count")),
            ("", diagnostic_words(diagnostic)),
        ]
    for title, words in (*lines, *((each.title, time_words(key, its[key])) for key, each in TIMES.items())):
        console.print(f"  {title:<25}{words}")
    for outcome, examples in (("dangerous", its["dangerous_runs"]), ("protection-lost", its["protection_lost_runs"])):
        for example in examples[:3]:
            console.print(f"  {example['id']}  {outcome}  {example['faults']}", style="red")


def _of(share: Mapping[str, Any], which: str) -> str:
    return f"{share_words(share)}: {share['count']:,} of {share['of']:,} {which}"


def _print_delays(console: Console, summary: Mapping[str, Any]) -> None:
    if not (delays := delays_of(summary)):
        return
    console.print("\nMinutes of delay to all trains together, beyond the fault-free run's", style="bold")
    print_columns(console, ["", *delays], total_rows(delays), "<>")
    trains = [its["trains"] for its in delays.values()]
    worst = sorted(trains[0], key=lambda name: -max(its[name]["mean"] for its in trains))[:MAX_TRAINS]
    some = f", for the {MAX_TRAINS} that lost most" * (len(trains[0]) > MAX_TRAINS)
    console.print(f"\nMinutes of delay to each train, the mean of a run{some}", style="bold")
    rows = [[name, *(mean_words(its[name]) for its in trains)] for name in trains[0] if name in worst]
    print_columns(console, ["train", *delays], rows, "<>")
    note = "The means' intervals are Student's, and too narrow if few runs had delay."
    if any(its["total"]["unfinished"] for its in delays.values()):
        note += f" 'At least': trains had not finished {summary['line']['limit_s']:,g} s after the timetable's end."
    console.print(note, soft_wrap=False)


def _print_rates(console: Console, architectures: Mapping[str, Any]) -> None:
    if len(architectures) < 2 or not all(its["rates"] for its in architectures.values()):
        return
    console.print("\nFor each fault that one channel collects (compare these, and not the shares)", style="bold")
    rows = [
        [
            name,
            f"{rates['fault_space']:.3g}",
            *(rate_words(rates["outcomes"][each]) for each in ("safe-stop", *HARMFUL)),
        ]
        for name, rates in ((name, its["rates"]) for name, its in architectures.items())
    ]
    print_columns(console, ["", "faults", "safe stops", "protection lost", "dangerous"], rows, "<")
