"""What a run reports. Times `t` and `at` are simulated seconds."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

FORMAT = 1


@dataclass(frozen=True)
class Event:
    """A subject's state at 0, or a change to it."""

    t: float
    subject: str
    state: str
    reason: str = ""


@dataclass(frozen=True)
class Notice:
    """Something that happened without changing a subject's state."""

    t: float
    kind: str  # step, fault, refused, held, alarm, process or call
    message: str
    by: str = ""  # who gave a command on a line: station, dispatcher or setter


@dataclass(frozen=True)
class Hazard:
    t: float
    kind: str
    message: str


@dataclass(frozen=True)
class Failure:
    """The first cycle in which an expectation did not hold."""

    t: float
    subject: str
    expected: str
    got: str
    line: int | None


@dataclass(frozen=True)
class Check:
    """One subject of one expectation."""

    t: float
    until: float
    subject: str
    expected: str
    line: int | None
    passed: bool


@dataclass
class Failover:
    """What became of one fault. Each `_ms` but the gap counts from `at`."""

    fault: str
    where: str
    at: float
    detected_ms: int | None = None
    detected_by: str | None = None
    detector: str | None = None
    cut_out_ms: int | None = None
    safe_ms: int | None = None
    output_gap_ms: int = 0
    gap_open: bool = False  # the outputs were still off when the run ended


@dataclass(frozen=True)
class Stop:
    """One time that a station went to `safe-stop`, and what that is charged to."""

    t: float
    cause: str  # fault, repair or host; unknown if nothing accounts for it
    reason: str  # the faults, the repair or the host's failure, in words
    station: str = ""  # on a line


@dataclass(frozen=True)
class Timing:
    """How well a run with real deadlines kept them. Jitter is how late a cycle began."""

    period_ms: float
    jitter_mean_ms: float
    jitter_p99_ms: float
    jitter_max_ms: float
    missed_deadlines: int
    kept_pace: bool | None = None  # None in a record that does not say


def lost_pace(period_ms: float) -> str:
    """What to tell of a run whose `kept_pace` is false."""
    return (
        f"This host could not keep the pace of one cycle every {period_ms:g} ms, so an alarm, a lost channel or a stop "
        "may be its doing and not the design's. Give a lower --speed or a longer cycle, or run a scenario at "
        "--speed max, which has no deadlines."
    )


@dataclass
class CallRecord:
    """A train at a station. Times are seconds on the timetable's clock."""

    station: str
    planned_arrive: int | None
    planned_depart: int | None
    arrive: int | None = None
    depart: int | None = None  # or passes
    track: str = ""
    held: int | None = None  # when it halted, where it was to pass


def lateness(late_s: int, due: int | None, now: int) -> int:
    """A train's at its last time, or already at its next."""
    return late_s if due is None else max(late_s, now - due)


@dataclass(frozen=True)
class TrainRecord:
    name: str
    kind: str  # its class
    heading: str
    delay_s: int  # at its last time. The least that it can be, if it has not finished
    worst_s: int  # at any of its times
    finished: bool
    calls: list[CallRecord]


def train_record(
    name: str, kind: str, heading: str, calls: list[CallRecord], now: int, *, finished: bool
) -> TrainRecord:
    """A late train may yet make up time, so one that has not finished is sure only to miss the times that are past."""
    times = [
        pair for call in calls for pair in ((call.planned_arrive, call.arrive), (call.planned_depart, call.depart))
    ]
    known = [(planned, actual) for planned, actual in times if actual is not None or not finished]
    late = [(now if actual is None else actual) - planned for planned, actual in known if planned is not None]
    return TrainRecord(name, kind, heading, max([0, *late[-1:]]), max([0, *late]), finished, calls)


@dataclass(frozen=True)
class StationRecord:
    name: str
    architecture: str
    metres: float  # along the line, to its middle


@dataclass(frozen=True)
class LineRecord:
    name: str
    clock_s: int  # the timetable's time at the start
    stations: list[StationRecord]
    trains: list[TrainRecord]
    delay_s: int  # of all the trains together


def _line_from_json(data: Mapping[str, Any]) -> LineRecord:
    stations = [StationRecord(**each) for each in data["stations"]]
    trains = [TrainRecord(**each | {"calls": [CallRecord(**it) for it in each["calls"]]}) for each in data["trains"]]
    return LineRecord(**{**data, "stations": stations, "trains": trains})


@dataclass(frozen=True)
class Unjudged:
    """One subject of an expectation whose time had not come, or was not over."""

    t: float
    until: float
    subject: str
    expected: str
    line: int | None


@dataclass(frozen=True)
class Rest:
    """What a run that was cut short left out."""

    steps: int  # other than expectations
    checks: list[Unjudged]


Entry = Event | Notice | Hazard | Failure
Listener = Callable[[Entry], None]
ENTRIES: Mapping[str, type[Entry]] = {kind.__name__: kind for kind in (Event, Notice, Hazard, Failure)}


@dataclass(frozen=True)
class Result:
    scenario: str
    station: str
    architecture: str
    compare: str
    seed: int
    driver: str
    version: str
    cycles: int
    simulated_s: float
    wall_s: float
    events: list[Event]
    notices: list[Notice]
    hazards: list[Hazard]
    checks: list[Check]
    failures: list[Failure]
    failovers: list[Failover]
    threats: dict[str, dict[str, int]]  # by node
    timing: Timing | None = None
    line: LineRecord | None = None
    rest: Rest | None = None
    stops: list[Stop] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return not self.hazards and not self.failures

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "passed": self.passed, **asdict(self)}


def result_from_json(data: Mapping[str, Any]) -> Result:
    kinds = {"events": Event, "notices": Notice, "hazards": Hazard, "checks": Check, "failures": Failure}
    fields = {key: value for key, value in data.items() if key not in ("format", "passed")}
    for key, kind in (kinds | {"failovers": Failover}).items():
        fields[key] = [kind(**item) for item in data[key]]
    fields["stops"] = [Stop(**each) for each in data.get("stops", [])]
    fields["timing"] = data["timing"] and Timing(**data["timing"])
    fields["line"] = data.get("line") and _line_from_json(data["line"])
    if rest := data.get("rest"):
        fields["rest"] = Rest(rest["steps"], [Unjudged(**each) for each in rest["checks"]])
    return Result(**fields)
