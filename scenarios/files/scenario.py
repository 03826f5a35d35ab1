"""A scenario, checked against its station and ready to run."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from channels.vital.architecture import Architecture
from interlock.logic.program import Program
from interlock.station.layout import Position
from interlock.station.model import Finding
from io_sim.train import Working
from scenarios.faults.fault import Fault


@dataclass(frozen=True)
class RouteCommand:
    verb: Literal["set", "cancel"]
    route: str

    def __str__(self) -> str:
        return f"{self.verb} route {self.route}"


@dataclass(frozen=True)
class PointsCommand:
    points: str
    to: Position

    def __str__(self) -> str:
        return f"throw points {self.points} {self.to}"


Command = RouteCommand | PointsCommand


@dataclass(frozen=True)
class Shunt:
    track: str
    on: bool

    def __str__(self) -> str:
        return f"{'shunt' if self.on else 'lift the shunt from'} track {self.track}"


@dataclass(frozen=True)
class Repair:
    what: str  # a channel, "broker" or "network"

    def __str__(self) -> str:
        return f"repair channel {self.what} and start it again" if len(self.what) == 1 else f"repair the {self.what}"


@dataclass(frozen=True)
class Reset:
    def __str__(self) -> str:
        return "reset the system: a cold start"


@dataclass(frozen=True)
class Expectation:
    states: Mapping[str, str]  # by subject
    last_cycle: int
    line: int | None


Action = Command | Shunt | Working | Fault | Repair | Reset | Expectation


@dataclass(frozen=True)
class Step:
    cycle: int
    action: Action


@dataclass(frozen=True)
class Scenario:
    name: str
    path: Path
    station_path: Path
    program: Program
    architecture: Architecture
    last_cycle: int
    seed: int
    warm: bool
    steps: tuple[Step, ...]  # in the order in which they act
    findings: tuple[Finding, ...]

    @property
    def cycle_ms(self) -> int:
        return self.program.circuit.cycle_ms
