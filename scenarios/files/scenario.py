"""A scenario, checked against its station and ready to run."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from channels.vital.architecture import Architecture
from interlock.logic.program import Program
from interlock.station.table import Finding
from io_sim.train import Working
from scenarios.faults.fault import Fault
from scenarios.files.commands import Command
from scenarios.files.orders import RoadOrder, TrainOrder

LAST_CYCLE = 2**31 - 2  # that a frame can number


@dataclass(frozen=True)
class Switch:
    """Turns a plain input on or off."""

    input: str
    on: bool

    def __str__(self) -> str:
        return f"turn input {self.input} {'on' if self.on else 'off'}"


@dataclass(frozen=True)
class Shunt:
    track: str
    on: bool

    def __str__(self) -> str:
        return f"{'shunt' if self.on else 'lift the shunt from'} track {self.track}"


@dataclass(frozen=True)
class Repair:
    what: str  # a channel, one of the injector's REPAIRS, or equipment such as "points 21"

    def __str__(self) -> str:
        if " " in self.what or self.what == "all":
            return f"repair {self.what}"
        return f"repair channel {self.what} and start it again" if len(self.what) == 1 else f"repair the {self.what}"


@dataclass(frozen=True)
class Reset:
    if_stopped: bool = False

    def __str__(self) -> str:
        return "reset the system, which is a cold start"


PROCESS_STATES: Mapping[str, str] = {
    "silent": "is silent",
    "running": "answers again",
    "restarted": "has been started again",
}


@dataclass(frozen=True)
class ProcessChange:
    """What the host did to a channel's process in a live run. It is no fault, and no repair undoes it."""

    channel: str
    to: str  # one of PROCESS_STATES

    def __str__(self) -> str:
        return f"channel {self.channel}'s process {PROCESS_STATES[self.to]}"


@dataclass(frozen=True)
class Expectation:
    states: Mapping[str, str]  # by subject
    last_cycle: int
    line: int | None


Action = (
    Command | Shunt | Switch | TrainOrder | RoadOrder | Working | Fault | Repair | Reset | ProcessChange | Expectation
)


@dataclass(frozen=True)
class Step:
    cycle: int
    action: Action
    text: str = ""  # as one line of a scenario file


@dataclass(frozen=True)
class Scenario:
    name: str
    path: Path | None  # None for a station that stays up
    station_path: Path
    program: Program
    architecture: Architecture
    last_cycle: int
    seed: int
    warm: bool
    steps: tuple[Step, ...]  # in the order in which they act
    findings: tuple[Finding, ...]
    networks: int = 1
    on_line: bool = False  # its trains and its referee are the line's
    named: frozenset[str] = frozenset()  # more relays, outputs and bars to report on
    cut_short: bool = False  # it ends before its file does

    @property
    def cycle_ms(self) -> int:
        return self.program.circuit.cycle_ms

    @property
    def files(self) -> set[Path]:
        """All that it was read from: its own, its station's, and the table that the station names."""
        return {self.station_path, *self.program.station.table_files, *filter(None, [self.path])}
