"""A campaign's figures in words. A share is never given without its count and its interval."""

from collections.abc import Mapping
from typing import Any

MEANINGS = {
    "no-effect": "Overwritten unnoticed, or over before it mattered",
    "latent": "Still there at the end, and unnoticed",
    "masked": "Noticed and tolerated; every channel still runs",
    "degraded": "A channel or system was lost; the field saw no difference",
    "restrictive": "The field lacked a permissive output that it has with no fault; the station still runs",
    "safe-stop": "The station stopped",
    "dangerous": "A hazard, or a permissive output for more than three cycles that fault-free logic withheld",
}
TIMES = {
    "detected_ms": "Time to detection",
    "cut_out_ms": "Time to cut-out",
    "safe_ms": "Time to the safe side",
    "output_gap_ms": "Output gap",
}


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


def time_words(times: Mapping[str, Any]) -> str:
    if not times["count"]:
        return "none"
    return f"median {times['p50']:,} ms, 99% within {times['p99']:,}, worst {times['max']:,} (of {times['count']:,})"
