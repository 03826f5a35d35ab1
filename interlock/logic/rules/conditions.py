"""The contacts for what a cell of the table asks for."""

from collections.abc import Callable

from interlock.logic.circuit import ALWAYS, NEVER, Expr, Guard, Relay, all_of, any_of
from interlock.logic.relays import DETECTED, DRIVEN, FR, LKR, LR, LWR, TCR, TER, TIR, TR, VR, WFR, WMR, ZR, side
from interlock.station.layout import OTHER_POSITION, Position
from interlock.station.model import Station
from interlock.station.needs import Either, Input, Leaf, LeverAt, Lies, Needs, Routes, Terms, Track, While


def met(station: Station, needs: Needs, contact: Callable[[Leaf], Expr | None] = lambda _: None) -> Expr:
    """All of a cell. `contact` may give a leaf another meaning than its usual one."""
    terms = []
    for need in needs:
        if isinstance(need, While):
            terms.append(~applies(station, need.condition) | met(station, need.needs, contact))
        elif isinstance(need, Either):
            terms.append(any_of([met(station, option, contact) for option in need.options]))
        else:
            terms.append(contact(need) or _usual(station, need))
    return all_of(terms)


def applies(station: Station, condition: Needs) -> Expr:
    """In doubt a condition holds, so that what depends on it protects."""

    def contact(leaf: Leaf) -> Expr | None:
        if isinstance(leaf, Lies):
            return may_lie(leaf)
        if isinstance(leaf, Routes):
            return any_of(~FR(each) for each in leaf.routes) if leaf.set else all_of(~ZR(each) for each in leaf.routes)
        if isinstance(leaf, LeverAt):
            other = station.levers[leaf.lever].other(leaf.side)
            return ~lever_at(station, leaf.lever, other if leaf.set else leaf.side)
        return None

    return met(station, condition, contact)


def wanted(station: Station, terms: Terms) -> Expr:
    """Whether equipment is to be moved for a leaf. Of alternatives the first is, and only if none holds."""
    if terms.choice is None:
        return applies(station, terms.condition)
    return applies(station, terms.condition) & ~met(station, (terms.choice,)) if terms.first else NEVER


def clear(station: Station, track: str) -> Expr:
    unexplained = None if track in station.neighbours.edges else TIR(track) & ~TR(track)
    waiting = TR(track), f"track {track} has picked up, and does not count as clear yet"
    counts_clear = Guard(TCR(track), f"track {track} is occupied", unexplained, waiting)
    if track not in station.neighbours.held:
        return counts_clear
    vanished = TR(track) & ~TER(track) & ~TIR(track)
    words = f"a train has vanished on track {track}, so a route over it must be cancelled"
    return Guard(counts_clear, person=ALWAYS, instead=(vanished, words))


def stays_locked(route: str) -> Expr:
    """No release is under way: the route is still set, or its train has vanished."""
    return LR(route) | VR(route)


def may_lie(lies: Lies) -> Expr:
    return DETECTED[lies.position](lies.points) | ~DETECTED[OTHER_POSITION[lies.position]](lies.points)


def in_position(station: Station, name: str, position: Position) -> Expr:
    """Detected, and with no command standing: a command is never taken for detection."""
    other, points = OTHER_POSITION[position], station.points[name]
    lost = ~DETECTED[other](name) & ~WMR(name)
    return Guard(
        DETECTED[position](name) & ~DETECTED[other](name) & ~DRIVEN[other](name),
        f"points {name} are {'worked by hand, and ' if points.by_hand else ''}not detected {position}",
        ALWAYS if points.by_hand or not points.usable else WFR(name) | lost,
    )


def lever_at(station: Station, lever: str, position: str) -> Expr:
    other = station.levers[lever].other(position)
    return LKR(side(lever, position)) & ~LKR(side(lever, other)) & ~LWR(side(lever, other))


def _usual(station: Station, leaf: Leaf) -> Expr:
    match leaf:
        case Track(name):
            return clear(station, name)
        case Lies(points, position):
            return in_position(station, points, position)
        case Routes(name, routes, True):
            return Guard(any_of(map(LR, routes)), f"{name} is not set", ALWAYS)
        case Routes(_, routes, False):
            return all_of(Guard(FR(each), f"route {each} is not free", stays_locked(each)) for each in routes)
        case LeverAt(lever, position, wanted_there):
            there = position if wanted_there else station.levers[lever].other(position)
            return Guard(lever_at(station, lever, there), f"lever {lever} is not at {there}", ALWAYS)
        case Input(name):
            return Guard(Relay(name), f"input {name} is off", ALWAYS)
    return ALWAYS
