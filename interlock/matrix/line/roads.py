"""The terms on which a level crossing is open, and a signal leads over it. Stations and block units share them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from typing import NamedTuple

from interlock.matrix.bits import Index, ones, union
from interlock.matrix.wires import SLACK, TRACK_SAMPLES, Masks, fewest_cycles
from interlock.station.crossings import Crossing, Near
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.needs import Needs

_IMPROPER_MS = 60_000
_Zone = tuple[tuple[int, Needs], ...]
"""Tracks, each with how the points must lie for it to lead to the road."""


class _Half(NamedTuple):
    """One line, on one side of a road."""

    road: int  # its place
    joint: int
    side: Side
    adjacent: int
    opposite: int  # the track next to the road on the other side
    zone: _Zone
    tracks: int
    overstay: int  # in cycles


class Roads:
    """Immutable. A row for each side of each line that a road crosses, and a column for each track."""

    def __init__(self, crossings: Iterable[Crossing], tracks: Index, routes: Index, cycle_ms: int) -> None:
        self.crossings, self.tracks, self.routes = tuple(crossings), tracks, routes
        self.index = Index(each.name for each in self.crossings)
        self.joints = Index(f"{each.name}.{joint}" for each in self.crossings for joint in each.joints)
        self.halves = tuple(self._halves(cycle_ms))
        self.over = tuple(routes.mask(each.routes) for each in self.crossings)
        self.close = tuple(
            {routes.bit(name): None if near is None else self._zone(near) for name, near in each.close.items()}
            for each in self.crossings
        )
        self.beside = {
            tracks.place[track]: tracks.mask(others)
            for each in self.crossings
            for track, others in each.beside.items()
            if others
        }
        self.warning = tuple(fewest_cycles(each.warning_ms, cycle_ms) for each in self.crossings)
        self.improper = fewest_cycles(_IMPROPER_MS, cycle_ms) - (TRACK_SAMPLES - 1)

    @property
    def kinds(self) -> tuple[tuple[Index, str, tuple[str, ...]], ...]:
        return (
            (self.index, ".IN", ("XCR", "XAR", "XSR", "XKR")),
            (self.index, "", ("XOR",)),
            (self.joints, ".IN", ("XBR",)),
        )

    def _zone(self, near: Iterable[Near]) -> _Zone:
        return tuple((self.tracks.bit(each.track), each.lies) for each in near)

    def _halves(self, cycle_ms: int) -> Iterator[_Half]:
        for place, crossing in enumerate(self.crossings):
            for (joint, side), flank in crossing.flanks.items():
                zone, adjacent = self._zone(flank.zone), self.tracks.bit(flank.adjacent)
                yield _Half(
                    place,
                    self.joints.bit(f"{crossing.name}.{joint}"),
                    side,
                    adjacent,
                    self.tracks.bit(crossing.flanks[joint, OTHER_SIDE[side]].adjacent),
                    zone,
                    adjacent | union(track for track, _ in zone),
                    crossing.overstay_ms // cycle_ms + 3 * SLACK,
                )


class RoadWatch:
    """Its tables are replaced and never changed, so a shallow copy has a memory of its own."""

    def __init__(self, roads: Roads, *, warm: bool) -> None:
        self._roads, self._now = roads, 0
        self._inputs: Masks = {}
        self._outputs: Masks = {}
        self._clear = roads.tracks.every if warm else 0
        self._improper = 0  # the tracks that dropped with no train beside them, and are still down
        self._held: Mapping[int, int] = {}  # for one that has picked up since, the cycle until which it counts
        self._passed: Mapping[int, int | None] = {}  # by half: the cycle since which its train has been off the road
        self._warned: Mapping[int, int] = {}  # by road: the cycle in which it began

    def copy(self) -> "RoadWatch":
        return copy(self)

    @property
    def due(self) -> list[int]:
        """The cycles in which a train will have stayed too long."""
        ends = (since + self._roads.halves[half].overstay for half, since in self._passed.items() if since is not None)
        return [each for each in ends if each > self._now]

    def follow(self, now: int, inputs: Masks, outputs: Masks) -> None:
        roads, clear, before = self._roads, inputs["TR"], self._clear
        self._now, self._inputs, self._outputs, self._clear = now, inputs, outputs, clear
        dropped = before & ~clear
        held = {track: until for track, until in self._held.items() if until > now and clear >> track & 1}
        self._held = held | dict.fromkeys(ones(self._improper & clear), now + roads.improper)
        self._improper &= ~clear
        for track in ones(dropped):
            if track in roads.beside and not roads.beside[track] & ~(clear & before):
                self._improper |= 1 << track
        passed: dict[int, int | None] = {}
        for place, half in enumerate(roads.halves):
            came = half.adjacent & dropped and half.opposite & ~(clear & before)
            if came or (place in self._passed and half.tracks & ~clear):
                since = None if came else self._passed[place]
                passed[place] = None if half.opposite & ~clear else now if since is None else since
        self._passed = passed
        self._warned = {road: self._warned.get(road, now) for road in ones(roads.index.every & ~outputs["XOR"])}

    def against_open(self, road: int, counts: Callable[[Needs], bool]) -> str:
        roads, inputs = self._roads, self._inputs
        if not inputs["XAR"] >> road & 1:
            return "it is closed by hand"
        if inputs["XSR"] >> road & 1:
            return ""
        for place, half in enumerate(roads.halves):
            if half.road == road and not inputs["XBR"] & half.joint and (reason := self._train(place, counts)):
                return reason
        for route, behind in roads.close[road].items():
            if route & self._outputs["HR"] and (behind is None or self._near(behind, ~self._clear, counts)):
                return f"a train may be coming by route {roads.routes.first(route)}"
        return ""

    def against_proceed(self, route: int, counts: Callable[[Needs], bool], *, clears: bool) -> str:
        """A train that comes to a signal which `clears` only now has used some of the warning distance."""
        roads = self._roads
        for road, over in enumerate(roads.over):
            if over & route and (reason := self._obstructed(1 << road)):
                return reason
            behind = roads.close[road].get(route, ())
            if clears and (behind is None or self._near(behind, ~self._clear, counts)) and not self._is_closed(road):
                return f"crossing {roads.index.names[road]} is not closed yet"
        return ""

    def against_block_signal(self, comes_from: Side, *, clears: bool) -> str:
        """It leads over every road of its unit."""
        for half in self._roads.halves if clears else ():
            if half.side == comes_from and half.tracks & ~self._clear and not self._is_closed(half.road):
                return f"crossing {self._roads.index.names[half.road]} is not closed yet"
        return self._obstructed(self._roads.index.every)

    def _obstructed(self, roads: int) -> str:
        found = roads & ~self._inputs["XCR"]
        return f"an obstacle is on crossing {self._roads.index.first(found)}" if found else ""

    def _is_closed(self, road: int) -> bool:
        if road not in self._warned:
            return False
        down = self._roads.crossings[road].barriers and self._inputs["XKR"] >> road & 1
        return bool(down) or self._now - self._warned[road] >= self._roads.warning[road]

    def _train(self, place: int, counts: Callable[[Needs], bool]) -> str:
        half, tracks, occupied = self._roads.halves[place], self._roads.tracks, ~self._clear
        if half.adjacent & occupied and half.opposite & occupied:
            return "a train is on it"
        if place in self._passed:
            since = self._passed[place]
            late = since is not None and self._now >= since + half.overstay
            found = self._near(half.zone, occupied, counts) if late else 0
            return f"a train has stayed too long on track {tracks.first(found)}" if found else ""
        if found := self._near(half.zone, occupied, counts):
            return f"track {tracks.first(found)} is occupied"
        if found := self._near(half.zone, union(1 << track for track in self._held), counts):
            return f"track {tracks.first(found)} dropped improperly, and does not count as clear yet"
        return ""

    @staticmethod
    def _near(zone: _Zone, occupied: int, counts: Callable[[Needs], bool]) -> int:
        return union(track for track, lies in zone if track & occupied and counts(lies))
