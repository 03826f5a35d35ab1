"""A station as the logic sees it: an interlocking table, with or without a layout."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from interlock.errors import Place
from interlock.station.bars import Bar, find_bars
from interlock.station.block_ends import BlockEnd
from interlock.station.conflicts import Conflicts, find_conflicts
from interlock.station.crossings import Crossing
from interlock.station.layout import Layout, Position
from interlock.station.needs import Needs, SetBy, plain_points, plain_tracks, uses
from interlock.station.neighbours import Neighbours, find_neighbours
from interlock.station.table import MAIN_KINDS, SHUNT_KINDS, Finding, Row

LINE = "(line)"
"""The exit of a route that runs out of the station."""
OFF = "off"
"""Where a lever with a single position rests."""


class TimeLock(NamedTuple):
    """Points stay as they lie for a time after a train enters a track."""

    track: str
    ms: int
    condition: Needs


@dataclass(frozen=True)
class Points:
    name: str
    row: Row
    locking: Needs = ()  # what must hold for them to move
    time_locks: tuple[TimeLock, ...] = ()
    by_hand: bool = False
    turnout: int | None = None
    usable: bool = True  # False if a cell could not be understood: they never move

    @cached_property
    def detector(self) -> tuple[str, ...]:
        return plain_tracks(self.locking)


@dataclass(frozen=True)
class Signal:
    name: str
    kind: str


class Group(NamedTuple):
    """A release group."""

    tracks: tuple[str, ...]
    ms: int | None = None  # released by time
    frees_opposing: bool = False
    also: Needs = ()  # tracks that count on a condition: they must be clear, but the train need not pass them


@dataclass(frozen=True)
class Route:
    name: str
    signal: str
    kind: str
    row: Row
    locks: Needs
    control: Needs  # what its signal needs in every cycle
    set_by: Needs  # the through routes that set it
    optional_overlap: Needs
    groups: tuple[Group, ...]
    approach: Needs
    release_ms: int
    stick: bool  # a cancel always waits
    usable: bool  # False if a cell could not be understood: the route is listed, but can never be set
    approach_release: tuple[str, ...] = ()  # its signal clears only once a train is on one of these
    exit: str = ""  # a signal, LINE, or nothing if it is a buffer stop or is not known
    best: str = ""  # the best aspect that its turnouts allow
    overlap: tuple[str, ...] = ()  # those of its tracks that lie beyond the exit
    indicator: str = ""

    @cached_property
    def points(self) -> Mapping[str, Position]:
        return plain_points(self.locks)

    @cached_property
    def signal_control(self) -> tuple[str, ...]:
        return plain_tracks(self.control)

    @cached_property
    def tracks(self) -> tuple[str, ...]:
        """The tracks of both columns, in order of travel."""
        order = list(self.signal_control)
        place = 0
        for number, group in enumerate(self.groups):
            for track in group.tracks:
                if track not in order:
                    # A timed track that the signal does not check lies beyond those that it does.
                    order.insert(len(order) if group.ms and number else place, track)
                place = order.index(track) + 1
        return tuple(order)

    @property
    def locked_tracks(self) -> tuple[str, ...]:
        """Its first track and those under route locking."""
        return tuple(dict.fromkeys([*self.tracks[:1], *(track for group in self.groups for track in group.tracks)]))

    @property
    def path(self) -> tuple[str, ...]:
        """Its tracks as far as the exit."""
        return self.tracks[: len(self.tracks) - len(self.overlap)]

    @property
    def is_main(self) -> bool:
        return self.kind in MAIN_KINDS

    @property
    def is_shunt(self) -> bool:
        return self.kind in SHUNT_KINDS

    @property
    def is_permission(self) -> bool:
        return self.kind == "shunt-permission" or (self.kind == "shunt" and not self.signal_control)

    @property
    def on_sight(self) -> bool:
        """It may lead into a track that is occupied."""
        return self.kind == "call-on" or self.is_permission


class LeverSide(NamedTuple):
    """One position of a lever."""

    locks: Needs = ()
    set_by: Needs = ()


@dataclass(frozen=True)
class Lever:
    name: str
    kind: str
    sides: Mapping[str, LeverSide]  # two, of which the first is where it starts
    usable: bool = True

    def other(self, side: str) -> str:
        return next(each for each in self.sides if each != side)


@dataclass(frozen=True)
class Area:
    name: str
    kind: str
    needs: Needs  # its tracks and points, and any further routes that it excludes


class HandEquation(NamedTuple):
    text: str
    place: Place


@dataclass(frozen=True)
class Station:
    name: str
    routes: Mapping[str, Route]
    points: Mapping[str, Points]
    signals: Mapping[str, Signal]
    tracks: tuple[str, ...]
    layout: Layout | None
    findings: tuple[Finding, ...]
    rows: tuple[Row, ...]
    levers: Mapping[str, Lever] = field(default_factory=dict)
    areas: Mapping[str, Area] = field(default_factory=dict)
    inputs: tuple[str, ...] = ()
    repeaters: Mapping[str, str] = field(default_factory=dict)  # and the signal that each follows
    equations: tuple[HandEquation, ...] = ()
    crossings: Mapping[str, Crossing] = field(default_factory=dict)
    ends: Mapping[str, BlockEnd] = field(default_factory=dict)  # only on a line

    def __deepcopy__(self, memo: object) -> "Station":
        return self

    @property
    def table_files(self) -> set[Path]:
        """Those that its rows were read from."""
        return {Path(row.place.source) for row in self.rows}

    @cached_property
    def conflicts(self) -> Conflicts:
        return find_conflicts(self)

    @cached_property
    def neighbours(self) -> Neighbours:
        return find_neighbours(self)

    @cached_property
    def bars(self) -> Mapping[tuple[str, str], Bar]:
        """By kind and name."""
        return {(bar.kind, bar.name): bar for bar in find_bars(self)}

    @cached_property
    def routes_from(self) -> Mapping[str, tuple[Route, ...]]:
        """Each signal's routes."""
        routes: dict[str, tuple[Route, ...]] = dict.fromkeys(self.signals, ())
        for route in self.routes.values():
            routes[route.signal] += (route,)
        return routes

    @cached_property
    def routes_over(self) -> Mapping[str, list[Route]]:
        """The routes that always hold each set of points."""
        routes: dict[str, list[Route]] = {points: [] for points in self.points}
        for route in self.routes.values():
            for points in route.points:
                routes[points].append(route)
        return routes

    @cached_property
    def routes_on(self) -> Mapping[str, list[Route]]:
        """The routes that have each track."""
        routes: dict[str, list[Route]] = {track: [] for track in self.tracks}
        for route in self.routes.values():
            for track in route.tracks:
                routes[track].append(route)
        return routes

    @cached_property
    def points_in(self) -> Mapping[str, list[str]]:
        """The points that each track locks."""
        points: dict[str, list[str]] = {track: [] for track in self.tracks}
        for each in self.points.values():
            for track in each.detector:
                points[track].append(each.name)
        return points

    @cached_property
    def through_routes(self) -> Mapping[str, list[str]]:
        """For each route, those that set it, directly or by way of others."""
        direct = {
            name: [each for setter, _ in uses(route.set_by, SetBy) for each in setter.routes]
            for name, route in self.routes.items()
        }
        found = {}
        for name, setters in direct.items():
            reached = list(dict.fromkeys(setters))
            for setter in reached:
                reached.extend(each for each in dict.fromkeys(direct[setter]) if each not in reached)
            found[name] = [each for each in reached if each != name]
        return found

    @cached_property
    def parts(self) -> Mapping[str, list[str]]:
        """For each through route, those that it sets."""
        parts = defaultdict(list)
        for name, setters in self.through_routes.items():
            for setter in setters:
                parts[setter].append(name)
        return dict(parts)

    def freed_by(self, track: str) -> list[str]:
        """The routes whose cancel gives up a train that has vanished on this track.

        On plain line, the route that the train was coming to will do. A train may stand in a berth for long, so there a
        cancel of its starting route says nothing of where it is.
        """
        onward = () if track in self.neighbours.berths else self.neighbours.starting.get(track, ())
        routes = [route.name for route in (*self.routes_on[track], *onward)]
        return list(dict.fromkeys([*routes, *(each for name in routes for each in self.through_routes[name])]))

    def checked_tracks(self, route: Route) -> tuple[str, ...]:
        """The plain signal-control tracks that its signal really checks. A call-on leaves out the arrival track."""
        tracks = [] if route.is_permission else list(route.signal_control)
        passed = {track for group in route.groups if not group.ms for track in group.tracks}
        passed -= set(tracks[1:][-1:])
        while route.kind == "call-on" and tracks and tracks[-1] not in passed and not self.points_in[tracks[-1]]:
            tracks.pop()
        return tuple(tracks)
