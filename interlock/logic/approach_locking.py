"""Approach and stick locking: a driver may have seen proceed, so a cancelled route is not freed at once."""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr
from interlock.logic.inputs import clear
from interlock.logic.relays import AR, ASR, CANCEL, CR, EPR, ER, FR, HR, ISR, JR, LR, RGPR, TR, ZR
from interlock.logic.requests import enters
from interlock.station.model import Route


def wire_approach(circuit: Circuit, route: Route) -> None:
    """Wired above the request, so that LR still tells whether this cancel is the one that ends it.

    Only that cancel may find the approach clear: a second one must not cut the wait short.
    """
    name = route.name
    approach_clear = clear(route.approach) if route.approach else NEVER
    circuit.wire(AR(name), (CANCEL(name) & LR(name) | AR(name) & CR(name)) & ~ER(name) & approach_clear)


def wire_approach_lock(circuit: Circuit, route: Route) -> None:
    name, at_stop = route.name, RGPR(route.signal)
    # A train that enters during the wait keeps the route: the cancel is void.
    circuit.wire(CR(name), (CANCEL(name) | CR(name) & ~enters(route)) & ~LR(name) & ~FR(name))
    # A cold start counts as a cancel of every route.
    circuit.wire(JR(name), (CR(name) | ~ISR(name)) & at_stop, after_ms=route.release_ms)
    passed = EPR(name) & (TR(route.tracks[0]) if len(route.tracks) > 1 else ALWAYS)
    circuit.wire(ASR(name), ~ZR(name) & (ASR(name) | at_stop & ~LR(name) & ~HR(name) & (passed | given_up(route))))


def given_up(route: Route) -> Expr:
    """The route is cancelled, and no train can still be coming on its signal."""
    return AR(route.name) | JR(route.name)
