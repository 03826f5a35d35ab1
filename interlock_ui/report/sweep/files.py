"""A sweep as files."""

import csv
import io
import json
from collections.abc import Callable, Mapping

from interlock.spreadsheet import as_text
from scenarios.sweep.fates import PERMISSIVE
from scenarios.sweep.result import RankedRelay, Sweep


def sweep_json(sweep: Sweep) -> bytes:
    return f"{json.dumps(sweep.to_json(), indent=1)}\n".encode()


def sweep_csv(sweep: Sweep) -> bytes:
    """Each row says where it came from, so that it still does when it is sorted or pasted elsewhere."""
    # A spreadsheet keeps 15 digits of a number, and a seed may have 19.
    origin = sweep.origin | ({"seed": str(sweep.seed)} if sweep.seed >= 10**15 else {})
    records = [{"rank": rank, **_record(each), **origin} for rank, each in enumerate(sweep.ranking, 1)]
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(records[0])
    for record in records:
        writer.writerow(
            as_text(cell) if isinstance(cell, str) and column != "version" else cell for column, cell in record.items()
        )
    text = buffer.getvalue()
    # With the mark, a spreadsheet knows that it is UTF-8.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="backslashreplace")


FILES: Mapping[str, Callable[[Sweep], bytes]] = {"sweep.json": sweep_json, "sweep.csv": sweep_csv}


def _record(relay: RankedRelay) -> dict[str, object]:
    counts, example = relay.counts, relay.example
    delay = counts.delays.get(example.fate)
    return {
        "relay": relay.relay,
        "kind": relay.kind,
        "faults": counts.faults,
        "signal_or_points": counts.signal_or_points,
        **counts.outcomes,
        **{fate.key: counts.by_fate[fate] for fate in PERMISSIVE},
        "worst": example.fate.key,
        "worst_min_ms": delay and delay.min_ms,
        "worst_mean_ms": delay and delay.mean_ms,
        "worst_max_ms": delay and delay.max_ms,
        "first_output": example.output,
        "example": example.step_text,
        "example_after_ms": example.after_ms,
        "bars_dropped": counts.bars_dropped,
    }
