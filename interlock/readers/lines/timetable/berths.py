"""The tracks that a train can use at a station, and those that its row asks for."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from interlock.errors import InputError, Place, quoted, unknown
from interlock.line.model import Line, Stop
from interlock.line.ways import Berth, Way
from interlock.station.layout import OTHER_SIDE, Side
from interlock.traffic.timetable import MAX_CHOICES

End = Literal["line", "outside", ""]
"""Whence a train comes to a station, or where it goes: the next station, an open entry, or nowhere."""

_SEPARATOR = re.compile(r"\s+or\s+|[\s,;/|>、()]+")
_ONLY = re.compile(r"\s*(\bonly|のみ|!)$", re.IGNORECASE)


class Move(NamedTuple):
    station: str
    heading: Side
    comes: End
    goes: End


class Road(NamedTuple):
    """A berth, with the ways in and out that a move needs, the best first."""

    berth: Berth
    tracks: frozenset[str]  # all along it
    ways_in: tuple[Way, ...]
    ways_out: tuple[Way, ...]


class Berths:
    def __init__(self, line: Line) -> None:
        self._line = line
        self._roads: dict[Move, list[Road]] = {}
        self._chosen: dict[tuple[Move, str, float, bool], tuple[Road, ...]] = {}

    def usable(self, move: Move) -> list[Road]:
        """The usual line before the wrong one, and the straight road before a loop."""
        return [
            each for each in self._all(move) if (each.ways_in or not move.comes) and (each.ways_out or not move.goes)
        ]

    def choose(self, move: Move, text: str, metres: float, place: Place, *, stands: bool) -> tuple[Road, ...]:
        key = move, text, metres, stands
        if key not in self._chosen:
            named = self.named(move, text, metres, place)
            self._chosen[key] = ranked(named, text, self.fitting(move, metres, place, stands=stands))
        return self._chosen[key]

    def fitting(self, move: Move, metres: float, place: Place, *, stands: bool) -> list[Road]:
        """A train that is too long for them all may still pass, on the straight road."""
        usable = self.usable(move)
        if not usable:
            way = " and ".join(filter(None, (move.comes and "reached", move.goes and "left")))
            cause = f"{move.station} has no track that can be {way} by a train going {move.heading}"
            raise InputError(place, f"{cause}. Check the station's routes, or end the train before it.")
        fitting = [each for each in usable if each.berth.metres >= metres]
        if stands and not fitting:
            longest = max(each.berth.metres for each in usable)
            cause = f"the train is {metres:g} m long, and the longest track for it at {move.station} is {longest:g} m"
            raise InputError(place, f"{cause}. Shorten it, or let it pass.")
        return fitting or usable[:1]

    def named(self, move: Move, text: str, metres: float, place: Place) -> list[Road]:
        here = place if place.part else place.at("track")
        roads = [self._road(move, name, here) for name in _SEPARATOR.split(_ONLY.sub("", text)) if name]
        if len(roads) > MAX_CHOICES:
            raise InputError(here, f"{quoted(text)} has more than a track and three alternatives. Give fewer.")
        if len(set(roads)) < len(roads):
            raise InputError(here, f"{quoted(text)} names a track twice. Give each once.")
        for berth in (each.berth for each in roads if each.berth.metres < metres):
            cause = f"track {berth.track} at {move.station} is {berth.metres:g} m long, and the train is {metres:g} m"
            raise InputError(here, f"{cause}. Choose a longer track, or shorten the train.")
        return roads

    def _road(self, move: Move, name: str, place: Place) -> Road:
        stop, usable = self._line.stops[move.station], self.usable(move)
        bare = re.sub(r"番線$|股?道$", "", name).upper()
        tracks = stop.layout.tracks
        track = name if name in tracks else next((each for each in tracks if each.upper() in (bare, f"{bare}T")), "")
        for road in (each for each in usable if track in each.tracks):
            return road
        choices = [each.berth.track for each in usable]
        if not track:
            raise InputError(place, unknown(f"track at {move.station}:", name, choices))
        road_here = next((each for each in self._all(move) if track in each.tracks), None)
        if not any(track in _along(stop, way.berth) for way in (*stop.ways.arrivals, *stop.ways.departures)):
            cause = "is not a berth: no train stands there before a starting signal or a buffer stop"
        elif move.comes and not (road_here and road_here.ways_in):
            cause = f"cannot be reached from {self._side(move, OTHER_SIDE[move.heading], move.comes)}"
        else:
            cause = f"cannot be left towards {self._side(move, move.heading, move.goes)}"
        fix = f"Choose from: {', '.join(choices)}." if choices else "No track there can. Check the station's routes."
        raise InputError(place, f"track {track} at {move.station} {cause}. {fix}")

    def _side(self, move: Move, side: Side, end: End) -> str:
        return self._line.beyond(move.station, side)[0].stations[side] if end == "line" else f"the {side}"

    def _all(self, move: Move) -> list[Road]:
        if move not in self._roads:
            stop = self._line.stops[move.station]
            ins = self._ways(move, stop.ways.arrivals, move.comes)
            outs = self._ways(move, stop.ways.departures, move.goes)
            roads = [
                Road(
                    berth,
                    _along(stop, berth),
                    tuple(way for way in ins if way.berth == berth),
                    tuple(way for way in outs if way.berth == berth),
                )
                for berth in dict.fromkeys(way.berth for way in (*ins, *outs))
            ]
            roads.sort(key=lambda road: self._cost(move, (*road.ways_in[:1], *road.ways_out[:1])))
            self._roads[move] = roads
        return self._roads[move]

    def _ways(self, move: Move, ways: Sequence[Way], end: End) -> list[Way]:
        def serves(way: Way) -> bool:
            section = self._line.joined.get((move.station, way.entry))
            return end == "line" and move.heading in section.headings if section else end == "outside"

        found = [way for way in ways if way.berth.heading == move.heading and serves(way)]
        return sorted(found, key=lambda way: self._cost(move, (way,)))

    def _cost(self, move: Move, ways: Sequence[Way]) -> tuple[int, int]:
        sections = [self._line.joined.get((move.station, way.entry)) for way in ways]
        paths = self._line.stops[move.station].ways.paths
        turnouts = [each for way in ways for route in way.routes for each in paths[route].turnouts]
        wrong = sum(each is not None and each.usual == OTHER_SIDE[move.heading] for each in sections)
        return wrong, sum(each.leg == "reverse" for each in turnouts)


def ranked(named: Sequence[Road], text: str, others: Sequence[Road]) -> tuple[Road, ...]:
    """The station's own alternatives follow, unless the row has its own or says `only`."""
    if len(named) > 1 or (named and _ONLY.search(text)):
        return tuple(named)
    by_track: dict[str, Road] = {}
    for road in (*named, *others):
        by_track.setdefault(road.berth.track, road)
    return tuple(by_track.values())[:MAX_CHOICES]


def _along(stop: Stop, berth: Berth) -> frozenset[str]:
    """A platform may have several track circuits, and is known by any of them."""
    tracks, joint, metres, back = {berth.track}, berth.joint, 0.0, OTHER_SIDE[berth.heading]
    while metres < berth.metres and (piece := stop.layout.leaving(joint, back)):
        tracks.add(piece.track)
        joint, metres = piece.end(back), metres + piece.metres
    return frozenset(tracks)
