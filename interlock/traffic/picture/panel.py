"""The indications, as they stand."""

from collections.abc import Collection, Mapping

from interlock.line.names import split
from interlock.station.layout import OTHER_SIDE, Side
from interlock.traffic.picture.network import Network

_STOPPED = ("safe-stop", "starting")
SETTLE_S = 4
"""The interlocking does not take a track as clear at once, so nor does the route setter."""


class Panel:
    def __init__(self, network: Network) -> None:
        self._network = network
        self.states: dict[str, str] = {}
        self.open: dict[str, str] = {}
        """By signal, the route that is set for the next train. One that a train has used, or that is only running
        out its release time, reads locked too, so this is kept from the changes."""
        self.locked: dict[str, None] = {}  # every route that is not free
        self.stored: dict[str, str] = {}  # by signal
        self.unclear: set[str] = set()  # the berths' tracks that are occupied
        self.blocked: set[str] = set()  # and those that are blocked for work
        self._settling: dict[str, int] = {}  # the tracks that have just cleared, and when

    def read(self, now: int, states: Mapping[str, str]) -> None:
        self._settling = {track: when for track, when in self._settling.items() if now - when < SETTLE_S}
        changed = []
        for subject, state in states.items():
            kind, _, name = subject.partition(" ")
            if (was := self.states.get(subject)) != state:
                changed.append((kind, name, was, state))
                if kind == "track" and was == "occupied":
                    self._settling[name] = now
        self.states.update(states)
        self._follow(changed)

    def _follow(self, changed: list[tuple[str, str, str | None, str]]) -> None:
        upset = set()
        for kind, name, was, now in changed:
            if was and (kind == "staff" or (kind == "system" and (was in _STOPPED or now in _STOPPED))):
                upset.add(name)
            elif kind in ("track", "line") and name in self._network.berth_of:
                tracks = self.unclear if kind == "track" else self.blocked
                (tracks.add if now in ("occupied", "blocked") else tracks.discard)(name)
            elif kind == "stored" and name in self._network.routes:
                _note(self.stored, self._network.routes[name].signal, name, holds=now == "stored")
        if upset:
            self.open = {signal: route for signal, route in self.open.items() if split(signal)[0] not in upset}
        for kind, name, was, now in changed:
            if kind == "route" and name in self._network.routes:
                self._route_changed(name, was, now, upset)
        for kind, name, was, now in changed:
            if kind == "signal" and now != "stop":
                for route in self._network.routes_from.get(name, ()):
                    if not self.is_free(route) and self._is_plain(route):
                        self.open[name] = route
            elif kind == "signal" and was:
                self.open.pop(name, None)

    def _route_changed(self, name: str, was: str | None, now: str, upset: Collection[str]) -> None:
        route = self._network.routes[name]
        self.locked[name] = None
        if now == "free":
            del self.locked[name]
            _note(self.open, route.signal, name, holds=False)
        elif was in ("free", None) and route.station not in upset and self.works(route.station):
            # After a reset all read locked at once, which no two that conflict can really be.
            alone = all(map(self.is_free, route.conflicts))
            if alone and self._is_plain(name) and (was or self.are_clear(route.tracks)):
                self.open[route.signal] = name

    def _is_plain(self, route: str) -> bool:
        """A through route only sets others."""
        return any(
            route in move.routes for move in self._network.moves_past.get(self._network.routes[route].signal, ())
        )

    def is_open(self, route: str) -> bool:
        return self.open.get(self._network.routes[route].signal) == route

    def is_free(self, route: str) -> bool:
        return self.states.get(f"route {route}") == "free"

    def shows_proceed(self, signal: str) -> bool:
        return self.states.get(f"signal {signal}", "stop") != "stop"

    def are_clear(self, tracks: Collection[str], but: Collection[str] = ()) -> bool:
        others = (track for track in tracks if track not in but)
        return all(self.states.get(f"track {track}") != "occupied" and track not in self._settling for track in others)

    def works(self, station: str) -> bool:
        """Its interlocking takes requests, or its staff do."""
        return self.states.get(f"system {station}") not in _STOPPED or self.states.get(f"staff {station}") == "working"

    def mode(self, station: str) -> str:
        return self.states.get(f"mode {station}", "manual")

    def is_cancelled(self, signal: str) -> bool:
        return self.states.get(f"signal-mode {signal}", "automatic") != "automatic"

    def is_automatic(self, signal: str) -> bool:
        """The dispatcher has neither cancelled it nor stored a route from it."""
        return not self.is_cancelled(signal) and signal not in self.stored

    def is_barred(self, route: str) -> bool:
        return any(self.states.get(subject) == state for subject, state in self._network.routes[route].bars)

    def link_allows(self, name: str, heading: Side) -> bool:
        """A route into a section that another train has, or is about to have, would lock that train out."""
        link = self._network.links[name]
        if link.section is None:
            return True
        if self.states.get(f"block {name}", "open") != "open":
            return False
        against = self._network.into.get((name, OTHER_SIDE[heading]), ())
        ours = self.states.get(f"direction {name}") == heading
        return not any(map(self.is_open, against)) and (ours or self.are_clear(link.tracks))


def _note(routes: dict[str, str], signal: str, route: str, *, holds: bool) -> None:
    if holds:
        routes[signal] = route
    elif routes.get(signal) == route:
        del routes[signal]
