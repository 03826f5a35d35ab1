"""What an assessment finds. The fields' names are the keys of its JSON."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Interval = tuple[float, float]


@dataclass(frozen=True)
class Input:
    value: float | None  # None is never: JSON has no infinity
    unit: str
    source: Literal["default", "option", "campaign"]
    interval: Interval | None = None


@dataclass(frozen=True)
class Iec:
    iec_name: str | None
    pfh: float | None
    pfd: float | None
    sil_band: str | None
    intervals: dict[str, Interval] = field(default_factory=dict)


@dataclass(frozen=True)
class Markov:
    hazard_rate: float
    sil_band: str  # of the upper end, where the rate has an interval
    safe_stop_rate: float
    unavailability: float
    mttf_h: float
    reliability: float
    unreliability: float
    hazard_before_stop: float
    intervals: dict[str, Interval] = field(default_factory=dict)


@dataclass(frozen=True)
class Moment:
    t_h: float
    reliability: float
    unreliability: float
    hazard_before_stop: float


@dataclass(frozen=True)
class Variation:
    value: float
    hazard_rate: float
    unavailability: float
    mttf_h: float


@dataclass(frozen=True)
class Transition:
    source: str
    target: str
    formula: str
    rate: float


@dataclass(frozen=True)
class Model:
    states: dict[str, str]
    transitions: list[Transition]
    symbols: dict[str, str]
    assumptions: list[str]
    prism: str
    properties: str


@dataclass(frozen=True)
class Figures:
    """Of one architecture."""

    inputs: dict[str, Input]
    iec61508: Iec
    markov: Markov
    curve: list[Moment]
    sensitivity: dict[str, list[Variation]]
    model: Model


@dataclass(frozen=True)
class FaultCounts:
    """The runs behind a diagnostic coverage."""

    counted: int  # with a fault that can make an output permissive: the sum of the next three
    covered: int
    never_detected: int
    too_late: int  # detected, and harmful all the same
    left_out: int  # with another kind of fault


@dataclass(frozen=True)
class Provenance:
    """Of a campaign."""

    path: str
    sha256: str
    version: str
    scenario: str
    station: str
    station_checksum: str
    seed: int
    cycle_ms: int
    mix: str
    detected_of_activated: dict[str, tuple[int, int]]  # of its whole mix, and no input of the models
    diagnostic: dict[str, FaultCounts]


@dataclass(frozen=True)
class Caution:
    architectures: list[str]
    message: str


@dataclass(frozen=True)
class Assessment:
    version: str
    mission_h: float
    architectures: dict[str, Figures]
    campaign: Provenance | None
    assumptions: list[str]
    notes: list[str]
    warnings: list[Caution]
    departures: list[Caution]  # where the models and the simulator part
    common_campaign: Provenance | None

    def to_json(self) -> dict[str, Any]:
        return {"format": 1, **asdict(self)}
