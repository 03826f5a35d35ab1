"""Two stations' equations as one circuit, joined by their latches and by a loop that may lose or delay any frame.

Only the latches travel in this model. Every other input of either station may take any value in any cycle.
"""

from collections.abc import Iterator, Mapping

from interlock.line.model import Section, Stop
from interlock.line.names import qualified
from interlock.logic.circuit import ALWAYS, All, Any, Circuit, Equation, Expr, Guard, Not, Relay, any_of
from interlock.logic.relays import DAKR, DAWR, DBKR, DBWR, FAKR, FBKR, HR
from interlock.proof.line.ends import direction_is, routes_out
from interlock.proof.properties import Case, Property
from interlock.proof.watchers import rises
from interlock.station.layout import OTHER_SIDE, Side

_LOOP = "\nloop"  # no name of a station's has a line break


def joined_circuit(section: Section, circuits: Mapping[Side, Circuit]) -> Circuit:
    """Its relays have the line's names. A relay with no equation is a free choice, made afresh in each cycle."""
    joined, begun = Circuit(circuits["left"].cycle_ms), Relay(f"{_LOOP}.begun")
    for end, far in OTHER_SIDE.items():
        own, other = _end(section, end), _end(section, far)
        at_b, sent, held, starts_at_b, moves, touches, sends, delivers, heard = (
            Relay(f"{_LOOP}.{end}.{each}")
            for each in ("at B", "sent", "held", "starts at B", "moves", "touches", "sends", "delivers", "heard")
        )
        to_a, to_b = DAWR(own) & ~DBWR(own) & moves, DBWR(own) & ~DAWR(own) & moves
        joined.wire(at_b, _either(begun, at_b & ~to_a | to_b, starts_at_b))
        joined.wire(DAKR(own), ~at_b & touches)
        joined.wire(DBKR(own), at_b & touches)
        # A frame may be held for any time, or be lost. But none is taken after a later one.
        joined.wire(sent, _either(sends | ~begun, at_b, sent))
        joined.wire(held, _either(delivers | ~begun, sent, held))
        joined.wire(FAKR(other), ~held & heard)
        joined.wire(FBKR(other), held & heard)
    joined.wire(begun, ALWAYS)
    for end, circuit in circuits.items():
        station, powered = section.stations[end], Relay(f"{_LOOP}.{end}.powered")
        joined.equations += [
            Equation(qualified(station, relay), _at(station, expr) & powered, delay)
            for relay, expr, delay in circuit.equations
        ]
    return joined


def agreement_properties(section: Section, stops: Mapping[Side, Stop], cycle_ms: int) -> Iterator[Property]:
    ends = {end: _end(section, end) for end in OTHER_SIDE}
    left, right = ((DAKR(each), DBKR(each)) for each in ends.values())
    watch, subject, owners = Circuit(cycle_ms), f"section {section.name}", (*ends.values(), _LOOP)
    signals = {
        end: {
            qualified(stop.name, route): qualified(stop.name, stop.station.routes[route].signal)
            for route in routes_out(stop, section.entries[end])
        }
        for end, stop in stops.items()
    }
    cases = [
        Case(
            f"routes {route} and {other} both show proceed into section {section.name}",
            HR(route) & HR(other),
            [(f"signal {signal}", "stop")],
        )
        for route, signal in signals["left"].items()
        for other in signals["right"]
    ]
    for end, name in ends.items():
        against = direction_is(end, left, right)  # towards this end
        for route, signal in signals[end].items():
            words = f"route {route} shows proceed while the far station has the direction"
            cases.append(Case(words, HR(route) & against, [(f"signal {signal}", "stop")]))
        for drive in (DAWR(name), DBWR(name)):
            words = f"end {name} turns its latch while the far station has the direction, and so takes that"
            cases.append(Case(words, rises(watch, drive) & against, [(f"output {drive.name}", "0")]))
    cases = [each._replace(owners=owners) for each in cases]
    yield Property("agreement", subject, "is never open to both stations at once", cases, watch.equations)
    for way in section.headings:
        sender = OTHER_SIDE[way]
        words, expect = (
            f"station {stops[sender].name} can never send a train",
            f"signal {next(iter(signals[sender].values()))}",
        )
        case = Case(f"{words} into section {section.name}", any_of(map(HR, signals[sender])), [(expect, "proceed")])
        yield Property(
            "clears",
            subject,
            f"can take a train from {stops[sender].name}",
            [case._replace(owners=owners, heading=way)],
        )


def _end(section: Section, end: Side) -> str:
    return qualified(section.stations[end], section.entries[end])


def _either(choice: Expr, one: Expr, other: Expr) -> Expr:
    return choice & one | ~choice & other


def _at(station: str, expr: Expr) -> Expr:
    if isinstance(expr, Relay):
        return Relay(qualified(station, expr.name))
    if isinstance(expr, Guard):
        return _at(station, expr.term)
    if isinstance(expr, Not):
        return Not(_at(station, expr.term))
    assert isinstance(expr, All | Any)
    return type(expr)(tuple(_at(station, term) for term in expr.terms))
