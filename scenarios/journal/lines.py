"""The lines of a journal. Each is one JSON object with a `type` and, after the head, a simulated time `t`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from scenarios.result import Entry, Event, Failure, Hazard, Notice

FORMAT = 1
AGREED = "agreed"
"""The viewer whose relays are those that a quorum last agreed on. Every other viewer is a channel."""

Line = dict[str, Any]
Sink = Callable[[float, list[Line]], None]
"""Gets the time that the run has reached, and the lines since it was last called."""

NOTICES = ("step", "fault", "refused", "held", "alarm", "process")
MARKS = ("fault", "hazard", "failure")
"""What a replay can jump to."""

_NUMBER = int, float
KEYS: Mapping[str, Mapping[str, type | tuple[type, ...]]] = {
    "event": {"subject": str, "state": str, "reason": str},
    **{kind: {"message": str} for kind in NOTICES},
    "hazard": {"kind": str, "message": str},
    "failure": {"subject": str, "expected": str, "got": str},
    "hand": {"step": str},  # given while it ran, as in a scenario with no `at`
    "relays": {"of": list, "up": list, "down": list},
    "timers": {"began": dict},  # all that run, by relay
    "vote": {"quorum": list, "channels": dict, "frames": dict},
    "differs": {"channel": str, "against": list, "relays": dict},  # none, once it differs no more
    "threats": {"node": str, "counts": dict},
    "train": {"name": str, "heading": str, "pieces": list}
    | dict.fromkeys(("length", "head", "speed", "acceleration"), _NUMBER),
    "faults": {"at_work": list},
    "failover": {"number": int, "record": dict},
    "tick": {},
    "checkpoint": {"scene": dict},
    "continued": {"part": int},
    "end": {"how": str},  # finished, interrupted or failed
}
"""What each type of line must hold besides its time. A reader passes over a type that it does not know."""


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

    @property
    def is_sound(self) -> bool:
        texts = self.version, self.scenario, self.station, self.station_file, self.checksum, self.architecture
        return isinstance(self.cycle_ms, int) and self.cycle_ms > 0 and {*map(type, (*texts, *self.channels))} == {str}


def line_of(entry: Entry) -> Line:
    match entry:
        case Event():
            return {"type": "event", **vars(entry)}
        case Notice():
            return {"type": entry.kind, "t": entry.t, "message": entry.message}
        case Hazard():
            return {"type": "hazard", **vars(entry)}
        case Failure():
            return {"type": "failure", **vars(entry)}


def fault_in(line: object) -> str:
    """What is wrong with the shape of a line, if anything."""
    if not isinstance(line, dict) or not isinstance(line.get("type"), str):
        return "it has no 'type'"
    if not isinstance(line.get("t"), _NUMBER) or not 0 <= line["t"] < 1e10:
        return "it has no time 't'"
    for key, kind in KEYS.get(line["type"], {}).items():
        if not isinstance(line.get(key), kind):
            return f"its '{key}' is missing or of the wrong kind"
    return ""
