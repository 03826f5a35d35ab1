"""Approach and stick locking: a driver may have seen proceed, so a cancelled route is not freed at once."""

from interlock.logic.circuit import NEVER, Circuit, Expr, any_of
from interlock.logic.relays import (
    AR,
    ASR,
    CANCEL,
    CR,
    EPR,
    ER,
    FR,
    HR,
    ISR,
    JR,
    KR,
    LR,
    PR,
    RGPR,
    TCR,
    TR,
    VR,
    ZR,
    section,
)
from interlock.logic.rules.conditions import met
from interlock.logic.rules.entry import enters
from interlock.station.model import Route, Station


def wire_approach(circuit: Circuit, station: Station, route: Route) -> None:
    """Wired above the request, so that LR still tells whether this cancel is the one that ends it.

    Only that cancel may find the approach clear: a second one must not cut the wait short.
    """
    name = route.name
    approach_clear = NEVER if route.stick else met(station, route.approach)
    circuit.wire(AR(name), (cancelled(station, route) & LR(name) | AR(name) & CR(name)) & ~ER(name) & approach_clear)


def wire_approach_lock(circuit: Circuit, station: Station, route: Route) -> None:
    name, at_stop = route.name, RGPR(route.signal)
    # A train that enters during the wait keeps the route: the cancel is void.
    circuit.wire(CR(name), (cancelled(station, route) | CR(name) & ~enters(station, route)) & ~LR(name) & ~FR(name))
    # With no route locking and only one track, a train that stays there is given the same time to stop.
    alone = len(route.tracks) == 1 and not route.groups
    stands = EPR(name) & ~LR(name) & ~TR(route.tracks[0]) if alone else NEVER
    # A cold start counts as a cancel of every route.
    circuit.wire(JR(name), (CR(name) | ~ISR(name) | stands) & at_stop, after_ms=route.release_ms)
    released = at_stop & ~LR(name) & ~HR(name) & (_passed(route) | given_up(route))
    circuit.wire(ASR(name), ~ZR(name) & (ASR(name) | released))


def cancelled(station: Station, route: Route) -> Expr:
    """Taking a through route back takes back those that it set."""
    through = station.through_routes[route.name]
    return CANCEL(route.name) | any_of(CANCEL(each) & (KR(each) | LR(each)) for each in through)


def given_up(route: Route) -> Expr:
    """The route is cancelled, and no train can still be coming on its signal."""
    return AR(route.name) & ~VR(route.name) | JR(route.name)


def _passed(route: Route) -> Expr:
    if not route.tracks:
        return NEVER
    timed_first = PR(section(route.name, 1)) if route.groups and route.groups[0].ms else NEVER
    return EPR(route.name) & ~VR(route.name) & (TCR(route.tracks[0]) | timed_first)
