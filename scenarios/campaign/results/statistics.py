"""Shares with exact intervals, and distributions."""

import math
from collections import Counter
from itertools import accumulate
from typing import Any

from scipy.special import betaincinv, stdtrit

CONFIDENCE = 0.95


def interval(count: int, of: int, confidence: float = CONFIDENCE) -> tuple[float, float]:
    """Clopper-Pearson, two-sided."""
    tail = (1 - confidence) / 2
    low = float(betaincinv(count, of - count + 1, tail)) if count else 0.0
    return low, float(betaincinv(count + 1, of - count, 1 - tail)) if count < of else 1.0


def share(count: int, of: int) -> dict[str, Any]:
    low, high = interval(count, of)
    return {"count": count, "of": of, "share": count / of if of else None, "low": low, "high": high}


def distribution(times: Counter[int], confidence: float = CONFIDENCE) -> dict[str, Any]:
    """Percentiles are by nearest rank, and the mean's interval is Student's."""
    count, values = times.total(), sorted(times)
    below = list(accumulate(times[value] for value in values))

    def percentile(percent: int) -> int | None:
        return next((value for value, n in zip(values, below, strict=True) if 100 * n >= percent * count), None)

    mean = sum(value * n for value, n in times.items()) / count if count else None
    low = high = None
    if mean is not None and count > 1:
        variance = math.fsum(n * (value - mean) ** 2 for value, n in sorted(times.items())) / (count - 1)
        margin = float(stdtrit(count - 1, (1 + confidence) / 2)) * math.sqrt(variance / count)
        low, high = max(mean - margin, 0.0) if values[0] >= 0 else mean - margin, mean + margin
    return {
        "count": count,
        "mean": mean,
        "mean_low": low,
        "mean_high": high,
        **{f"p{percent}": percentile(percent) for percent in (50, 90, 99)},
        "max": percentile(100),
        "histogram": [[value, times[value]] for value in values],
    }
