"""Relays that only watch. They say what a route owes its train, from its signal, its buttons and the field alone.

They run after all the logic, and share no equation with it.
"""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Relay, all_of, any_of
from interlock.logic.relays import DETECTED, DRIVEN, FR, HR, KEEP, LKR, LR, RGPR, TR, side
from interlock.proof.paths import RoutePath
from interlock.station.model import Route, Station
from interlock.station.needs import Either, Input, LeverAt, Lies, Need, Needs, Routes, Track, While


def watcher(*words: str) -> Relay:
    """No relay of a station has a line break in its name."""
    return Relay("\n".join(["watch", *words]))


def rises(watch: Circuit, relay: Relay) -> Relay:
    rise, was = watcher(relay.name, "rises"), watcher(relay.name, "was")
    watch.wire(rise, relay & ~was)
    watch.wire(was, relay)
    return rise


def falls(watch: Circuit, relay: Relay) -> Relay:
    fall, was = watcher(relay.name, "falls"), watcher(relay.name, "was up")
    if all(each.relay != fall.name for each in watch.equations):
        watch.wire(fall, ~relay & was)
        watch.wire(was, relay)
    return fall


def throw_begins(watch: Circuit, points: str) -> Expr:
    return any_of([rises(watch, driven(points)) for driven in DRIVEN.values()])


class RouteWatch:
    """Each relay tells of the time since the route last showed proceed."""

    def __init__(self, watch: Circuit, station: Station, route: Route, path: RoutePath) -> None:
        self._watch, self._route, self._proceed = watch, route, HR(route.name)
        locked = [track for group in route.groups for track in group.tracks]
        self._tracks = list(dict.fromkeys([*path.tracks, *route.overlap, *locked]))
        self._reached: dict[str, Expr] = {}
        beyond: Expr = NEVER
        for track in reversed(self._tracks):
            beyond = self._reached[track] = self._since(f"reached {track}", ~TR(track) | beyond)
        self._given_up = self._wire_given_up(station)

    def freed_early(self) -> Expr:
        route, shown = self._route, watcher(self._route.name, "shown")
        passed: Expr = NEVER
        for first in self._tracks[:1]:
            may_stand = bool(route.groups and route.groups[0].ms)
            passed = self._since("passed", self._reached[first] & (ALWAYS if may_stand else TR(first)))
        self._watch.wire(shown, shown | self._proceed)
        return shown & FR(route.name) & ~self._given_up & ~passed

    def owed(self) -> dict[str, Relay]:
        """By track: a train that saw proceed may still come there. It ends at the first timed group."""
        timed = {track for group in self._route.groups if group.ms for track in group.tracks}
        owed: dict[str, Relay] = {}
        behind: Expr = NEVER
        for track in self._tracks:
            if track in timed:
                break
            left = ~behind & TR(track) & (self._reached[track] | self._given_up)
            behind = owed[track] = watcher(self._route.name, f"owed {track}")
            self._watch.wire(owed[track], self._proceed | owed[track] & ~left)
        return owed

    def _since(self, what: str, event: Expr) -> Relay:
        relay = watcher(self._route.name, what)
        self._watch.wire(relay, (relay | event) & ~self._proceed)
        return relay

    def _wire_given_up(self, station: Station) -> Relay:
        """The signal has been proved at stop, and its time has run or its approach has been clear from a cancel on."""
        route, watch, name = self._route, self._watch, self._route.name
        waited, unseen, was_set = (watcher(name, each) for each in ("waited", "unseen", "was set"))
        watch.wire(waited, ~self._proceed, after_ms=route.release_ms)
        cancel = was_set & ~LR(name) & any_of(~KEEP(each) for each in (name, *station.through_routes[name]))
        rear = station.neighbours.rear.get(name) if station.layout else None
        empty = NEVER if route.stick else _empty(station, route.approach) & (TR(rear) if rear else ALWAYS)
        watch.wire(unseen, (cancel | unseen & ~self._proceed) & empty)
        watch.wire(was_set, LR(name))
        return self._since("given up", self._since("proved at stop", RGPR(route.signal)) & (waited | unseen))


def _empty(station: Station, approach: Needs) -> Expr:
    def empty(need: Need) -> Expr:
        match need:
            case Track(name):
                return TR(name)
            case While(needs, condition):
                return ~all_of(_surely(station, each) for each in condition) | _empty(station, needs)
            case Either(options):
                return any_of(_empty(station, each) for each in options)
        return ALWAYS

    return all_of(map(empty, approach))


def _surely(station: Station, condition: Need) -> Expr:
    """It holds beyond doubt."""
    match condition:
        case Lies(points, position):
            return DETECTED[position](points)
        case Routes(_, routes, True):
            return any_of(map(HR, routes))
        case LeverAt(lever, position, True):
            return ~LKR(side(lever, station.levers[lever].other(position)))
        case Input(name):
            return Relay(name)
    return NEVER
