"""Level crossings. One is open only while its relay is held up, so a failure of any kind makes it warn."""

from collections.abc import Callable, Iterable

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, Relay, all_of, any_of
from interlock.logic.relays import (
    DHR,
    FR,
    HR,
    STARTED,
    TCR,
    TDR,
    TR,
    UR,
    XAR,
    XBR,
    XCR,
    XDR,
    XIR,
    XJR,
    XKR,
    XLR,
    XMR,
    XNR,
    XOR,
    XSR,
    XTR,
    XWR,
    ZR,
    side,
)
from interlock.logic.rules.conditions import may_lie
from interlock.logic.rules.inputs import debounce
from interlock.station.crossings import Crossing, Flank, Near
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.model import Station

IMPROPER_MS = 60_000
_NEWS_CYCLES = 3

ComesFrom = Callable[[str, Side], Expr]
"""Whether, at a joint, the next train may come from one side, where no route says so."""


def wire_crossing(circuit: Circuit, crossing: Crossing, comes_from: ComesFrom) -> None:
    name = crossing.name
    for relay in (XCR, XAR, XSR, *([XKR] if crossing.barriers else [])):
        debounce(circuit, relay(name))
    for track, beside in crossing.beside.items():
        owner = side(name, track)
        alone = TDR(track) & all_of(map(TR, beside)) if beside else NEVER
        circuit.wire(XJR(owner), XIR(owner) & TR(track), after_ms=IMPROPER_MS)
        circuit.wire(XIR(owner), alone | XIR(owner) & ~XJR(owner))
    for route, behind in crossing.close.items():
        if behind and _has_points(behind):
            seen, drops = XNR(side(name, route)), any_of(TDR(near.track) for near in behind)
            circuit.wire(seen, _occupied(behind) & (seen | drops))
    quiet = [
        _wire_suspension(circuit, crossing, joint) | ~_wire_line(circuit, crossing, joint, comes_from)
        for joint in crossing.joints
    ]
    circuit.output(XOR(name), STARTED & Guard(XAR(name), "it is closed by hand") & all_of(quiet))
    # For a cycle or two after it has opened, the barriers' contact may still tell of the last warning.
    least_ms = _NEWS_CYCLES * circuit.cycle_ms if crossing.barriers else crossing.warning_ms
    circuit.wire(XWR(name), ~XOR(name), after_ms=least_ms)
    circuit.wire(XDR(name), XWR(name) & (XKR(name) if crossing.barriers else ALWAYS))
    circuit.alarm(f"crossing {name}", f"an obstacle is on crossing {name}", ~XCR(name))


def at_station(station: Station, crossing: Crossing) -> ComesFrom:
    """Beyond a home signal, no route tells which way the next train comes."""

    def comes_from(joint: str, this: Side) -> Expr:
        flank = crossing.flanks[joint, this]
        for end in (each for each in station.ends.values() if flank.adjacent in each.tracks):
            return ~DHR(end.name) if this == end.outward else DHR(end.name)
        # From outside, one may come the moment that another has gone.
        return NEVER if all(crossing.beside[near.track] for near in flank.zone) else ALWAYS

    return comes_from


def _wire_suspension(circuit: Circuit, crossing: Crossing, joint: str) -> Relay:
    """It waits for the routes over the road to be released, since their trains may not be able to stop."""
    name, owner = crossing.name, side(crossing.name, joint)
    routes = [route for each in OTHER_SIDE for route in crossing.flanks[joint, each].routes]
    debounce(circuit, XBR(owner))
    no_train = XMR(owner) & ~any_of(map(HR, routes)) | all_of(map(UR, routes))
    circuit.wire(XMR(owner), (XSR(name) | XBR(owner)) & no_train)
    return XMR(owner)


def _wire_line(circuit: Circuit, crossing: Crossing, joint: str, comes_from: ComesFrom) -> Expr:
    """Returns whether a train on this line calls for the warning."""
    name, flanks = crossing.name, {each: crossing.flanks[joint, each] for each in OTHER_SIDE}
    owners = {each: side(side(name, joint), each) for each in OTHER_SIDE}
    expected = {each: comes_from(joint, each) | any_of(~FR(it) for it in flanks[each].routes) for each in OTHER_SIDE}
    calls = [all_of(~TR(flank.adjacent) for flank in flanks.values())]
    for this, other in OTHER_SIDE.items():
        flank, leaving, overstays = flanks[this], XLR(owners[this]), XTR(owners[this])
        across = flanks[other].adjacent
        improper = any_of(XIR(side(name, near.track)) for near in flank.zone)
        # With a train on both of its neighbours, a drop does not say which of them made it.
        none_behind = all_of(TR(each) for each in crossing.beside.get(flank.adjacent, ()) if each != across)
        passes = TDR(flank.adjacent) & ~TR(across) & ~XLR(owners[other]) & (expected[other] | none_behind)
        goes_away = _occupied(flank.zone) & ~improper & ~_comes_nearer(flank, across) & ~expected[this]
        circuit.wire(leaving, (passes | leaving) & goes_away)
        circuit.wire(overstays, leaving, after_ms=crossing.overstay_ms)
        minutes = crossing.overstay_ms // 60_000
        circuit.alarm(f"crossing {name}", f"a train has stood beyond crossing {name} for {minutes} minutes", overstays)
        calls.append((_occupied(flank.zone) | improper) & (~leaving | overstays))
        for route in (each for each in flank.routes if each in crossing.close):
            calls.append((ZR(route) | ~UR(route)) & _approached(crossing, route))
    return any_of(calls)


def _comes_nearer(flank: Flank, across: str) -> Expr:
    """A track drops with no train between it and the road. A zone lists each track after those that lead to it."""
    tracks = list(dict.fromkeys(near.track for near in flank.zone))
    return any_of(TDR(track) & all_of(map(TR, tracks[:place] or [across])) for place, track in enumerate(tracks))


def fit_to_pass(name: str, suspended: Expr) -> Expr:
    return Guard(XCR(name), f"an obstacle is on crossing {name}", ALWAYS) & Guard(
        ~suspended, f"the warning of crossing {name} is suspended", ALWAYS
    )


def closed_in_time(crossing: Crossing, route: str) -> Expr:
    """A signal close before it waits, unless it clears before the train is near enough to start the warning."""
    safe = _protected(crossing, (joint for (joint, _), flank in crossing.flanks.items() if route in flank.routes))
    if route not in crossing.close:
        return safe
    # Points may bring in a train that stands well within the warning distance.
    seen = XNR(side(crossing.name, route)) if _has_points(crossing.close[route] or ()) else ALWAYS
    return safe & _in_time(crossing, HR(route) & seen | ~_approached(crossing, route))


def closed_for_block(crossing: Crossing, signal: str, comes_from: Side) -> Expr:
    """The same for a block signal, at which a train may have stood while the warning was suspended."""
    zones = (crossing.flanks[joint, comes_from].zone for joint in crossing.joints)
    return _protected(crossing, crossing.joints) & _in_time(crossing, HR(signal) | ~any_of(map(_occupied, zones)))


def _protected(crossing: Crossing, joints: Iterable[str]) -> Expr:
    """What every signal needs that leads over it at these joints."""
    name = crossing.name
    suspended = XSR(name) | any_of(XBR(side(name, joint)) for joint in joints)
    return fit_to_pass(name, suspended & ~XDR(name))


def _in_time(crossing: Crossing, otherwise: Expr) -> Expr:
    return Guard(XDR(crossing.name) | otherwise, f"crossing {crossing.name} is not closed yet")


def _approached(crossing: Crossing, route: str) -> Expr:
    behind = crossing.close[route]
    return ALWAYS if behind is None else _occupied(behind)


def _has_points(zone: Iterable[Near]) -> bool:
    return any(near.lies for near in zone)


def _occupied(zone: Iterable[Near]) -> Expr:
    return any_of(~TCR(near.track) & all_of(map(may_lie, near.lies)) for near in zone)
