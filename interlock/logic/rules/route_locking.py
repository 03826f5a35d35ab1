"""Route locking and sectional release: each group is freed once the train has provably left it, or by its time."""

from interlock.logic.circuit import ALWAYS, Circuit, Expr, all_of, any_of
from interlock.logic.relays import (
    ASR,
    EPR,
    ER,
    FR,
    ISR,
    KR,
    LR,
    OFR,
    PJR,
    PR,
    SR,
    TCR,
    TOR,
    TR,
    TSR,
    TUR,
    UR,
    VR,
    section,
)
from interlock.logic.rules.approach_locking import given_up
from interlock.logic.rules.conditions import met
from interlock.logic.rules.overlap import wire_overlap
from interlock.logic.rules.points import time_locked
from interlock.logic.rules.tracking import lost
from interlock.station.model import Group, Route, Station


def wire_route_locking(circuit: Circuit, station: Station, route: Route) -> None:
    name = route.name
    behind_released: Expr = ASR(name)
    # Each proof hangs on the one before, back to the entry, so another train's passage proves nothing.
    reached: Expr = EPR(name) & ~VR(name)
    locks, start = [ASR(name)], 0
    frees: Expr | None = None
    for number, group in enumerate(route.groups, 1):
        owner, places = section(name, number), [route.tracks.index(track) for track in group.tracks]
        # Tracks that are in no group go with the group that they lead to.
        clear = all_of(map(TCR, route.tracks[min(start, *places) : max(places) + 1]))
        if group.ms:
            _wire_timed(circuit, route, number, group, clear)
            if time_locked(station, route, group):
                circuit.wire(TSR(owner), SR(owner) | TSR(owner) & ~ER(name))
        else:
            circuit.wire(PR(owner), (PR(owner) | reached & TOR(route.tracks[max(places)])) & KR(name))
            reached = PR(owner) & ~VR(name)
            clear &= met(station, group.also)
            circuit.wire(SR(owner), ASR(name) & (SR(owner) | behind_released & clear & (PR(owner) | given_up(route))))
        if group.frees_opposing and not frees:
            stands = any_of(~TR(track) for track in group.tracks)
            frees = (behind_released if number > 1 else EPR(name)) & ER(name) & stands
        behind_released, start = SR(owner), max(start, max(places) + 1)
        locks.append(SR(owner))
    if route.optional_overlap:
        locks.append(wire_overlap(circuit, station, route, behind_released))
    circuit.output(UR(name), all_of(locks))
    circuit.output(FR(name), UR(name) & ~LR(name))
    circuit.wire(ISR(name), ISR(name) | FR(name))
    if frees:
        circuit.wire(OFR(name), FR(name) | ~LR(name) & (OFR(name) | frees))


def _wire_timed(circuit: Circuit, route: Route, number: int, group: Group, clear: Expr) -> None:
    """The train may stand on it, so only the time counts. That starts again if the train runs on through."""
    name, owner = route.name, section(route.name, number)
    behind_released = SR(section(name, number - 1)) if number > 1 else ASR(name)
    arrived = ER(name) & ~VR(name) & (behind_released if number > 1 else ALWAYS)
    steady = all_of(~TUR(track) & ~lost(track) for track in group.tracks)
    runs = ~SR(owner) & (arrived | behind_released & given_up(route)) & steady
    circuit.wire(PJR(owner), runs, after_ms=group.ms or 0)
    circuit.wire(PR(owner), (PR(owner) | PJR(owner)) & KR(name))
    # ER forgets a train when the route is set again or fleeted, so the way up to the group must be clear as well.
    unused = given_up(route) & (~ER(name) | VR(name)) & clear
    if (group.ms or 0) > route.release_ms:
        unused &= ISR(name)  # a cold start may have cut this time short, and the release time does not cover it
    circuit.wire(SR(owner), ASR(name) & (SR(owner) | behind_released & (PR(owner) | unused)))
