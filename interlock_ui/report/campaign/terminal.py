"""A campaign's summary in a terminal."""

import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rich.console import Console

from interlock_ui.report.campaign.delays import delays_of, mean_words, total_rows
from interlock_ui.report.campaign.words import TIMES, rate_words, share_words, time_words
from interlock_ui.report.columns import print_columns
from interlock_ui.report.terminal import counted

MAX_TRAINS = 20


def print_campaign(console: Console, summary: Mapping[str, Any], out: Path | None) -> None:
    compare = ", comparing outputs only" * (summary["compare"] == "outputs")
    place = "line" if "line" in summary else "station"
    console.print(
        f"Campaign on {summary['scenario']} ({place} {summary['station']}{compare}), seed {summary['seed']}",
        style="bold",
    )
    console.print(f"{summary['mix']}.\nIntervals are exact, at {summary['confidence']:.0%}.", soft_wrap=False)
    for name, its in summary["architectures"].items():
        console.print(f"\n{name}: {counted(its['runs'], 'run')}", style="bold")
        for outcome, share in its["shares"].items():
            style = "bold red" if outcome == "dangerous" and share["count"] else ""
            console.print(f"  {outcome:<12}{share['count']:>10,}  {share_words(share)}", style=style)
        if (coverage := its["coverage"])["of"]:
            console.print(
                f"  {'Coverage':<24}{share_words(coverage)}: {coverage['count']:,} of {coverage['of']:,} activated"
            )
        for figure, title in TIMES.items():
            if its[figure]["count"]:
                console.print(f"  {title:<24}{time_words(its[figure])}")
        for example in its["dangerous_runs"][:3]:
            console.print(f"  {example['id']}  {example['faults']}", style="red")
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
    console.print(f"  {'':<9}{'faults':<8}{'safe stops':<28}dangerous")
    for name, its in architectures.items():
        stops, dangerous = (rate_words(its["rates"]["outcomes"][each]) for each in ("safe-stop", "dangerous"))
        console.print(f"  {name:<9}{its['rates']['fault_space']:<8.3g}{stops:<28}{dangerous}")
