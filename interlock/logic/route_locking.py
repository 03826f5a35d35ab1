"""Route locking and sectional release: each group is freed once the train has provably left it."""

from collections.abc import Iterator

from interlock.logic.approach_locking import given_up
from interlock.logic.circuit import Circuit, Expr, all_of
from interlock.logic.inputs import clear
from interlock.logic.relays import ASR, EPR, FR, ISR, LR, PR, SR, TDR, TR, UR, section
from interlock.logic.requests import same_request
from interlock.station.model import Route


def wire_route_locking(circuit: Circuit, route: Route) -> None:
    name = route.name
    behind_released: Expr = ASR(name)
    reached: Expr = EPR(name)
    locks = [ASR(name)]
    for number, (span, beyond) in enumerate(_spans(route), 1):
        group = section(name, number)
        runs_on = ~TR(span[-1]) & TDR(beyond) if beyond else ~TR(span[-1])
        # Each proof hangs on the one before, back to the entry, so another train's passage proves nothing.
        circuit.wire(PR(group), (PR(group) | reached & runs_on) & same_request(route))
        circuit.wire(SR(group), ASR(name) & (SR(group) | behind_released & clear(span) & (PR(group) | given_up(route))))
        behind_released, reached = SR(group), PR(group)
        locks.append(SR(group))
    circuit.output(UR(name), all_of(locks))
    circuit.output(FR(name), UR(name) & ~LR(name))
    circuit.wire(ISR(name), ISR(name) | FR(name))


def _spans(route: Route) -> Iterator[tuple[tuple[str, ...], str | None]]:
    """Each group's tracks with the ungrouped ones that lead to it, and the track beyond."""
    start = 0
    for group in route.route_locking:
        places = [route.tracks.index(track) for track in group]
        end = max(places) + 1
        yield route.tracks[min(start, *places) : end], route.tracks[end] if end < len(route.tracks) else None
        start = max(start, end)
