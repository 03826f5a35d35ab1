"""A route's request: when it is accepted, when the route is checked, and how a train or a cancel ends it."""

from collections.abc import Mapping

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of
from interlock.logic.points import in_position
from interlock.logic.relays import ASR, CANCEL, EJR, EPR, ER, FR, ISR, LR, QR, SET, TDR, TR, XR, ZR
from interlock.station.model import Route

ENTRY_PROOF_MS = 2000
"""With no second track to prove a train by, its first must stay down this long."""


def wire_request(circuit: Circuit, route: Route, conflicts: Mapping[str, str]) -> None:
    name = route.name
    # FR is this cycle's for the routes above, so of two conflicting requests in one cycle at most one wins.
    circuit.wire(
        XR(name), all_of(Guard(FR(other), f"route {other} is not free, and {why}") for other, why in conflicts.items())
    )
    circuit.wire(
        QR(name),
        SET(name)
        & Guard(ALWAYS if route.usable else NEVER, "its row in the table has an error")
        & Guard(ISR(name), "it is still taken as locked after the cold start")
        & Guard(~ER(name) | EPR(name) | ASR(name), "a train has entered it and is not proved inside")
        & Guard(~LR(name), "it is set already")
        & Guard(XR(name))
        & ~CANCEL(name),
    )
    _wire_entry(circuit, route)
    circuit.output(LR(name), (LR(name) & ~EPR(name) | QR(name)) & ~CANCEL(name))
    circuit.wire(
        ZR(name),
        Guard(LR(name) & ~FR(name), "the route was cancelled") & in_position(route.points) & Guard(XR(name)),
    )


def enters(route: Route) -> Expr:
    """The moment at which a train passes the signal of the locked route."""
    return TDR(route.tracks[0]) & ~ASR(route.name) & ISR(route.name) if route.tracks else NEVER


def same_request(route: Route) -> Expr:
    """What a route remembers of a train lasts until it is free or is asked for anew."""
    return ~FR(route.name) & ~QR(route.name)


def _wire_entry(circuit: Circuit, route: Route) -> None:
    name = route.name
    proof: Expr = NEVER
    # EPR is wired above ER, so the second track must drop in a later cycle than the first.
    if len(route.tracks) > 1:
        proof = ER(name) & ~TR(route.tracks[0]) & TDR(route.tracks[1])
    elif route.tracks:
        proof = EJR(name)
        circuit.wire(EJR(name), ER(name) & ~TR(route.tracks[0]), after_ms=ENTRY_PROOF_MS)
    circuit.wire(EPR(name), (EPR(name) | proof) & same_request(route))
    circuit.wire(ER(name), (ER(name) | enters(route)) & same_request(route))
