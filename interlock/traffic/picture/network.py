"""The line as places at which a train can wait, and the moves between them. Every name in it is the line's own.

A place is a berth or a link. A link runs from one station's points to the next one's, or out to an open entry.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from interlock.line.model import Line, Section, Stop
from interlock.line.names import qualified, subject_at
from interlock.line.ways import Berth, Way, approach
from interlock.logic.rules.overlap import trespassers
from interlock.station.bars import BAR_KINDS
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.model import Station
from interlock.station.needs import LeverAt


class Move(NamedTuple):
    station: str
    heading: Side
    origin: str  # empty for a train that is not yet on the line
    to: str
    routes: tuple[str, ...] = ()
    signals: tuple[str, ...] = ()  # one for each route
    over: tuple[str, ...] = ()  # other berths that it runs through


class Link(NamedTuple):
    section: Section | None  # None at an open entry
    signals: dict[Side, tuple[str, ...]]  # its block signals, in order of travel
    tracks: tuple[str, ...]
    metres: float
    blocks: tuple[float, ...]  # their lengths


class RouteFacts(NamedTuple):
    station: str
    signal: str
    tracks: tuple[str, ...]
    conflicts: tuple[str, ...]
    overlaps: tuple[str, ...]  # the routes whose optional overlaps lie in its way
    bars: tuple[tuple[str, str], ...]  # subjects, each with the state in which it bars the route
    levers: tuple[tuple[str, str], ...]  # and the position that it needs of each
    over_crossing: bool
    is_through: bool  # it only sets others


class Network:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.links: dict[str, Link] = {name: _section_link(line, each) for name, each in line.sections.items()}
        self.berths: dict[tuple[str, Side], Berth] = {}
        self.berths_at: dict[str, list[str]] = {}  # by station
        self.berth_of: dict[str, str] = {}  # by track
        self.routes: dict[str, RouteFacts] = {}
        self.routes_from: dict[str, list[str]] = defaultdict(list)
        self.moves: dict[tuple[str, Side], list[Move]] = defaultdict(list)  # out of each place
        self.moves_past: dict[str, list[Move]] = defaultdict(list)  # by signal
        self.into: dict[tuple[str, Side], list[str]] = defaultdict(list)  # the routes that lead into each link
        self.leads_to: dict[str, tuple[str, Side]] = {}  # the other way about
        self.along: dict[str, int] = {}  # how many signals of its link come before each
        self.block_signals: dict[str, tuple[str, Side]] = {}
        for name, link in self.links.items():
            for heading, signals in link.signals.items():
                self.block_signals |= dict.fromkeys(signals, (name, heading))
                self.along |= {signal: count for count, signal in enumerate(signals)}
        for stop in line.stops.values():
            self._add_berths(stop)
            self._add_moves(stop)
            for name, facts in _route_facts(stop):
                self.routes[name] = facts
                self.routes_from[facts.signal].append(name)

    def __deepcopy__(self, memo: object) -> "Network":
        return self

    def link_at(self, station: str, entry: str) -> str:
        section = self.line.joined.get((station, entry))
        return section.name if section else qualified(station, entry)

    def out_of(self, place: str, heading: Side) -> list[Move]:
        return self.moves.get((place, heading), [])

    def _add_berths(self, stop: Stop) -> None:
        """A road with several track circuits is one berth, whichever way its train faces."""
        own, places = partial(qualified, stop.name), dict[str, None]()
        for berth in dict.fromkeys(way.berth for way in (*stop.ways.arrivals, *stop.ways.departures)):
            tracks, metres = _road(stop, berth)
            road = list(map(own, tracks))
            place = next((self.berth_of[track] for track in road if track in self.berth_of), road[0])
            known = self.berths.get((place, berth.heading))
            # An advanced starting signal has plain line behind it too, but no train is ever sent there to wait.
            if not known and not _is_on_the_way_out(stop, berth):
                self.berth_of |= dict.fromkeys(road, place)
                signal = berth.signal and own(berth.signal)
                self.berths[place, berth.heading] = berth._replace(track=own(berth.track), signal=signal, metres=metres)
                places[place] = None
        self.berths_at[stop.name] = list(places)

    def _add_moves(self, stop: Stop) -> None:
        for entry in stop.layout.entries:
            if (stop.name, entry) not in self.line.joined:
                line = approach(stop.layout, entry)
                tracks = tuple(qualified(stop.name, track) for track in line.tracks) if line else ()
                self.links[qualified(stop.name, entry)] = Link(None, {"left": (), "right": ()}, tracks, 0.0, ())
        for way in stop.ways.arrivals:
            if move := self._move(stop, way, arrives=True):
                before = len(self.links[move.origin].signals[move.heading])
                self.along |= {signal: count for count, signal in enumerate(move.signals, before)}
        for way in stop.ways.departures:
            if move := self._move(stop, way, arrives=False):
                self.into[move.to, move.heading].append(move.routes[-1])
                self.leads_to[move.routes[-1]] = move.to, move.heading

    def _move(self, stop: Stop, way: Way, *, arrives: bool) -> Move | None:
        own, heading = partial(qualified, stop.name), way.berth.heading
        berth, link = self.berth_of.get(own(way.berth.track), ""), self.link_at(stop.name, way.entry)
        known = self.berths.get((berth, heading))
        if not known or known.joint != way.berth.joint:
            return None
        crossed = (self.berth_of.get(own(track)) for route in way.routes for track in stop.ways.paths[route].tracks)
        move = Move(
            stop.name,
            heading,
            *((link, berth) if arrives else (berth, link)),
            routes=tuple(map(own, way.routes)),
            signals=tuple(own(stop.station.routes[route].signal) for route in way.routes),
            over=tuple(each for each in dict.fromkeys(crossed) if each and each != berth),
        )
        self.moves[move.origin, heading].append(move)
        for signal in move.signals:
            self.moves_past[signal].append(move)
        return move


def _is_on_the_way_out(stop: Stop, berth: Berth) -> bool:
    later = (route for way in stop.ways.departures for route in way.routes[1:])
    return all(way.berth != berth for way in stop.ways.arrivals) and any(
        stop.station.routes[route].signal == berth.signal for route in later
    )


def _road(stop: Stop, berth: Berth) -> tuple[list[str], float]:
    """Its tracks and its length. Where a station has no points, it reaches back only as far as the home signal."""
    tracks, end, metres = [berth.track], berth.joint, 0.0
    while metres < berth.metres and (piece := stop.layout.leaving(end, OTHER_SIDE[berth.heading])):
        tracks.append(piece.track)
        end, metres = piece.end(OTHER_SIDE[berth.heading]), metres + piece.metres
        if stop.layout.signal_at(end, berth.heading, shunting=False):
            break
    return tracks, metres


def _section_link(line: Line, section: Section) -> Link:
    signals = [each for unit in section.units for each in unit.signals]
    tracks, metres = [piece.track for piece in section.pieces], section.metres
    for side, station in section.stations.items():
        if plain := approach(line.stops[station].layout, section.entries[side]):
            tracks += (qualified(station, track) for track in plain.tracks)
            metres += plain.metres
    return Link(
        section,
        {
            "right": tuple(each.name for each in signals if each.facing == "right"),
            "left": tuple(each.name for each in reversed(signals) if each.facing == "left"),
        },
        tuple(tracks),
        metres,
        tuple(sum(piece.metres for piece in section.pieces if piece.track in unit.tracks) for unit in section.units),
    )


def levers_needed(station: Station, route: str) -> list[tuple[str, str]]:
    """Each with the position in which the route needs it."""
    needs = (each for each in station.routes[route].locks if isinstance(each, LeverAt) and each.set)
    return [(each.lever, each.side) for each in needs if each.lever in station.levers]


def _route_facts(stop: Stop) -> Iterator[tuple[str, RouteFacts]]:
    own, station = partial(qualified, stop.name), stop.station
    bars = defaultdict(list)
    for bar in station.bars.values():
        for name in bar.routes:
            bars[name].append((subject_at(stop.name, bar.subject), BAR_KINDS[bar.kind].barred))
    overlaps = defaultdict(list)
    for name, route in station.routes.items():
        for other in trespassers(station, route):
            overlaps[other].append(own(name))
    for name, route in station.routes.items():
        yield (
            own(name),
            RouteFacts(
                stop.name,
                own(route.signal),
                tuple(map(own, route.tracks)),
                tuple(map(own, station.conflicts[name])),
                tuple(overlaps[name]),
                tuple(bars[name]),
                tuple((own(lever), side) for lever, side in levers_needed(station, name)),
                any(name in crossing.routes for crossing in station.crossings.values()),
                name in station.parts,
            ),
        )
