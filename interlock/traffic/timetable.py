"""A timetable, checked against its line. Times are seconds from the midnight at which its day began."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from interlock.errors import Place
from interlock.line.model import TrainClass
from interlock.station.layout import Side
from interlock.station.table import Finding

DAY_S = 86_400
MAX_TRAINS = 3000
MAX_CHOICES = 4
"""The first choice of track, and up to three alternatives."""


class Call(NamedTuple):
    """A train at a station. There is one for every station on its way, whether it stops or not."""

    station: str
    arrive: int | None  # None where it passes, or starts from the platform
    depart: int | None  # or passes. None where it ends
    tracks: tuple[str, ...]  # berths, the first choice first. Never empty
    place: Place

    @property
    def stops(self) -> bool:
        return self.arrive is not None


class Onward(NamedTuple):
    """What becomes of a train where it ends."""

    how: Literal["turn-back", "continue", "split", "join"]
    trains: tuple[str, ...]  # two after a split, the front part first


@dataclass(frozen=True)
class Service:
    name: str
    kind: TrainClass
    heading: Side
    calls: tuple[Call, ...]
    kmh: float
    metres: float
    origin: Literal["outside", "platform", "train"]  # by an open entry, out of a siding, or formed of another train
    entry: str = ""  # of its first station, if it comes from outside
    exit: str = ""  # of its last station, if it leaves the line
    onward: Onward | None = None  # with neither this nor an exit, it is taken off the line where it ends

    @property
    def begins(self) -> int:
        """Its first time."""
        first = self.calls[0]
        return (first.depart or 0) if first.arrive is None else first.arrive

    @property
    def ends(self) -> int:
        """Its last time."""
        return self.calls[-1].depart or self.calls[-1].arrive or 0


@dataclass(frozen=True)
class Timetable:
    """The trains of one run, in order of their first times. Those of the next day have times from 24:00."""

    path: Path
    services: tuple[Service, ...]
    findings: tuple[Finding, ...] = ()
    changes: tuple[Path, ...] = ()  # the files that were laid over it

    def __deepcopy__(self, memo: object) -> "Timetable":
        return self


def clock(seconds: float) -> str:
    """As 07:05:30, or 25:10:00 after midnight."""
    whole = int(seconds)
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}"
