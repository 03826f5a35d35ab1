"""What is to be proved of a station: for each property, the cycles that must never come."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from interlock.logic.circuit import Circuit, Equation, Expr, Relay, all_of, any_of
from interlock.logic.relays import DCR, DETECTED, DRIVEN, FR, HR, LR, SR, TR, WLR, XOR, sample, section
from interlock.proof.paths import RoutePath, tracks_over
from interlock.proof.watchers import RouteWatch, throw_begins, watcher
from interlock.station.layout import OTHER_POSITION, Position, Side
from interlock.station.model import Route, Station

KINDS: Mapping[str, str] = {
    "exclusion": "Routes whose paths meet never show proceed together",
    "proceed": "Proceed needs a clear path, detected and locked",
    "detector": "No throw begins under a train",
    "section": "No throw begins in a section that is not released",
    "release": "No route is freed early",
    "safe-side": "All-zero inputs give the safe side",
    "clears": "Each route or signal can clear",
}
ROAD_KINDS: Mapping[str, str] = {
    "warning": "A crossing warns of every train",
    "improper": "A crossing warns for 60 s after an improper drop",
    "guard": "A signal leads over a crossing only when that is safe",
    "opens": "Each crossing can open",
}
BLOCK_KINDS: Mapping[str, str] = {
    "agreement": "Two stations never both have the direction",
    "sending": "A train is sent into a section only by agreement",
    "giving": "The direction is given only with the section empty",
    "key": "A key goes in only with the section empty",
    "block": "A block signal needs the direction and a clear block",
    "report": "Stations and units report only what is so",
}
WANTED = ("clears", "opens")
"""The kinds whose one case is the one that must come."""


class Case(NamedTuple):
    """One way to break a property."""

    words: str
    bad: Expr
    expect: Sequence[tuple[str, str]]  # subjects and states. A run that comes to it fails at least one
    routes: tuple[str, ...] = ()  # what a search for such a run must work
    points: tuple[str, ...] = ()
    tracks: tuple[str, ...] = ()
    owners: tuple[str, ...] = ()  # the crossings and block ends whose relays a proof will need
    heading: Side | None = None  # the direction that a section must have


@dataclass(frozen=True)
class Property:
    kind: str
    subject: str
    claim: str
    cases: Sequence[Case]
    watch: Sequence[Equation] = field(default=())

    @property
    def name(self) -> str:
        return f"{self.subject} {self.claim}"


def properties(station: Station, paths: Mapping[str, RoutePath], circuit: Circuit) -> Iterator[Property]:
    """Those that have anything to say."""
    order = {name: place for place, name in enumerate(station.routes)}
    found = [_detector(station, points, circuit.cycle_ms) for points in station.points]
    for name, route in station.routes.items():
        path = paths[name]
        found += [_exclusion(station, route, path, order), _proceed(route, path), _clears(route)]
        found += [_section(station, route, path, circuit.cycle_ms), _release(station, route, path, circuit.cycle_ms)]
    found.append(_safe_side(station, circuit))
    return (each for kind in KINDS for each in found if each.kind == kind and each.cases)


def _at_stop(route: Route) -> list[tuple[str, str]]:
    return [(f"signal {route.signal}", "stop")]


def _unmoved(points: str) -> list[tuple[str, str]]:
    return [(f"lock {points}", "locked"), *((f"output {each(points).name}", "0") for each in DRIVEN.values())]


def _exclusion(station: Station, route: Route, path: RoutePath, order: Mapping[str, int]) -> Property:
    name = route.name
    cases = [
        Case(
            f"routes {name} and {other} show proceed together, and their paths meet on {track}",
            HR(name) & HR(other),
            [(f"output {HR(each).name}", "0") for each in (name, other)]
            if route.signal == station.routes[other].signal
            else _at_stop(route) + _at_stop(station.routes[other]),
            (name, other),
        )
        for other, track in path.meets.items()
        if order[other] > order[name]
    ]
    return Property("exclusion", f"route {name}", "never shows proceed with a later route that meets it", cases)


def _proceed(route: Route, path: RoutePath) -> Property:
    """A 0 counts at once, so this reads the contacts in the field and not the relays that repeat them."""
    wrong: list[tuple[str, Expr]] = [(f"track {track} is occupied", ~sample(TR(track))) for track in path.clear]
    for points, position in path.points.items():
        lies = any_of(_detected(points, each) for each in ([position] if position else OTHER_POSITION))
        wrong.append((f"points {points}, in its path, are not detected {position or 'either way'}", ~lies))
        wrong.append((f"points {points}, in its path, are not locked", WLR(points)))
    name, near = route.name, tuple(path.points)
    cases = [
        Case(f"route {name} shows proceed while {words}", HR(name) & bad, _at_stop(route), (name,), near)
        for words, bad in wrong
    ]
    return Property("proceed", f"route {name}", "shows proceed only over a clear and locked path", cases)


def _detected(points: str, position: Position) -> Expr:
    return sample(DETECTED[position](points)) & ~DETECTED[OTHER_POSITION[position]](points)


def _detector(station: Station, points: str, cycle_ms: int) -> Property:
    watch = Circuit(cycle_ms)
    begins = throw_begins(watch, points)
    cases = [
        Case(
            f"points {points} begin to move while track {track} is occupied",
            begins & ~sample(TR(track)),
            _unmoved(points),
            points=(points,),
        )
        for track in tracks_over(station, points)
    ]
    return Property("detector", f"points {points}", "never move under a train", cases, watch.equations)


def _section(station: Station, route: Route, path: RoutePath, cycle_ms: int) -> Property:
    name, watch = route.name, Circuit(cycle_ms)
    owed = RouteWatch(watch, station, route, path).owed()
    begins = {points: throw_begins(watch, points) for points in dict(path.over)}
    cases = []
    for points, track in path.over:
        held = [~SR(section(name, number)) for number, group in enumerate(route.groups, 1) if track in group.tracks]
        words = f"points {points} begin to move while route {name} still has to take its train over them, on {track}"
        if held := held + ([owed[track]] if track in owed else []):
            cases.append(Case(words, begins[points] & any_of(held), _unmoved(points), (name,), (points,)))
    return Property("section", f"route {name}", "holds its points until they are released", cases, watch.equations)


def _release(station: Station, route: Route, path: RoutePath, cycle_ms: int) -> Property:
    name, watch = route.name, Circuit(cycle_ms)
    words = (
        f"route {name} is freed after showing proceed, with no train past its signal, and with neither a clear"
        f" approach nor {route.release_ms / 1000:g} s run once the signal was proved at stop"
    )
    bad = RouteWatch(watch, station, route, path).freed_early()
    case = Case(words, bad, [(f"route {name}", "locked"), (f"output {FR(name).name}", "0")], (name,))
    return Property("release", f"route {name}", "is never freed early", [case], watch.equations)


def _safe_side(station: Station, circuit: Circuit) -> Property:
    watch, dead = Circuit(circuit.cycle_ms), watcher("dead")
    watch.wire(dead, all_of(~Relay(each) for each in circuit.inputs))
    cases = [
        Case(f"with every input at 0, {words}", dead & relay, [(f"output {relay.name}", "0")], routes, points)
        for words, relay, routes, points in (
            *((f"route {name} shows proceed", HR(name), (name,), ()) for name in station.routes),
            *((f"route {name} is set", LR(name), (name,), ()) for name in station.routes),
            *((f"crossing {name} is open", XOR(name), (), ()) for name in station.crossings),
            *((f"end {name} reports nothing into the section", DCR(name), (), ()) for name in station.ends),
            *((f"points {name} are free to move", WLR(name), (), (name,)) for name in station.points),
            *(
                (f"points {name} are driven", way(name), (), (name,))
                for name in station.points
                for way in DRIVEN.values()
            ),
        )
    ]
    return Property("safe-side", "the station", "falls to the safe side when every input is 0", cases, watch.equations)


def _clears(route: Route) -> Property:
    name = route.name
    why = "" if route.usable else ", because its row in the table has an error"
    case = Case(f"route {name} can never show proceed{why}", HR(name), [(f"signal {route.signal}", "proceed")], (name,))
    return Property("clears", f"route {name}", "can clear", [case])
