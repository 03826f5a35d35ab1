"""A line as its file gives it. Its stations lie in order from left to right."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from interlock.errors import Place
from interlock.line.names import qualified
from interlock.line.ways import Ways, find_ways
from interlock.station.crossings import Crossing
from interlock.station.layout import Layout, Piece, Side
from interlock.station.model import Station
from interlock.station.table import Finding

MAX_UNITS = 8
DETECTIONS = ("track-circuit", "axle-counter")
SIGNAL_LETTERS: Mapping[Side, str] = {"right": "R", "left": "L"}


@dataclass(frozen=True)
class Stop:
    """A station on a line. Its equipment keeps its plain names."""

    name: str
    station: Station  # with its block ends
    path: Path
    architecture: str  # empty if the scenario says
    overtaking: bool  # a train may be held here for a faster one
    place: Place

    @property
    def layout(self) -> Layout:
        assert self.station.layout
        return self.station.layout

    @cached_property
    def ways(self) -> Ways:
        return find_ways(self.station, self.layout, self.place)

    def entries(self, side: Side) -> list[str]:
        """Those on one side of it."""
        return [each for each in self.layout.entries if self.layout.inward(each) != side]

    def reach(self, side: Side) -> float:
        """From the middle of its berths to its edge on one side."""
        ways = [way.metres - way.berth.metres / 2 for way in self.ways.arrivals if way.berth.heading != side]
        ways += [way.metres + way.berth.metres / 2 for way in self.ways.departures if way.berth.heading == side]
        return min(ways, default=0.0)


class BlockSignal(NamedTuple):
    name: str
    facing: Side
    joint: str
    beyond: tuple[str, ...]  # the next station's tracks that it protects too
    roads: tuple[str, ...] = ()  # and that station's crossings on them


@dataclass(frozen=True)
class Unit:
    """A block unit. It works one block, the signals that lead into it, and the crossings in it.

    Every name in it is the line's own, such as `Alder-Birch/1R`.
    """

    section: str
    number: int  # from 1, at the left
    count: int  # of the units in its section
    tracks: tuple[str, ...]
    signals: tuple[BlockSignal, ...]
    crossings: tuple[Crossing, ...]
    first: Side  # the direction at the start
    axle_counters: bool  # selected at the start

    @property
    def name(self) -> str:
        return qualified(self.section, str(self.number))

    def output_subject(self, relay: str) -> str:
        """A crossing's relay gets the section's name too, since each line of a double one has its own."""
        return f"output {qualified(self.section, relay.removeprefix(qualified(self.section, '')))}"

    @property
    def roads_beyond(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(road for signal in self.signals for road in signal.roads))

    @property
    def read_tracks(self) -> tuple[str, ...]:
        """Its own, and those that reach it by cable."""
        near = (each for crossing in self.crossings for track, its in crossing.beside.items() for each in (track, *its))
        return tuple(dict.fromkeys([*self.tracks, *(each for signal in self.signals for each in signal.beyond), *near]))


@dataclass(frozen=True)
class Section:
    """One track between two stations, with its own block. A double line is two of them."""

    name: str
    stations: Mapping[Side, str]  # at each end
    entries: Mapping[Side, str]  # of those stations
    usual: Side | None  # on a double line, the way that its trains usually go
    headings: tuple[Side, ...]  # those for which it is signalled
    pieces: tuple[Piece, ...]
    units: tuple[Unit, ...]

    @property
    def metres(self) -> float:
        return sum(piece.metres for piece in self.pieces)

    @property
    def first(self) -> Side:
        return self.units[0].first


class TrainClass(NamedTuple):
    name: str
    rank: int  # 1 is the highest
    kmh: float
    metres: float
    dwell_s: int  # the least for which it stands at a stop
    freight: bool


@dataclass(frozen=True)
class Line:
    name: str
    path: Path
    stops: Mapping[str, Stop]
    sections: Mapping[str, Section]
    classes: Mapping[str, TrainClass]
    kmh: float
    hand_signals_after_s: int
    findings: tuple[Finding, ...]

    def __deepcopy__(self, memo: object) -> "Line":
        return self

    @property
    def files(self) -> set[Path]:
        return {self.path, *(each for stop in self.stops.values() for each in (stop.path, *stop.station.table_files))}

    @cached_property
    def order(self) -> Mapping[str, int]:
        return {name: place for place, name in enumerate(self.stops)}

    @cached_property
    def joined(self) -> Mapping[tuple[str, str], Section]:
        """By a station and one of its entries. The other entries are open: trains come and go there."""
        sections = self.sections.values()
        return {(each.stations[side], each.entries[side]): each for each in sections for side in each.stations}

    @cached_property
    def metres(self) -> Mapping[str, float]:
        """How far along the line the middle of each station's berths lies."""
        found, so_far = {}, 0.0
        for name, stop in self.stops.items():
            found[name] = so_far + stop.reach("left")
            so_far = (
                found[name] + stop.reach("right") + max((it.metres for it in self.beyond(name, "right")), default=0)
            )
        return found

    def beyond(self, station: str, side: Side) -> list[Section]:
        """The sections on one side of a station."""
        entries = self.stops[station].entries(side)
        return [self.joined[station, each] for each in entries if (station, each) in self.joined]
