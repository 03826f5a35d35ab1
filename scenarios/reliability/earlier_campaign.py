"""The diagnostic coverage of a campaign from an earlier release, whose summary does not give it."""

import csv
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.campaign.results.diagnostic import COUNTED_KINDS, Diagnostic, diagnostic_counts
from scenarios.campaign.results.folder import RUNS, SUMMARY
from scenarios.campaign.results.row import row_of


class KindCounts(NamedTuple):
    """A row of the summary's FMEA."""

    kind: str
    runs: int
    detected: int
    dangerous: int


def diagnostic_of(summary: Path, architecture: str, kinds: Iterable[KindCounts]) -> dict[str, Any]:
    """From the rows beside the summary, if they are its own. Otherwise from its counts, and with no detection time."""
    every = list(kinds)
    counted = [each for each in every if each.kind in COUNTED_KINDS]
    detected, runs = sum(each.detected for each in counted), sum(each.runs for each in counted)
    left_out = sum(each.runs for each in every) - runs
    # The counts do not say which of the dangerous runs were detected, so as many as can be are taken to have been.
    too_late = sum(min(each.dangerous, each.detected) for each in counted)
    from_counts = diagnostic_counts(detected, runs - detected, too_late, left_out) | {"detected_ms": {"mean": None}}
    if summary.name != SUMMARY:
        return from_counts
    from_rows = _from_rows(summary.with_name(RUNS), architecture, runs + left_out)
    agree = from_rows and all(from_rows[key] == from_counts[key] for key in ("of", "never", "left_out"))
    return from_rows if from_rows and agree else from_counts


def _from_rows(path: Path, architecture: str, runs: int) -> dict[str, Any] | None:
    diagnostic = Diagnostic()
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            for row in map(row_of, csv.DictReader(file)):
                # A campaign that was interrupted as it went on has more rows than its summary counts.
                if row.architecture == architecture and row.run < runs:
                    diagnostic.add(row)
    except (OSError, ValueError, KeyError, TypeError, csv.Error):
        return None
    return diagnostic.to_json()
