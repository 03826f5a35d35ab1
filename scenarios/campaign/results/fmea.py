"""The rows of fmea.csv: one for each architecture and kind of fault."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from scenarios.campaign.results.row import OUTCOMES

_COVERAGE = {
    "activated": "of",
    "detected": "count",
    "coverage": "share",
    "coverage_low": "low",
    "coverage_high": "high",
}
_LATER = ("not_activated", "never_detected", "wrong_output_ms_max")
"""These follow the columns that say where a row came from."""


def fmea_lines(summary: Mapping[str, Any], about: Mapping[str, object]) -> Iterator[Sequence[object]]:
    """The header, and then the rows. `about` has the cells that say where each came from."""
    delays = any("delay" in its for its in summary["architectures"].values())
    figures = ["detected_ms_p50", "detected_ms_max", *["delay_s_mean"] * delays]
    header = ["architecture", "class", "kind", "runs", *OUTCOMES, *_COVERAGE, "detectors", *figures, *about, *_LATER]
    yield header
    for name, its in summary["architectures"].items():
        for each in its["fmea"]:
            cells = {"architecture": name, **each, **each["outcomes"], **about}
            cells |= {column: each["coverage"][key] for column, key in _COVERAGE.items()}
            cells["detectors"] = "; ".join(f"{detector}: {count}" for detector, count in each["detectors"].items())
            yield [cells[column] for column in header]
