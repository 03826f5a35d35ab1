"""The diagnostic coverage that a hazard rate may rest on. A campaign's own coverage, of its whole mix, is another."""

from collections import Counter
from typing import Any

from scenarios.campaign.results.row import HARMFUL, Row
from scenarios.campaign.results.statistics import distribution, share
from scenarios.faults.catalogue import CATALOGUE

COUNTED_KINDS = tuple(
    kind
    for kind, each in CATALOGUE.items()
    if each.group == "input" or (each.group == "channel" and "in the state" in each.traits)
)
"""The faults of a processor or its input path that can make an output permissive.

Each makes a relay or an input wrong. An input that is stuck at 0 counts too, because it can swallow a line block.
The other faults of a channel only silence it or spoil its frames, and no timer reads the clock that drifts.
"""
MOST_COVERAGE = 0.99
"""However many runs there are, the simulator plays only the faults that someone thought of."""


class Diagnostic:
    """Of runs with one fault each, gathered row by row."""

    def __init__(self) -> None:
        self._never = self._too_late = self._left_out = 0
        self._times: Counter[int] = Counter()

    def add(self, row: Row) -> None:
        if row.kind not in COUNTED_KINDS:
            self._left_out += 1
        elif row.detected_ms is None:
            self._never += 1
        else:
            self._times[row.detected_ms] += 1
            self._too_late += row.outcome in HARMFUL

    def to_json(self) -> dict[str, Any]:
        counts = diagnostic_counts(self._times.total(), self._never, self._too_late, self._left_out)
        return counts | {"detected_ms": distribution(self._times)}


def diagnostic_counts(detected: int, never: int, too_late: int, left_out: int) -> dict[str, Any]:
    """The models take a detected fault as harmless, so one that was detected and did harm counts against coverage."""
    return share(detected - too_late, detected + never) | {"never": never, "too_late": too_late, "left_out": left_out}
