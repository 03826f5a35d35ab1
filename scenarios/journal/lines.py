"""The lines of a journal. Each is one JSON object with a `type` and, after the head, a simulated time `t`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from scenarios.result import Entry, Event, Failure, Hazard, Notice

FORMAT = 1
AGREED = "agreed"
"""The viewer whose relays are those that a quorum last agreed on. Every other viewer is a channel."""

Line = dict[str, Any]
Sink = Callable[[float, list[Line]], None]
"""Gets the time that the run has reached, and the lines since it was last called."""

MARKS = ("fault", "hazard", "failure")
"""What a replay can jump to."""


@dataclass(frozen=True)
class Head:
    """The first line: what ran."""

    version: str
    scenario: str
    station: str
    station_file: str  # or a bundled name
    checksum: str
    architecture: str
    compare: str
    channels: list[str]
    networks: int
    cycle_ms: int
    seed: int
    start: str
    driver: str
    duration: float | None  # None for a station that stays up


def line_of(entry: Entry) -> Line:
    match entry:
        case Event():
            return {"type": "event", **vars(entry)}
        case Notice():
            return {"type": entry.kind, "t": entry.t, "message": entry.message} | ({"by": entry.by} if entry.by else {})
        case Hazard():
            return {"type": "hazard", **vars(entry)}
        case Failure():
            return {"type": "failure", **vars(entry)}
