"""The interlocking table as matrices: a row for each route, and a column for each track or set of points."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from interlock.matrix.bits import Index, ones, union
from interlock.matrix.conflicts import conflict_matrix
from interlock.matrix.line.ends import END_WIRES, end_rows
from interlock.matrix.line.roads import Roads
from interlock.matrix.wires import LAMPS, Wires, fewest_cycles, wires_of
from interlock.station.layout import LEGS
from interlock.station.model import Route, Station
from interlock.station.needs import ALWAYS_COUNTS, LeverAt, Lies, Needs, Routes, SetBy, Track, all_tracks, uses

_HANDED_OVER = ("area", "electric-lock", "key")
_STOPPING_MS = 30_000
"""The rules give no figure for the time that a train needs to stop, so this is the shortest usual one."""


class Section(NamedTuple):
    """A release group, as a row of the route-locking matrix."""

    lock: int
    tracks: int
    last: int  # the track by which a train leaves it
    wait: int | None  # in cycles, if it is released by time
    frees_opposing: bool
    also: Needs


class Row(NamedTuple):
    """All that the matrices hold on one route."""

    route: Route
    bit: int
    signal: int
    normal: int
    reverse: int
    control: int  # the tracks that its signal checks
    tracks: int
    on_sight: int  # the tracks where either neighbour will do for a train that moves on
    first: int  # the tracks by which a train is seen to enter
    second: int
    approach_lock: int  # locks have columns of their own
    overlap_lock: int
    sections: tuple[Section, ...]
    locks: int  # the approach lock and every section's
    release: int  # in cycles
    stopping: int  # the least for which an optional overlap is held behind the last section
    setters: int  # the through routes that set it
    family: int  # those, itself, and the routes that it sets
    stand_ins: int  # the routes that set its overlap lever
    other_locks: Needs  # what its cells ask for beyond the plain entries
    other_control: Needs


class Hold(NamedTuple):
    """Locks that hold a set of points or a lever, while a condition counts."""

    locks: int
    condition: Needs


class Matrices:
    """Immutable, so any number of programs may share one."""

    def __init__(self, station: Station, cycle_ms: int) -> None:
        self.station, self.cycle_ms = station, cycle_ms
        self.routes, self.tracks = Index(station.routes), Index(station.tracks)
        self.points, self.signals = Index(station.points), Index(station.signals)
        self.inputs, self.bars = Index(station.inputs), Index(bar.owner for bar in station.bars.values())
        self.sides = Index(f"{lever.name}.{side}" for lever in station.levers.values() for side in lever.sides)
        self.rows = tuple(self._rows())
        self.owners = tuple(place for place, row in enumerate(self.rows) for _ in range(len(row.sections) + 2))
        self.normal_for = self.points.columns(row.normal for row in self.rows)
        self.reverse_for = self.points.columns(row.reverse for row in self.rows)
        self.conflicts = conflict_matrix(self)
        self.automatic = union(row.bit for row in self.rows if row.route.kind == "block")

        self.bar_list = tuple(station.bars.values())
        self.barred_routes = tuple(self.routes.mask(bar.routes) for bar in self.bar_list)
        self.bars_on = self.routes.columns(self.barred_routes)
        self.line_blocks = self.bars.mask(bar.owner for bar in self.bar_list if bar.kind == "line")
        self.releases = self.bars.mask(each.owner for each in self.bar_list if each.kind in _HANDED_OVER)

        self.points_list = tuple(station.points.values())
        self.detectors = tuple(self.tracks.mask(points.detector) for points in self.points_list)
        self.held_by, self.held_if, self.may_call = self._holds_on_points()
        self.side_list = tuple((lever, side) for lever in station.levers.values() for side in lever.sides)
        self.kept_from, self.shut_out = self._lever_matrices()
        self.may_move = self._lever_callers()
        self.lever_calls, self.lever_holds = self._levers_on_points()

        links = station.neighbours.links
        self.neighbours = tuple(self.tracks.mask(links[track]) for track in self.tracks.names)
        self.edges = self.tracks.mask(station.neighbours.edges)
        self.held = self.tracks.mask(station.neighbours.held)
        self.freed_by = tuple(self.routes.mask(station.freed_by(track)) for track in self.tracks.names)
        self.joints = tuple(tuple(self._joints(track)) for track in self.tracks.names)
        self.turnouts = self._turnouts()
        self.areas = tuple(
            (self.bars.bit(f"{area.name}.area"), self.tracks.mask(all_tracks(area.needs)))
            for area in station.areas.values()
        )
        self.ends, self.end_rows = Index(station.ends), end_rows(station, self.routes, self.tracks, self.bars)
        self.roads = Roads(station.crossings.values(), self.tracks, self.routes, cycle_ms)
        self.wires = self._wires()

    def __deepcopy__(self, memo: object) -> "Matrices":
        return self

    def cycles(self, ms: int) -> int:
        return fewest_cycles(ms, self.cycle_ms)

    def side(self, lever: str, position: str) -> int:
        return self.sides.bit(f"{lever}.{position}")

    def owner(self, locks: int) -> str:
        """The route that has the first of these locks."""
        return self.routes.names[self.owners[next(ones(locks))]]

    def _rows(self) -> Iterator[Row]:
        station, tracks, lock = self.station, self.tracks, 1
        for name, route in station.routes.items():
            sections = tuple(
                Section(
                    lock << number,
                    tracks.mask(group.tracks),
                    tracks.mask(group.tracks[-1:]),
                    self.cycles(group.ms) if group.ms else None,
                    group.frees_opposing,
                    group.also,
                )
                for number, group in enumerate(route.groups, start=2)
            )
            setters = self.routes.mask(station.through_routes[name])
            yield Row(
                route=route,
                bit=self.routes.bit(name),
                signal=self.signals.bit(route.signal),
                normal=self.points.mask(each for each, lie in route.points.items() if lie == "normal"),
                reverse=self.points.mask(each for each, lie in route.points.items() if lie == "reverse"),
                control=tracks.mask(station.checked_tracks(route)),
                tracks=tracks.mask(route.tracks),
                on_sight=tracks.mask(self._on_sight(route)),
                first=tracks.mask(route.tracks[:1]),
                second=tracks.mask(route.path[1:2]),
                approach_lock=lock,
                overlap_lock=lock << 1,
                sections=sections,
                locks=lock | union(section.lock for section in sections),
                release=self.cycles(route.release_ms),
                stopping=self.cycles(min(route.release_ms, _STOPPING_MS)),
                setters=setters,
                family=setters | self.routes.mask([name, *station.parts.get(name, ())]),
                stand_ins=union(self._setters(at.lever, at.side) for at, _ in uses(route.optional_overlap, LeverAt)),
                other_locks=tuple(need for need in route.locks if not isinstance(need, Lies | Track)),
                other_control=tuple(need for need in route.control if not isinstance(need, Track)),
            )
            lock <<= len(sections) + 2

    def _on_sight(self, route: Route) -> list[str]:
        """The tracks from which it may lead into one that is occupied, since its signal does not check that one."""
        rear, checked = self.station.neighbours.rear.get(route.name), self.station.checked_tracks(route)
        way = [*([rear] if rear else []), *route.tracks]
        return way if route.on_sight else [track for track, onward in pairwise(way) if onward not in checked]

    def _holds_on_points(self) -> tuple[tuple[int, ...], tuple[tuple[Hold, ...], ...], Mapping[Lies, int]]:
        """For each set of points, the locks that always hold it and those that may. And who may call it."""
        always = [0] * len(self.points_list)
        sometimes: list[list[Hold]] = [[] for _ in always]
        callers: dict[Lies, int] = {}
        for row in self.rows:
            for cell, overlap in ((row.route.locks, False), (row.route.optional_overlap, True)):
                for lies, terms in uses(cell, Lies):
                    place = self.points.place[lies.points]
                    callers[lies] = callers.get(lies, 0) | row.bit
                    locks = row.overlap_lock if overlap else self._locks_over(row, self.detectors[place])
                    if terms.choice is None and terms.condition:
                        sometimes[place].append(Hold(locks, terms.condition))
                    elif terms.choice is None:
                        always[place] |= locks
        return tuple(always), tuple(map(tuple, sometimes)), callers

    def _locks_over(self, row: Row, detector: int) -> int:
        """Points in no section, such as flank points, are held to the last."""
        over = union(section.lock for section in row.sections if section.tracks & detector)
        return row.approach_lock | over if over else row.locks

    def _lever_matrices(self) -> tuple[tuple[tuple[Hold, ...], ...], tuple[tuple[tuple[int, Needs], ...], ...]]:
        """For each lever's position, the locks that keep the lever from it. For each route, those that shut it out."""
        kept: list[list[Hold]] = [[] for _ in self.side_list]
        shut: list[list[tuple[int, Needs]]] = [[] for _ in self.rows]
        for row in self.rows:
            route = row.route
            for cell, locks in ((route.locks, row.locks), (route.optional_overlap, row.overlap_lock)):
                for at, terms in uses(cell, LeverAt):
                    away = self.station.levers[at.lever].other(at.side) if at.set else at.side
                    if terms.choice is None:
                        kept[self.sides.place[f"{at.lever}.{away}"]].append(Hold(locks, terms.condition))
        for place, (lever, side) in enumerate(self.side_list):
            for listed, terms in uses(lever.sides[side].locks, Routes):
                for name in listed.routes if not listed.set and terms.choice is None else ():
                    shut[self.routes.place[name]].append((place, terms.condition))
        return tuple(map(tuple, kept)), tuple(map(tuple, shut))

    def _setters(self, lever: str, side: str) -> int:
        cell = self.station.levers[lever].sides[side].set_by
        return self.routes.mask(name for each, _ in uses(cell, SetBy) for name in each.routes)

    def _lever_callers(self) -> tuple[int, ...]:
        """For each lever's position, the routes that need it or are named as setting it."""
        callers = [self._setters(lever.name, side) for lever, side in self.side_list]
        for row in self.rows:
            for at, _ in uses(row.route.locks + row.route.control + row.route.optional_overlap, LeverAt):
                side = at.side if at.set else self.station.levers[at.lever].other(at.side)
                callers[self.sides.place[f"{at.lever}.{side}"]] |= row.bit
        return tuple(callers)

    def _levers_on_points(self) -> tuple[Mapping[Lies, int], Mapping[Lies, int]]:
        """The levers' positions that may call points, and those that always hold them."""
        calls: dict[Lies, int] = {}
        holds: dict[Lies, int] = {}
        for place, (lever, side) in enumerate(self.side_list):
            for lies, terms in uses(lever.sides[side].locks, Lies):
                for found in (calls, holds) if terms == ALWAYS_COUNTS else (calls,):
                    found[lies] = found.get(lies, 0) | 1 << place
        return calls, holds

    def _joints(self, track: str) -> Iterator[tuple[int, int, int]]:
        """Each neighbour, with the points that must be normal and those that must be reverse to join it."""
        for other, ways in self.station.neighbours.links[track].items():
            for way in ways:
                normal, reverse = (self.points.mask(each.points for each in way if each.position == at) for at in LEGS)
                yield self.tracks.bit(other), normal, reverse

    def _turnouts(self) -> tuple[tuple[tuple[int, int], ...], ...]:
        """For each set of points, the tracks that they join: one's place, and the other's bit."""
        joins: list[dict[tuple[int, int], None]] = [{} for _ in self.points_list]
        for track, others in self.station.neighbours.links.items():
            for other, ways in others.items():
                for lies in (lies for way in ways for lies in way):
                    joins[self.points.place[lies.points]][self.tracks.place[track], self.tracks.bit(other)] = None
        return tuple(map(tuple, joins))

    def _wires(self) -> Wires:
        return wires_of(
            (self.routes, "", ("SET", "KEEP", "LR", "UR", "FR", "HR", "DR", "OHR")),
            (self.points, "", ("NKEY", "RKEY", "WLR", "NWR", "RWR")),
            (self.points, ".IN", ("NKR", "RKR")),
            (self.tracks, ".IN", ("TR",)),
            (self.signals, ".IN", ("RGPR", *LAMPS.values())),
            (self.inputs, "", ("IN",)),
            (self.bars, "", ("BKEY", "OPR", "BWR", "OWR")),
            (self.sides, "", ("LKEY", "LKR", "LWR")),
            (Index(["station"]), "", ("FLEET", "MAINTAIN", "LIFT")),
            (self.ends, "", END_WIRES),
            *self.roads.kinds,
        )
