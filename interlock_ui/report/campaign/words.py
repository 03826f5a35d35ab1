"""A campaign's figures in words. A share is never given without its count and its interval."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from scenarios.campaign.results.diagnostic import COUNTED_KINDS, MOST_COVERAGE


class Time(NamedTuple):
    title: str
    without: str  # the word for the runs that had no such time


MEANINGS = {
    "no-effect": "Overwritten unnoticed, or over before it mattered",
    "latent": "Still there at the end, and unnoticed, whether or not it was activated",
    "masked": "Noticed and tolerated; every channel still runs",
    "degraded": "A channel or system was lost; the field saw no difference",
    "restrictive": "The field lacked a permissive output that it has with no fault; the station still runs",
    "safe-stop": "The station stopped",
    "protection-lost": "A command that protects was lost, and a permissive output followed that the fault-free run "
    "withholds",
    "dangerous": "A hazard, or a permissive output for more than three cycles that fault-free logic withheld",
}
TIMES = {
    "detected_ms": Time("Time to detection", "never"),
    "cut_out_ms": Time("Time to cut-out", "never"),
    "safe_ms": Time("Time to the safe side", "never"),
    "output_gap_ms": Time("Output gap", "no gap"),
    "wrong_output_ms": Time("Wrong permissive output", "none"),
}
DIAGNOSTIC = (
    f"Coverage is of the whole mix, and goes into no hazard rate. Diagnostic coverage counts only "
    f"{', '.join(COUNTED_KINDS)}, which can make an output permissive, and 'reliability' takes at most "
    f"{MOST_COVERAGE:.0%}."
)


def percent(fraction: float) -> str:
    """With enough digits that only 0 shows as 0, and only 1 as 100."""
    if fraction in (0, 1):
        return f"{100 * fraction:.0f}%"
    digits = 1
    while digits < 12 and round(min(fraction, 1 - fraction) * 10 ** (digits + 1), 3) < 1:
        digits += 1
    return f"{100 * fraction:.{digits}f}%"


def share_words(share: Mapping[str, Any]) -> str:
    if not share["of"]:
        return "not measured"
    if share["count"] == 0:
        return f"below {percent(share['high'])}"
    if share["count"] == share["of"]:
        return f"above {percent(share['low'])}"
    return f"{percent(share['share'])} ({percent(share['low'])[:-1]} to {percent(share['high'])})"


def rate_words(rate: Mapping[str, float]) -> str:
    return (
        f"{rate['rate']:.3g} ({rate['low']:.3g} to {rate['high']:.3g})" if rate["rate"] else f"below {rate['high']:.2g}"
    )


def time_words(figure: str, times: Mapping[str, Any]) -> str:
    if not times["count"]:
        return without_words(figure, times)
    spread = f"median {times['p50']:,} ms, 99% within {times['p99']:,}, worst {times['max']:,}"
    return f"{spread} (of {times['count']:,}); {without_words(figure, times)}"


def without_words(figure: str, times: Mapping[str, Any]) -> str:
    """The runs that a time leaves out."""
    unmeasured = f"; not measured: {times['unmeasured']:,}" if times["unmeasured"] else ""
    return f"{TIMES[figure].without}: {times['never']:,}{unmeasured}"


def diagnostic_words(diagnostic: Mapping[str, Any]) -> str:
    """The runs that count against it, and those that it leaves out."""
    never, late, others = (diagnostic[key] for key in ("never", "too_late", "left_out"))
    return f"never detected: {never:,}; detected, but did harm: {late:,}; other kinds: {others:,}"


def time_notes(summary: Mapping[str, Any]) -> str:
    """What the times of this campaign can and cannot be taken for."""
    gap = (
        "A stopped station's gap lasts until its repair, or until its run ends."
        if "line" in summary
        else "Nobody resets a stopped station, so a gap lasts until its run ends, and so may a wrong output."
    )
    gap += " An output is wrong if fault-free logic withholds it, so one that a field fault misleads is not counted."
    several = "Of several faults, only the first detection, cut-out and stop are timed, from the first fault."
    return f"{gap} {several}" if summary["faults"] > 1 else gap
