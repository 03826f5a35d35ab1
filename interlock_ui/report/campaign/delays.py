"""What a campaign's faults cost on a line, in words. Every figure is in minutes."""

from collections.abc import Mapping
from typing import Any

from interlock_ui.report.campaign.words import share_words

Figures = Mapping[str, Any]


def minutes(seconds: float) -> str:
    """With enough digits that only 0 shows as 0."""
    value = seconds / 60
    return f"{value:,.1f}" if abs(value) >= 0.95 else f"{value:.2f}" if abs(value) >= 0.01 else f"{value:.1g}"


def mean_words(figures: Figures) -> str:
    if not any(figures[key] for key in ("mean", "max", "unfinished")):
        return "none seen"
    if figures["mean_low"] is None:
        return _least(figures) + minutes(figures["mean"])
    mean, low, high = (minutes(figures[key]) for key in ("mean", "mean_low", "mean_high"))
    return f"{_least(figures)}{mean} ({low} to {high})"


def worst_words(figures: Figures) -> str:
    return _least(figures) + minutes(figures["max"])


def total_rows(delays: Mapping[str, Figures]) -> list[list[str]]:
    """A title, then a cell for each architecture."""
    totals = [its["total"] for its in delays.values()]
    rows = [
        ["Runs with delay", *(f"{its['delayed']['count']:,} of {its['count']:,}" for its in totals)],
        ["As a share", *(share_words(its["delayed"]) for its in totals)],
        ["Mean of a run", *map(mean_words, totals)],
        ["Median of all runs", *(_least(its) * bool(its["p50"]) + minutes(its["p50"]) for its in totals)],
        ["Worst run", *map(worst_words, totals)],
    ]
    if any(its["rate"] for its in delays.values()):
        rows.append(["For each fault of one channel", *map(_rate_words, delays.values())])
    if any(its["unfinished"] for its in totals):
        rows.append(["Runs with trains unfinished", *(f"{its['unfinished']:,}" for its in totals)])
    return [*rows, ["Left out: delay with no fault", *(minutes(its["fault_free_s"]) for its in delays.values())]]


def delays_of(summary: Mapping[str, Any]) -> dict[str, Figures]:
    """By architecture. Empty at a single station, and on a line with no timetable."""
    return {name: its["delay"] for name, its in summary["architectures"].items() if "delay" in its}


def _rate_words(delay: Figures) -> str:
    if not (rate := delay["rate"]):
        return "too few runs"
    spread = rate["low"] != rate["high"]
    figures = {"mean": rate["rate"], "mean_low": rate["low"] if spread else None, "mean_high": rate["high"]}
    return mean_words({**delay["total"], **figures})


def _least(figures: Figures) -> str:
    return "at least " * bool(figures["unfinished"])
