"""Signal control: whether a route's signal may show proceed, and which aspect."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from interlock.logic.circuit import ALWAYS, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import (
    ASR,
    CR,
    DOR,
    DR,
    ER,
    GR,
    HR,
    HSR,
    IHR,
    KR,
    LAMP,
    LOR,
    MVR,
    NHR,
    OHR,
    OKR,
    OSR,
    SJR,
    SR,
    TR,
    VR,
    WLR,
    ZR,
    section,
)
from interlock.logic.rules.conditions import met
from interlock.logic.rules.crossings import closed_in_time
from interlock.logic.rules.levers import agreed
from interlock.logic.rules.overlap import held_overlap
from interlock.station.aspects import ASPECTS
from interlock.station.lamps import better_aspect, plain_aspect
from interlock.station.model import LINE, Route, Station
from interlock.station.needs import Leaf, LeverAt, Lies, Routes, Track, uses

VANISHED_IN_ROUTE = "a train has vanished in the route"


def wire_signals(circuit: Circuit, station: Station) -> None:
    routes = station.routes.values()
    for route in _linked_last(station):
        name = route.name
        circuit.output(HR(name), _proceed(station, route))
        if route.kind == "call-on" or route.approach_release:
            circuit.wire(HSR(name), HR(name) | HSR(name) & KR(name))
        if route.optional_overlap:
            circuit.output(OHR(name), HR(name) & _overlap_held(station, route))
    for route in routes:
        if aspect := better_aspect(route):
            circuit.wire(GR(route.name), _onward(station, route) & _lit(route, aspect))
            circuit.output(DR(route.name), _unrestricted(route) & GR(route.name))
    for end in station.ends.values():
        circuit.output(IHR(end.name), _straight_ahead(station.routes_from.get(end.home, ())))


def _linked_last(station: Station) -> Iterable[Route]:
    """A linked signal comes after the one ahead, so that both go to stop in one cycle."""
    ahead = {
        name: [each for leaf, _ in uses(route.control, Routes) if leaf.set for each in leaf.routes]
        for name, route in station.routes.items()
    }
    try:
        return [station.routes[name] for name in TopologicalSorter(ahead).static_order()]
    except CycleError:
        return station.routes.values()  # signals that wait for each other never clear


def _proceed(station: Station, route: Route) -> Expr:
    name = route.name
    unchecked = set(route.signal_control) - set(station.checked_tracks(route))

    def control(leaf: Leaf) -> Expr | None:
        if isinstance(leaf, Track) and leaf.name in unchecked:
            return ALWAYS
        if isinstance(leaf, LeverAt) and leaf.set:
            return met(station, (leaf,)) & agreed(station, leaf)
        if isinstance(leaf, Routes) and leaf.set:
            unset = all_of(~ZR(each) for each in leaf.routes)
            return Guard(any_of(map(HR, leaf.routes)), f"it is linked to {leaf.name}, which is at stop", unset)
        return None

    groups = all_of(~SR(section(name, number)) for number in range(1, len(route.groups) + 1))
    return (
        met(station, route.control, control)
        & Guard(~VR(name), VANISHED_IN_ROUTE, ALWAYS)
        & Guard(~ER(name), "a train has entered the route", ALWAYS)
        & Guard(ZR(name))
        & Guard(~ASR(name) & groups & met(station, route.locks, _locked), "it is not locked", instead=(~ZR(name), ""))
        & Guard(~CR(name), "its release time is running")
        & Guard(~MVR(name), "the route is for a maintenance vehicle", ALWAYS)
        & Guard(LOR(name))
        & all_of(Guard(DOR(end.name)) for end in station.ends.values() if name in end.routes)
        & all_of(closed_in_time(each, name) for each in station.crossings.values() if name in each.routes)
        & _once(route)
        & _lamps(station, route)
    )


def _locked(leaf: Leaf) -> Expr:
    return ~WLR(leaf.points) if isinstance(leaf, Lies) else ALWAYS


def _once(route: Route) -> Expr:
    """What depends on whether the signal has cleared before."""
    name, terms = route.name, []
    if route.kind == "call-on":
        terms.append(Guard(HR(name) | ~HSR(name), "a call-on signal never clears again by itself", ALWAYS))
    if route.approach_release:
        near = any_of(~TR(track) for track in route.approach_release)
        terms.append(Guard(HSR(name) & KR(name) | near, f"no train is on {' or '.join(route.approach_release)} yet"))
    return all_of(terms)


def _lamps(station: Station, route: Route) -> Expr:
    """Some aspect that the route allows can be lit. With its green out, a signal steps down to yellow."""
    plain = _lit(route, plain_aspect(route))
    if better_aspect(route):
        plain |= GR(route.name)
    if route.optional_overlap and route.is_main:
        return plain & _overlap_held(station, route) | _lit(route, "restricted")
    return plain


def _lit(route: Route, aspect: str) -> Expr:
    lamps = ASPECTS[aspect].lamps
    return all_of(Guard(LAMP[lamp](route.signal), f"its {lamp} lamp is out", ALWAYS) for lamp in lamps)


def _overlap_held(station: Station, route: Route) -> Expr:
    return OKR(route.name) & ~OSR(route.name) & met(station, held_overlap(station, route), _locked)


def _unrestricted(route: Route) -> Expr:
    return (OHR if route.optional_overlap else HR)(route.name)


def _onward(station: Station, route: Route) -> Expr:
    """`clear` needs caution or clear for a straight route ahead, and `medium` any main aspect."""
    if route.exit == LINE:
        return all_of(NHR(end.name) & SJR(end.name) for end in station.ends.values() if route.name in end.routes)
    ahead = [each for each in station.routes_from.get(route.exit, ()) if each.is_main]
    if route.best == "medium":
        return any_of(HR(each.name) for each in ahead)
    return _straight_ahead(ahead)


def _straight_ahead(routes: Iterable[Route]) -> Expr:
    return any_of(_unrestricted(each) for each in routes if each.is_main and each.best == "clear")
