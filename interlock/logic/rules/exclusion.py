"""What must not be set for a route to be: conflicting routes, bars, levers and other routes' optional overlaps."""

from collections import defaultdict

from interlock.logic.circuit import Circuit, Expr, Guard, all_of
from interlock.logic.relays import FR, LOR, OFR, OSR, XR
from interlock.logic.rules.bars import lifted
from interlock.logic.rules.conditions import applies, stays_locked
from interlock.logic.rules.levers import levers_allow
from interlock.logic.rules.overlap import trespassers
from interlock.station.conflicts import LISTED, freed_early, locked_out
from interlock.station.model import Route, Station


class Exclusion:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._others: dict[str, list[Expr]] = defaultdict(list)
        self._lines: dict[str, list[Expr]] = defaultdict(list)
        self._guards: dict[tuple[str, str, bool], Expr] = {}
        self._freed = {name: freed_early(station, route) for name, route in station.routes.items()}
        for bar in station.bars.values():
            is_open = lifted(bar)
            for name in bar.routes:
                (self._lines if bar.kind == "line" else self._others)[name].append(is_open)
        for route in station.routes.values():
            self._others[route.name] += levers_allow(station, route)
            for other in trespassers(station, route):
                self._others[other].append(Guard(OSR(route.name), f"route {route.name} holds it as its overlap"))
            for other, terms in locked_out(route):
                if terms.condition and terms.choice is None and other not in station.conflicts[route.name]:
                    lapsed = ~applies(station, terms.condition)
                    self._others[other].append(lapsed | self._free(route.name, other, LISTED))
                    self._others[route.name].append(lapsed | self._free(other, route.name, LISTED))

    def wire(self, circuit: Circuit, route: Route) -> None:
        circuit.wire(XR(route.name), self.allows(route.name))
        circuit.wire(LOR(route.name), all_of(self._lines[route.name]))

    def allows(self, name: str) -> Expr:
        # FR is this cycle's for the routes above, so of two conflicting requests in one cycle at most one wins.
        conflicts = [self._free(other, name, why) for other, why in self._station.conflicts[name].items()]
        return all_of([*conflicts, *self._others[name]])

    def _free(self, route: str, asking: str, why: str) -> Expr:
        early = asking in self._freed[route]
        if (route, why, early) not in self._guards:
            words = f"route {route} is not free, and {why}"
            self._guards[route, why, early] = Guard((OFR if early else FR)(route), words, stays_locked(route))
        return self._guards[route, why, early]
