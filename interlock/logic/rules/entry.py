"""What a route knows of its train: that it has entered, that it is proved inside, or that it has vanished."""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, all_of, any_of
from interlock.logic.relays import (
    ASR,
    EJR,
    EPR,
    ER,
    FLR,
    FR,
    IR,
    ISR,
    KR,
    LR,
    MVR,
    PR,
    QR,
    SR,
    TDR,
    TER,
    TJR,
    TR,
    TUR,
    VR,
    section,
)
from interlock.station.model import Route, Station
from interlock.station.needs import plain_tracks

ENTRY_PROOF_MS = 2000
"""With no second track to prove a train by, its first must stay down this long."""


def wire_entry(circuit: Circuit, station: Station, route: Route) -> None:
    name = route.name
    # It forgets the train once it is free, is asked for anew, or is fleeted and the train is through.
    fleeted_on = FLR(name) & LR(name) & _through(route) if route.is_main else NEVER
    circuit.wire(KR(name), ~FR(name) & ~QR(name) & ~fleeted_on)
    proof: Expr = NEVER
    # EPR is wired above ER, so the second track must drop in a later cycle than the first.
    if seconds := second_tracks(route):
        # Where the first track may be occupied beforehand, the entry can be seen after the second has dropped.
        in_order = not route.on_sight and route.tracks[0] in (*route.signal_control, *plain_tracks(route.locks))
        down = any_of(TDR(track) if in_order else ~TR(track) for track in seconds)
        proof = ER(name) & ~TR(route.tracks[0]) & down
    elif route.tracks:
        proof = EJR(name)
        circuit.wire(EJR(name), ER(name) & ~TR(route.tracks[0]), after_ms=ENTRY_PROOF_MS)
    _wire_vanishing(circuit, route)
    circuit.wire(EPR(name), (EPR(name) | proof) & KR(name))
    circuit.wire(ER(name), (ER(name) | enters(station, route)) & KR(name))


def _wire_vanishing(circuit: Circuit, route: Route) -> None:
    """Wired above ER. A new request makes the route forget its train, and must not hide that train's loss."""
    name = route.name
    gone = [TJR(track) & ~ASR(name) for track in route.tracks[:1]]
    for number, group in enumerate(route.groups, 1):
        gone += [TJR(track) & ~SR(section(name, number)) for track in group.tracks]
    circuit.wire(VR(name), ~FR(name) & (VR(name) | (ER(name) | IR(name)) & any_of(gone)))
    circuit.wire(IR(name), (QR(name) & ER(name) | IR(name)) & ~all_of(map(TER, route.locked_tracks)))


def enters(station: Station, route: Route) -> Expr:
    """The moment at which a train passes the signal of the locked route."""
    if not route.tracks:
        return NEVER
    first, rear = route.tracks[0], station.neighbours.rear.get(route.name)
    passes: Expr = TDR(first)
    if rear and first not in station.checked_tracks(route):
        # A track that is occupied already cannot drop, so the train shows by leaving the one before.
        passes |= TUR(rear) & ~TR(first)
    return passes & ~ASR(route.name) & ISR(route.name) & ~MVR(route.name)


def second_tracks(route: Route) -> tuple[str, ...]:
    """Those whose drop proves the train: any up to the second under route locking, or else the very next."""
    locked = [track for group in route.groups for track in group.tracks if track in route.path[1:]]
    return route.path[1 : route.path.index(locked[0]) + 1 if locked else 2]


def _through(route: Route) -> Expr:
    passed = [number for number, group in enumerate(route.groups, 1) if not group.ms]
    if passed:
        return PR(section(route.name, passed[-1]))
    return EPR(route.name) & ~VR(route.name) & (TER(route.tracks[0]) if route.tracks else ALWAYS)
