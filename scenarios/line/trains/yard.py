"""Putting trains on the rails, taking them off, and forming one of another. The shunting itself is not simulated."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

from interlock.line.model import Line
from interlock.line.names import qualified, split
from interlock.line.ways import Berth
from interlock.logic.circuit import Relay
from interlock.logic.relays import FLR, FR, LR, TR
from interlock.station.layout import OTHER_SIDE, Side
from io_sim.driver import KMH, stop_short
from io_sim.train import Train, Working
from scenarios.field.field import Field
from scenarios.files.commands import Command
from scenarios.line.rails import Rails

_GAP_M = 1.0
_QUIET_S = 4
"""A berth that filled again as its last train left would make the interlocking lose track of that train."""


class Yard:
    def __init__(self, line: Line, rails: Rails, fields: Mapping[str, Field]) -> None:
        self._line, self._layout, self._railway, self._fields = line, rails.layout, rails.railway, fields
        self._berths: dict[tuple[str, Side], dict[str, Berth]] = {}
        self._signals: dict[tuple[str, Side], dict[str, str]] = {}
        self._quiet: dict[str, int] = {}  # for how long each train's berth has been ready for it
        self._emptied: list[str] = []  # the held tracks that a train was taken off, until the interlocking is told
        for name, stop in line.stops.items():
            for heading in OTHER_SIDE:
                own = [
                    way.berth for way in (*stop.ways.arrivals, *stop.ways.departures) if way.berth.heading == heading
                ]
                self._berths[name, heading] = {each.track: each for each in own}
                self._signals[name, heading] = {qualified(name, it.signal): it.track for it in own if it.signal}

    def signals(self, station: str, heading: Side) -> Mapping[str, str]:
        """The signals at the end of a station's berths, each with its track."""
        return self._signals[station, heading]

    def is_berth(self, station: str, heading: Side, track: str) -> bool:
        return track in self._berths[station, heading]

    def routed(self, workings: Sequence[Working]) -> list[str]:
        """The tracks that are given to other trains, at the stations where these come in."""
        stations = {split(each.entry)[0] for each in workings}
        return [qualified(name, track) for name in stations for track in self._fields[name].routed_tracks()]

    def enter(self, working: Working) -> Train | None:
        railway = self._railway
        others, railway.waiting = railway.waiting, [working]
        railway.admit(self.routed([working]))
        admitted, railway.waiting = not railway.waiting, others
        return railway.trains[-1] if admitted else None

    def place(self, working: Working, station: str, track: str, heading: Side) -> Train | None:
        """Only in a berth that is empty, and that no train has been let into. It is tried once a second."""
        field, berth = self._fields[station], self._berths[station, heading][track]
        train = self._stand(working, station, berth, stop_short(berth.metres, working.length))
        under = {piece.track for piece, _ in train.pieces}
        coming = self._railway.tracks_ahead()
        moving = (piece.track for other in self._railway.trains if other.speed for piece, _ in other.pieces)
        routed = (qualified(station, each) for each in field.routed_tracks())
        beside = {each.track for piece, _ in train.pieces for each in self._layout.beside(piece)}
        ready = under.isdisjoint([*self._railway.occupied, *coming, *routed]) and beside.isdisjoint(moving)
        self._quiet[working.name] = (self._quiet.get(working.name, 0) + 1) * ready
        if self._quiet[working.name] < _QUIET_S:
            return None
        del self._quiet[working.name]
        self._swap([], [train])
        return train

    def remake(self, old: Sequence[Train], workings: Sequence[tuple[Working, Side]]) -> list[Train]:
        """The new trains stand where the first of the old did, the front part first."""
        first = old[0]
        station, track = split(first.pieces[-1][0].track)
        if len(old) == len(workings) == 1:
            new = [self._renumbered(first, *workings[0])]
        else:
            new, total = [], sum(each.length + _GAP_M for each, _ in workings)
            for place, (working, heading) in enumerate(workings):
                berth = self._berths[station, heading][track]
                ahead = workings[:place] if heading == first.heading else workings[place + 1 :]
                short = max(min(stop_short(berth.metres, total), (berth.metres - total) / 2), _GAP_M)
                new.append(self._stand(working, station, berth, short + sum(it.length + _GAP_M for it, _ in ahead)))
        self._swap(old, new)
        return new

    def report_emptied(self) -> None:
        """Whoever takes a train off vouches that its track is empty, once that reads clear. Called once a second."""
        self._emptied = [each for each in self._emptied if each not in self._railway.occupied]
        for emptied in list(self._emptied):
            station, track = split(emptied)
            if self._fields[station].stage.stopped:
                self._emptied.remove(emptied)  # a cold start takes a track that reads clear as clear
            elif self._is_up(station, TR(track)):
                self._emptied.remove(emptied)
                self._cancel_over(station, track)

    def _cancel_over(self, station: str, track: str) -> None:
        """A free route is cancelled if there is one. One that is set for the next train is set again."""
        field, names = self._fields[station], [each.name for each in self._line.stops[station].station.routes_on[track]]
        route = min(names, key=lambda name: (self._is_up(station, LR(name)), not self._is_up(station, FR(name))))
        field.timeline.notice("step", f"the staff report track {track} empty, by a cancel of route {route}")
        field.give(Command("cancel", route))
        if self._is_up(station, LR(route)):
            is_fleeted = self._line.stops[station].station.routes[route].is_main and self._is_up(station, FLR(route))
            field.give(Command("fleet" if is_fleeted else "set", route))

    def _is_up(self, station: str, relay: Relay) -> bool:
        return self._fields[station].state_of(f"relay {relay.name}") == "1"

    def _renumbered(self, old: Train, working: Working, heading: Side) -> Train:
        train = copy(old)
        train.working = replace(working, length=old.working.length)
        train.driver = replace(old.driver, top_speed=working.speed * KMH)
        if heading != train.heading:
            train.reverse(self._railway.lie)
            train.passed = ""
        return train

    def _stand(self, working: Working, station: str, berth: Berth, short: float) -> Train:
        lie, at = self._railway.lie, replace(working, entry=qualified(station, berth.joint))
        train = Train(at, self._layout, lie, self._railway.posts, berth.heading)
        train.stand(short, lie)
        return train

    def _swap(self, old: Sequence[Train], new: Sequence[Train]) -> None:
        """The interlocking sees a train come from nowhere, or vanish, and waits its time. Its alarm is no news."""
        before, after = ({piece.track for train in trains for piece, _ in train.pieces} for trains in (old, new))
        for station, track in map(split, before ^ after):
            self._fields[station].excused.add(f"track {track}")
        for emptied in sorted(before - after):
            station, track = split(emptied)
            if track in self._line.stops[station].station.neighbours.held:
                self._emptied.append(emptied)
        self._railway.replace(old, new)
