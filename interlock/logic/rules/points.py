"""Points: when they are locked, and who may call them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import (
    ASR,
    CALLED,
    DETECTED,
    ER,
    FR,
    KEY,
    LR,
    LWR,
    OPR,
    OSR,
    OWR,
    QR,
    SR,
    TDR,
    TSR,
    WLR,
    WTR,
    section,
    side,
)
from interlock.logic.rules.bars import lifted
from interlock.logic.rules.conditions import applies, lever_at, met, stays_locked, wanted
from interlock.logic.rules.overlap import held_overlap, overlap_bars, trespassers
from interlock.logic.rules.throwing import wire_throw
from interlock.station.layout import OTHER_POSITION, Position
from interlock.station.model import Group, Points, Route, Station
from interlock.station.needs import Lies, uses


class _Call(NamedTuple):
    position: Position
    by: str
    now: Expr
    anew: Expr  # gives points that have failed two more tries
    firm: bool = True  # it stands against a call the other way


def wire_all_points(circuit: Circuit, station: Station) -> None:
    holds: dict[str, list[Expr]] = defaultdict(list)
    calls: dict[str, list[_Call]] = defaultdict(list)
    for route in station.routes.values():
        for points, hold in _held_by(station, route):
            holds[points].append(hold)
        for points, call in _called_by(station, route):
            calls[points].append(call)
    for name, lever in station.levers.items():
        for position, row in lever.sides.items():
            for lies, terms in uses(row.locks, Lies):
                there, who = lever_at(station, name, position), f"lever {name}"
                held = there & applies(station, terms.condition) & DETECTED[lies.position](lies.points)
                holds[lies.points].append(Guard(~held, f"{who} holds them", ALWAYS))
                anew = LWR(side(name, position))
                calls[lies.points].append(_Call(lies.position, who, there & wanted(station, terms), anew))
    for name, each in station.points.items():
        _wire_lock(circuit, station, each, holds[name])
        _wire_calls(circuit, each, [] if each.by_hand else calls[name])


def time_locked(station: Station, route: Route, group: Group) -> list[str]:
    """The points under a timed group that the route does not list. They stay as they lie once its train is in."""
    if not group.ms:
        return []
    listed = {lies.points for lies, _ in uses(route.locks, Lies)}
    under = dict.fromkeys(points for track in group.tracks for points in station.points_in[track])
    return [points for points in under if points not in listed]


def _wire_lock(circuit: Circuit, station: Station, points: Points, holds: list[Expr]) -> None:
    name = points.name
    for number, lock in enumerate(points.time_locks, 1):
        timer = WTR(section(name, number))
        circuit.wire(timer, ~(TDR(lock.track) & applies(station, lock.condition)), after_ms=lock.ms)
        holds.append(Guard(timer, f"they are time-locked for {lock.ms / 1000:g} s after a train enters {lock.track}"))
    if points.by_hand:
        lock_relay = station.bars["electric-lock", name].owner
        holds.append(Guard(~OPR(lock_relay) & ~OWR(lock_relay), "their electric lock is not released"))
    circuit.output(
        WLR(name),
        Guard(ALWAYS if points.usable else NEVER, "their row in the table has an error")
        & met(station, points.locking)
        & all_of(holds)
        & lifted(station.bars["points-use", name]),
    )


def _wire_calls(circuit: Circuit, points: Points, calls: list[_Call]) -> None:
    name = points.name
    for position, other in OTHER_POSITION.items():
        asked = any_of([circuit.input(KEY[position](name)), *(each.now for each in calls if each.position == position)])
        unopposed = all_of(
            Guard(~each.now, f"{each.by} wants them {other}") for each in calls if each.position == other and each.firm
        )
        circuit.wire(CALLED[position](name), asked & Guard(WLR(name)) & unopposed)
    keyed = [KEY[position](name) & CALLED[position](name) for position in OTHER_POSITION]
    wire_throw(circuit, name, any_of([*keyed, *(each.anew for each in calls)]))


def _held_by(station: Station, route: Route) -> Iterator[tuple[str, Expr]]:
    name, words = route.name, f"route {route.name} holds them"
    for lies, terms in uses(route.locks, Lies):
        released = Guard(_releases(route, station.points[lies.points]), words, stays_locked(name))
        yield lies.points, released | ~applies(station, terms.condition)
    for lies, _ in uses(held_overlap(station, route), Lies):
        yield lies.points, Guard(OSR(name), f"route {name} holds them as its overlap", stays_locked(name))
    for number, group in enumerate(route.groups, 1):
        for points in time_locked(station, route, group):
            yield points, Guard(TSR(section(name, number)), words)


def _called_by(station: Station, route: Route) -> Iterator[tuple[str, _Call]]:
    name, who = route.name, f"route {route.name}"
    for lies, terms in uses(route.locks, Lies):
        yield lies.points, _Call(lies.position, who, LR(name) & wanted(station, terms), QR(name))
    unused = all_of([*map(FR, trespassers(station, route)), *map(lifted, overlap_bars(station, route))])
    for lies, terms in uses(route.optional_overlap, Lies):
        now = LR(name) & ~ER(name) & unused & wanted(station, terms)
        yield lies.points, _Call(lies.position, who, now, QR(name), firm=False)


def _releases(route: Route, points: Points) -> Expr:
    """The relay by which a route lets go of points: the last group over them, or else its very last lock."""
    over = [number for number, group in enumerate(route.groups, 1) if set(group.tracks) & set(points.detector)]
    return SR(section(route.name, over[-1] if over else len(route.groups))) if route.groups else ASR(route.name)
