"""What a sweep found."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass

from scenarios.files.left_out import left_out_notes
from scenarios.sweep.fates import PERMISSIVE, SIGNAL_OR_POINTS, Fate

FORMAT = 1


@dataclass(frozen=True)
class Delay:
    """From a flip to its fate."""

    min_ms: int
    mean_ms: float
    max_ms: int


@dataclass(frozen=True)
class Counts:
    by_fate: Mapping[Fate, int]  # has every fate
    delays: Mapping[Fate, Delay]  # for those that occur, but for latent
    bars_dropped: int  # the restrictive flips that first drop the drive of a bar, and so may lose that protection

    def of(self, fates: Iterable[Fate]) -> int:
        return sum(self.by_fate[fate] for fate in fates)

    @property
    def faults(self) -> int:
        return self.of(Fate)

    @property
    def signal_or_points(self) -> int:
        return self.of(SIGNAL_OR_POINTS)

    @property
    def outcomes(self) -> dict[str, int]:
        rest = {fate.key: self.by_fate[fate] for fate in Fate if fate not in PERMISSIVE}
        return {"permissive": self.of(PERMISSIVE), **rest}

    def to_json(self) -> dict[str, object]:
        return {
            "faults": self.faults,
            "outcomes": self.outcomes,
            "permissive": {fate.key: self.by_fate[fate] for fate in PERMISSIVE},
            "signal_or_points": self.signal_or_points,
            "bars_dropped": self.bars_dropped,
            "delays": {fate.key: asdict(delay) for fate, delay in self.delays.items()},
        }


@dataclass(frozen=True)
class Example:
    """A relay's earliest flip with its worst fate, at the output that such flips most often reach first."""

    relay: str
    cycle: int
    at: float
    fate: Fate
    output: str | None
    after_ms: int | None  # None for a latent one

    @property
    def step(self) -> dict[str, object]:
        return {"at": self.at, "fault": "bit-flip", "channel": "A", "relay": self.relay}

    @property
    def step_text(self) -> str:
        """As a scenario file takes it."""
        return f"{{at: {self.at}, fault: bit-flip, channel: A, relay: {json.dumps(self.relay, ensure_ascii=False)}}}"

    def to_json(self) -> dict[str, object]:
        found = {"fate": self.fate.key, "output": self.output, "after_ms": self.after_ms}
        return {"step": self.step, "cycle": self.cycle, **found}


@dataclass(frozen=True)
class RankedRelay:
    relay: str
    kind: str  # input, output, timer or internal
    counts: Counts
    first_outputs: Mapping[Fate, Mapping[str, int]]  # the commonest first
    example: Example

    def to_json(self) -> dict[str, object]:
        return {
            "relay": self.relay,
            "kind": self.kind,
            **self.counts.to_json(),
            "first_outputs": {fate.key: dict(outputs) for fate, outputs in self.first_outputs.items()},
            "example": self.example.to_json(),
        }


@dataclass(frozen=True)
class Sweep:
    scenario: str
    station: str
    station_checksum: str
    seed: int
    version: str
    cycle_ms: int
    cycles: range  # in which flips were made
    last_cycle: int  # to which they were followed
    station_relays: int
    fault_free_hazards: int
    counts: Counts
    ranking: tuple[RankedRelay, ...]  # every relay that was flipped, the most dangerous first
    wall_s: float
    left_out: Mapping[str, int]  # the scenario's own faults, repairs, resets and expectations

    @property
    def notes(self) -> list[str]:
        return left_out_notes(self.left_out)

    @property
    def origin(self) -> dict[str, object]:
        """What a file must say to be traced to its sweep."""
        return {
            "format": FORMAT,
            "version": self.version,
            "scenario": self.scenario,
            "seed": self.seed,
            "station": self.station,
            "station_checksum": self.station_checksum,
            "architecture": "1oo1",
            "cycle_ms": self.cycle_ms,
            "from_s": self.cycles[0] * self.cycle_ms / 1000,
            "to_s": self.cycles[-1] * self.cycle_ms / 1000,
            "end_s": self.last_cycle * self.cycle_ms / 1000,
        }

    def to_json(self) -> dict[str, object]:
        return {
            **self.origin,
            "cycles": len(self.cycles),
            "relays": len(self.ranking),
            "station_relays": self.station_relays,
            "fault_free_hazards": self.fault_free_hazards,
            "wall_s": self.wall_s,
            "left_out": dict(self.left_out),
            "notes": self.notes,
            **self.counts.to_json(),
            "ranking": [{"rank": rank, **each.to_json()} for rank, each in enumerate(self.ranking, 1)],
        }
