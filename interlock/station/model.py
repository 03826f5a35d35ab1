"""A station as the logic sees it: an interlocking table, with or without a layout."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from interlock.errors import Place
from interlock.station.conflicts import Conflicts, find_conflicts
from interlock.station.layout import Layout, Position


@dataclass(frozen=True)
class Finding:
    level: Literal["error", "warning"]
    place: Place
    message: str


@dataclass(frozen=True)
class Points:
    name: str
    detector: tuple[str, ...]


@dataclass(frozen=True)
class Signal:
    name: str
    kind: str


@dataclass(frozen=True)
class Route:
    """One row of the table."""

    name: str
    signal: str
    points: Mapping[str, Position]
    locked_out: tuple[str, ...]
    signal_control: tuple[str, ...]
    route_locking: tuple[tuple[str, ...], ...]
    approach: tuple[str, ...]  # empty for stick locking
    release_ms: int
    usable: bool  # False if a cell could not be understood: the route is listed, but can never be set

    @cached_property
    def tracks(self) -> tuple[str, ...]:
        """The tracks of both columns, in order of travel."""
        order = list(self.signal_control)
        place = 0
        for track in (track for group in self.route_locking for track in group):
            if track not in order:
                order.insert(place, track)
            place = order.index(track) + 1
        return tuple(order)


@dataclass(frozen=True)
class Station:
    name: str
    routes: Mapping[str, Route]
    points: Mapping[str, Points]
    signals: Mapping[str, Signal]
    tracks: tuple[str, ...]
    layout: Layout | None
    findings: tuple[Finding, ...]

    @cached_property
    def conflicts(self) -> Conflicts:
        return find_conflicts(self)

    @cached_property
    def routes_from(self) -> Mapping[str, tuple[Route, ...]]:
        """Each signal's routes."""
        routes: dict[str, tuple[Route, ...]] = dict.fromkeys(self.signals, ())
        for route in self.routes.values():
            routes[route.signal] += (route,)
        return routes

    @cached_property
    def routes_over(self) -> Mapping[str, list[Route]]:
        """The routes that hold each set of points."""
        routes: dict[str, list[Route]] = {points: [] for points in self.points}
        for route in self.routes.values():
            for points in route.points:
                routes[points].append(route)
        return routes
