"""Level crossings. One is open only while its relay is held up, so a failure of any kind makes it warn."""

from collections.abc import Callable, Iterable

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import (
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
    XOR,
    XSR,
    XTR,
    XWR,
    ZR,
    side,
)
from interlock.logic.rules.conditions import may_lie
from interlock.logic.rules.inputs import debounce
from interlock.station.crossings import Crossing, Near
from interlock.station.layout import OTHER_SIDE, Side

IMPROPER_MS = 60_000


def wire_crossing(circuit: Circuit, crossing: Crossing, comes_from: Callable[[Side], Expr] = lambda _: NEVER) -> None:
    """`comes_from` tells that the next train will come from one side, where no route does."""
    name = crossing.name
    for relay in (XCR, XAR, XSR, *([XKR] if crossing.barriers else [])):
        debounce(circuit, relay(name))
    for track, beside in crossing.beside.items():
        owner = side(name, track)
        alone = TDR(track) & all_of(map(TR, beside)) if beside else NEVER
        circuit.wire(XJR(owner), XIR(owner) & TR(track), after_ms=IMPROPER_MS)
        circuit.wire(XIR(owner), alone | XIR(owner) & ~XJR(owner))
    quiet = []
    for joint in crossing.joints:
        debounce(circuit, XBR(side(name, joint)))
        quiet.append(XSR(name) | XBR(side(name, joint)) | ~_wire_line(circuit, crossing, joint, comes_from))
    circuit.output(XOR(name), STARTED & Guard(XAR(name), "it is closed by hand") & all_of(quiet))
    if not crossing.barriers:
        circuit.wire(XWR(name), ~XOR(name), after_ms=crossing.warning_ms)
    circuit.wire(XDR(name), ~XOR(name) & (XKR if crossing.barriers else XWR)(name))
    circuit.alarm(f"crossing {name}", f"an obstacle is on crossing {name}", ~XCR(name))


def _wire_line(circuit: Circuit, crossing: Crossing, joint: str, comes_from: Callable[[Side], Expr]) -> Expr:
    """Returns whether a train on this line calls for the warning."""
    name, flanks = crossing.name, {each: crossing.flanks[joint, each] for each in OTHER_SIDE}
    owners = {each: side(side(name, joint), each) for each in OTHER_SIDE}
    calls = [all_of(~TR(flank.adjacent) for flank in flanks.values())]
    for this, other in OTHER_SIDE.items():
        flank, leaving, overstays = flanks[this], XLR(owners[this]), XTR(owners[this])
        busy = _occupied(flank.zone) | any_of(XIR(side(name, near.track)) for near in flank.zone)
        passes = TDR(flank.adjacent) & ~TR(flanks[other].adjacent) & ~XLR(owners[other])
        expected = comes_from(this) | any_of(~FR(route) for route in flank.routes)
        circuit.wire(leaving, (passes | leaving) & busy & ~expected)
        circuit.wire(overstays, leaving, after_ms=crossing.overstay_ms)
        minutes = crossing.overstay_ms // 60_000
        circuit.alarm(f"crossing {name}", f"a train has stood beyond crossing {name} for {minutes} minutes", overstays)
        calls.append(busy & (~leaving | overstays))
        for route in (each for each in flank.routes if each in crossing.close):
            calls.append((ZR(route) | ~UR(route)) & _approached(crossing, route))
    return any_of(calls)


def protected(crossing: Crossing, joints: Iterable[str]) -> Expr:
    """What every signal needs that leads over it at these joints."""
    name = crossing.name
    suspended = XSR(name) | any_of(XBR(side(name, joint)) for joint in joints)
    return Guard(XCR(name), f"an obstacle is on crossing {name}", ALWAYS) & Guard(
        ~suspended | XDR(name), f"the warning of crossing {name} is suspended", ALWAYS
    )


def closed_in_time(crossing: Crossing, route: str) -> Expr:
    """A signal close before it waits, unless it clears before the train is near enough to start the warning."""
    safe = protected(crossing, (joint for (joint, _), flank in crossing.flanks.items() if route in flank.routes))
    if route not in crossing.close:
        return safe
    in_time = XDR(crossing.name) | HR(route) | ~_approached(crossing, route)
    return safe & Guard(in_time, f"crossing {crossing.name} is not closed yet")


def _approached(crossing: Crossing, route: str) -> Expr:
    behind = crossing.close[route]
    return ALWAYS if behind is None else _occupied(behind)


def _occupied(zone: Iterable[Near]) -> Expr:
    return any_of(~TCR(near.track) & all_of(map(may_lie, near.lies)) for near in zone)
