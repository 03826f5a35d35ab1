"""A campaign's summary in a terminal."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rich.console import Console

from interlock_ui.report.campaign.words import TIMES, rate_words, share_words, time_words
from interlock_ui.report.terminal import counted


def print_campaign(console: Console, summary: Mapping[str, Any], out: Path | None) -> None:
    compare = ", comparing outputs only" * (summary["compare"] == "outputs")
    console.print(
        f"Campaign on {summary['scenario']} (station {summary['station']}{compare}), seed {summary['seed']}",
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
        console.print(f"Replay a dangerous run: interlock run {out / example['file']} --virtual")


def _print_rates(console: Console, architectures: Mapping[str, Any]) -> None:
    if len(architectures) < 2 or not all(its["rates"] for its in architectures.values()):
        return
    console.print("\nFor each fault that one channel collects (compare these, and not the shares)", style="bold")
    console.print(f"  {'':<9}{'faults':<8}{'safe stops':<28}dangerous")
    for name, its in architectures.items():
        stops, dangerous = (rate_words(its["rates"]["outcomes"][each]) for each in ("safe-stop", "dangerous"))
        console.print(f"  {name:<9}{its['rates']['fault_space']:<8.3g}{stops:<28}{dangerous}")
