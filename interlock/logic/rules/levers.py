"""Direction levers, overlap levers and other keys. Like a bar, each is held by a latching relay."""

from collections.abc import Iterator

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import FR, LKEY, LKR, LR, LWR, OSR, side
from interlock.logic.rules.conditions import applies, lever_at, met, wanted
from interlock.station.model import Lever, Route, Station
from interlock.station.needs import Input, Leaf, LeverAt, Lies, Routes, SetBy, plain_points, uses


def wire_lever(circuit: Circuit, station: Station, lever: Lever) -> None:
    for position, row in lever.sides.items():
        here, other = side(lever.name, position), lever.other(position)
        asked = circuit.input(LKEY(here)) | any_of(_callers(station, lever, position))
        left_behind = [leaf for leaf, _ in uses(lever.sides[other].locks, Input) if leaf.holds]
        free = (
            Guard(ALWAYS if lever.usable else NEVER, "its row in the table has an error")
            & met(station, row.locks, _to_take)
            & met(station, tuple(left_behind))
            & all_of(_holders(station, lever, position))
        )
        settled = Guard(~LWR(side(lever.name, other)), "it is being moved the other way")
        away = Guard(~circuit.input(LKR(here)), "it is there already")
        circuit.output(LWR(here), (asked & free | LWR(here)) & away & settled)


def levers_allow(station: Station, route: Route) -> Iterator[Expr]:
    """A lever's position and the routes that it lists, or whose points it holds the other way, exclude each other."""
    for lever in station.levers.values():
        for position in lever.sides:
            for when in _excludes(station, lever, position, route):
                away = lever_at(station, lever.name, lever.other(position))
                yield ~when | Guard(away, f"lever {lever.name} is at {position}", ALWAYS)


def agreed(station: Station, leaf: LeverAt) -> Expr:
    """A route that relies on a lever relies on what that stands for: its points, and the neighbour's agreement."""
    locks = station.levers[leaf.lever].sides[leaf.side].locks

    def contact(each: Leaf) -> Expr | None:
        return None if isinstance(each, Lies) or (isinstance(each, Input) and not each.holds) else ALWAYS

    return met(station, locks, contact)


def _to_take(leaf: Leaf) -> Expr | None:
    """Its points are called once it is there."""
    return ALWAYS if isinstance(leaf, Lies) or (isinstance(leaf, Input) and leaf.holds) else None


def _excludes(station: Station, lever: Lever, position: str, route: Route) -> Iterator[Expr]:
    locks = lever.sides[position].locks
    for listed, terms in uses(locks, Routes):
        if not listed.set and route.name in listed.routes:
            yield applies(station, terms.condition)
    if any(route.points.get(points, lie) != lie for points, lie in plain_points(locks).items()):
        yield ALWAYS


def _callers(station: Station, lever: Lever, position: str) -> Iterator[Expr]:
    """An overlap lever is not moved by its onward route: that route stands in for it."""
    for setter, terms in uses(lever.sides[position].set_by, SetBy) if lever.kind != "overlap-lever" else ():
        # With no neighbour to ask, the routes that need this direction are taken as offered by it.
        routes = setter.routes or [
            name for name, each in station.routes.items() if LeverAt(lever.name, position) in each.locks
        ]
        yield any_of(map(LR, routes)) & wanted(station, terms._replace(choice=None))


def _holders(station: Station, lever: Lever, position: str) -> Iterator[Expr]:
    """The routes that rely on the lever staying where it is."""
    setters = {name for each, _ in uses(lever.sides[lever.other(position)].set_by, SetBy) for name in each.routes}
    for name, route in station.routes.items():
        words = f"route {name} is not free"
        for leaf, terms in uses((*route.locks, *route.control), LeverAt):
            if leaf.lever == lever.name and (leaf.side == position) != leaf.set:
                yield ~applies(station, terms.condition) | Guard(FR(name), words)
        if name in setters and lever.kind != "overlap-lever":
            yield Guard(FR(name), words)
        if any(leaf.lever == lever.name and leaf.side != position for leaf, _ in uses(route.optional_overlap, LeverAt)):
            yield Guard(OSR(name), f"route {name} holds its overlap")
        if any(
            route.points.get(points, lie) != lie for points, lie in plain_points(lever.sides[position].locks).items()
        ):
            yield Guard(FR(name), words)
