"""A scenario on a line, checked against it and ready to run."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from channels.vital.architecture import find_architecture
from interlock.line.model import Line
from interlock.logic.unit_program import UnitProgram
from interlock.station.table import Finding
from interlock.traffic.timetable import Timetable
from io_sim.train import Working
from scenarios.files.orders import RoadOrder, TrainOrder
from scenarios.files.scenario import Action, Expectation, Scenario

NEEDS_ARCH = "Run it with --arch {}, since the line's file gives a station another architecture."
"""For a scenario file that is written from a run. Its own `architecture` cannot override a station's."""


@dataclass(frozen=True)
class AtStation:
    """Any step of a single station."""

    station: str
    action: Action
    by: str = ""  # who gives a command, if the step says


@dataclass(frozen=True)
class BlockFault:
    number: int
    kind: str
    where: str
    cycles: int | None = None  # how long it lasts, if not until repaired
    source: int | None = None  # a node of the loop. None for any
    target: int | None = None
    rate: float = 1.0
    late: int = 1  # in turns of the loop
    equipment: str = ""  # as a subject: "track Alder-Birch/1T", "unit Alder-Birch/1"
    lamp: str = ""
    relay: str = ""
    contact: str = ""

    def __str__(self) -> str:
        return f"{self.kind}: {self.where}"


class InSection(NamedTuple):
    """A step at a section: `occupy`, `clear`, `detection` or `repair` with its object, or a fault."""

    section: str
    verb: str
    what: "str | BlockFault"


class Hold(NamedTuple):
    """Keeps a timetabled train for longer, where it next can stop."""

    train: str
    seconds: int

    def __str__(self) -> str:
        return f"hold train {self.train} for {self.seconds} s"


@dataclass(frozen=True)
class ControlStep:
    """A step for the control centre."""


LineAction = AtStation | InSection | Hold | Working | TrainOrder | RoadOrder | Expectation | ControlStep


@dataclass(frozen=True)
class LineStep:
    cycle: int
    action: LineAction
    text: str = ""  # as one line of a scenario file


class Delays(NamedTuple):
    """Each start and each stop runs late by chance, for up to so long."""

    share: float = 0.0
    most_s: int = 0


@dataclass(frozen=True)
class LineScenario:
    name: str
    path: Path | None  # None for a line that stays up
    line: Line
    stations: Mapping[str, Scenario]  # each with its program and its architecture, and no steps
    units: Mapping[str, UnitProgram]
    timetable: Timetable | None
    clock_s: int  # the timetable's time at the start
    last_cycle: int
    open_ended: bool  # it ends sooner, once its steps are done and its trains have finished
    seed: int
    steps: tuple[LineStep, ...]
    delays: Delays
    mode: str  # of every station, at the start
    findings: tuple[Finding, ...]
    cut_short: bool = False  # it ends before its file does
    day: str = ""  # these two are as the file gives them, and the timetable has only the trains that they choose
    last_train: str = ""

    def __deepcopy__(self, memo: object) -> "LineScenario":
        return self

    @property
    def cycle_ms(self) -> int:
        return next(iter(self.stations.values())).cycle_ms

    @property
    def networks(self) -> int:
        return next(iter(self.stations.values())).networks

    @property
    def architecture(self) -> str:
        """The stations' own, with `+` between them if they differ."""
        return "+".join(dict.fromkeys(each.architecture.name for each in self.stations.values()))

    @property
    def overrides_a_station(self) -> bool:
        """Whether a station runs under another architecture than the line's file gives it."""
        return any(
            find_architecture(stop.architecture, stop.place).name != self.stations[name].architecture.name
            for name, stop in self.line.stops.items()
            if stop.architecture
        )

    @property
    def checksum(self) -> str:
        """Of its stations' logic."""
        return hashlib.sha256(b"".join(each.program.checksum for each in self.stations.values())).hexdigest()

    @property
    def files(self) -> set[Path]:
        timetables = (self.timetable.path, *self.timetable.changes) if self.timetable else ()
        return {*self.line.files, *timetables, *filter(None, [self.path])}
