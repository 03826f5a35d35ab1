"""A railway in outline, quick enough for hundreds of seeds: trains jump from signal to signal, when chance lets them.

It knows the rails and the tables, and nothing of the route setter's own picture of them.
"""

import random
from dataclasses import dataclass, field

from interlock.line.names import qualified, split
from interlock.line.whole import whole_line
from interlock.station.layout import OTHER_SIDE
from interlock.traffic.messages import Indications, Sighting
from interlock.traffic.setter import RouteSetter

TICK_S = 20


@dataclass
class Jumper:
    service: object
    pieces: list = field(default_factory=list)
    signal: str = ""
    passed: str = ""
    call: int = 0
    arrived: bool = False
    rests_until: int = 0
    standing: bool = True
    late_s: int = 0

    @property
    def tracks(self):
        return tuple(dict.fromkeys(piece.track for piece in self.pieces))


class Sketch:
    def __init__(self, line, timetable, seed, restarts=0.0):
        self.line, self.timetable, self.layout = line, timetable, whole_line(line).layout
        self.draw, self.restarts = random.Random(seed), restarts
        self.services = {each.name: each for each in timetable.services}
        self.coming = [each for each in timetable.services if each.origin != "train"]
        self.now = min((each.begins for each in self.coming), default=0)
        self.trains, self.gone, self.locked, self.alarms, self.refused = {}, [], {}, [], []
        self.states = {f"mode {name}": "automatic" for name in line.stops}
        self.states |= {f"direction {name}": each.first for name, each in line.sections.items()}
        self.states |= {f"route {name}/{it}": "free" for name, stop in line.stops.items() for it in stop.station.routes}
        self.restart()
        automatic = (each for each in self.layout.posts if split(each)[0] in line.sections)
        self.blocks = {each: self.layout.path_from(each, lambda _: None) for each in automatic}

    def restart(self):
        self.setter, self.told, self.seen = RouteSetter(self.line, self.timetable), {}, {}

    def run(self, patience_s=3600):
        """Returns the trains that never arrived."""
        moved = self.now
        while (self.coming or self.trains) and self.now - moved < patience_s:
            self.now += TICK_S
            while self.coming and self.coming[0].begins <= self.now:
                service = self.coming.pop(0)
                self.trains[service.name] = Jumper(service)
            self.ask()
            if [name for name, train in list(self.trains.items()) if self.jump(train)] or not self.trains:
                moved = self.now
        return sorted(self.services.keys() - set(self.gone))

    def ask(self):
        if self.draw.random() < self.restarts:
            self.restart()
        occupied = self.occupied()
        states = self.states | {
            f"track {each}": "occupied" if each in occupied else "clear" for each in self.layout.tracks
        }
        states |= {f"signal {each}": "clear" if self.is_off(each, occupied) else "stop" for each in self.layout.posts}
        seen = dict.fromkeys(self.gone) | {
            name: Sighting(it.signal, it.passed, it.tracks, it.standing, it.call, it.arrived, it.late_s)
            for name, it in self.trains.items()
        }
        requests = self.setter.tick(Indications(self.now, _news(states, self.told), _news(seen, self.seen)))
        self.told, self.seen = states, seen
        self.states |= {subject: state for subject, (state, _) in requests.shown.items()}
        self.alarms += requests.alarms
        for request in requests.commands:
            self.obey(request)
        for name, track in requests.admitted.items():
            self.come_on(self.trains[name], track)

    def obey(self, request):
        assert request.verb == "set"
        self.set(request.name)

    def occupied(self):
        return {track for train in self.trains.values() for track in train.tracks}

    def set(self, route):
        station, name = split(route)
        table = self.line.stops[station].station
        if any(self.states[f"route {station}/{each}"] != "free" for each in (name, *table.conflicts[name])):
            self.refused.append(route)
        else:
            self.states[f"route {route}"] = "locked"
            self.locked[qualified(station, table.routes[name].signal)] = route

    def path(self, signal):
        if signal not in self.locked:
            return self.blocks.get(signal)
        station, name = split(self.locked[signal])
        lies = self.line.stops[station].station.routes[name].points
        return self.layout.path_from(signal, lambda points: lies.get(split(points)[1]))

    def is_off(self, signal, occupied):
        path = self.path(signal)
        if not path or not occupied.isdisjoint(path.tracks):
            return False
        heading, place = self.layout.posts[signal].facing, split(path.end)[0]
        if signal in self.locked and place in self.line.sections and self.states[f"direction {place}"] != heading:
            section = self.line.sections[place]
            far = section.stations[heading]
            end = self.line.stops[far].station.ends[section.entries[heading]]
            tracks = [*(piece.track for piece in section.pieces), *(qualified(far, each) for each in end.tracks)]
            if not occupied.isdisjoint(tracks) or any(self.states[f"route {far}/{it}"] != "free" for it in end.routes):
                return False
            self.states[f"direction {place}"] = heading
        return True

    def come_on(self, train, track):
        service, station = train.service, train.service.calls[0].station
        if service.origin == "outside":
            path = self.layout.path(qualified(station, service.entry), service.heading, lambda _: None, shunting=False)
        else:
            path = self.berth(track, service.heading)
        routed = {each for signal in self.locked for each in self.path(signal).tracks}
        if not train.pieces and (self.occupied() | routed).isdisjoint(path.tracks):
            self.advance(train, path)

    def berth(self, track, heading):
        return self.layout.path(self.layout.tracks[track][0].end(OTHER_SIDE[heading]), heading, str, shunting=False)

    def advance(self, train, path):
        train.pieces += path.pieces
        while sum(piece.metres for piece in train.pieces[1:]) >= train.service.metres:
            train.pieces.pop(0)
        train.signal = path.end if path.ends_at == "signal" else ""
        station, name = split(train.signal)
        starting = station in self.line.stops and self.line.stops[station].station.signals[name].kind == "starting"
        train.call += train.arrived
        train.arrived = starting or path.ends_at == "buffer"
        train.rests_until = self.now + self.draw.choice([0, 0, 0, 20, 40, 60, self.draw.randrange(900)])

    def jump(self, train):
        service = train.service
        if not train.pieces or self.now < train.rests_until:
            return False
        if train.call == len(service.calls) or (train.arrived and service.calls[train.call].depart is None):
            return self.end(train)
        if (train.arrived and self.now < service.calls[train.call].depart) or not self.is_off(
            train.signal, self.occupied()
        ):
            return False
        path, train.passed = self.path(train.signal), train.signal
        if route := self.locked.pop(train.signal, None):
            self.states[f"route {route}"] = "free"
        self.advance(train, path)
        return True

    def end(self, train):
        del self.trains[train.service.name]
        self.gone.append(train.service.name)
        for name in train.service.onward.trains if train.service.onward else ():
            self.trains[name] = Jumper(self.services[name])
            self.advance(self.trains[name], self.berth(train.tracks[-1], self.services[name].heading))
        return True


def _news(now, before):
    return {key: value for key, value in now.items() if key not in before or before[key] != value}
