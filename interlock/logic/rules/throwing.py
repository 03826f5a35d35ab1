"""Driving a point machine. A throw that is not detected in time is taken back, tried once more, and then alarmed."""

from interlock.logic.circuit import Circuit, Expr, any_of
from interlock.logic.relays import (
    CALLED,
    DETECTED,
    DRIVEN,
    NKR,
    NSR,
    NWR,
    RKR,
    RSR,
    RWR,
    WANTED,
    WAR,
    WBR,
    WER,
    WFR,
    WGR,
    WJR,
    WLR,
    WMR,
    WOR,
    WUR,
)
from interlock.station.layout import OTHER_POSITION

THROW_LIMIT_MS = 12_000


def wire_throw(circuit: Circuit, name: str, asked_anew: Expr) -> None:
    sides = OTHER_POSITION.items()
    # Wired above the wish itself, so that it drops for a cycle when that turns round.
    unchanged = any_of(WANTED[way](name) & ~CALLED[other](name) & ~DETECTED[way](name) for way, other in sides)
    circuit.wire(WGR(name), unchanged & WLR(name) & ~asked_anew)
    for way, other in sides:
        asked = (CALLED[way](name) | WANTED[way](name)) & ~CALLED[other](name)
        circuit.wire(WANTED[way](name), asked & WLR(name) & ~DETECTED[way](name))
    going, back, time_up = WGR(name), WBR(name), WJR(name)
    at_origin = any_of(WANTED[way](name) & DETECTED[other](name) for way, other in sides)
    # Points that had no detection to begin with are not driven away from where they may well lie.
    circuit.wire(WOR(name), at_origin | WOR(name) & going)
    circuit.wire(WER(name), back & (at_origin | ~WOR(name)))
    spent = WFR(name) & ~back
    circuit.wire(time_up, going & ~time_up & ~WER(name) & ~spent, after_ms=THROW_LIMIT_MS - circuit.cycle_ms)
    circuit.wire(WFR(name), going & (WFR(name) | time_up & ~back & WAR(name)))
    circuit.wire(WAR(name), going & (WAR(name) | time_up))
    circuit.wire(back, going & (time_up & ~back | back & ~time_up & ~WER(name)))
    for way, other in sides:
        forward = WANTED[way](name) & ~back & ~WFR(name)
        circuit.output(DRIVEN[way](name), forward | WANTED[other](name) & back & WOR(name) & ~DETECTED[way](name))
    detected = NKR(name) | RKR(name)
    # Points that are locked in mid-throw are not driven back, but a stall must not go unreported.
    circuit.wire(WUR(name), WMR(name) & ~NSR(name) & ~RSR(name), after_ms=THROW_LIMIT_MS)
    circuit.wire(WMR(name), NWR(name) | RWR(name) | WMR(name) & ~detected & ~WUR(name))
    circuit.alarm(f"points {name}", f"points {name} were not detected in 12 s, so the throw is taken back", WAR(name))
    circuit.alarm(f"points {name}", f"points {name} have failed in both tries", WFR(name))
    circuit.alarm(
        f"points {name}", f"points {name} have lost detection", ~detected & ~WMR(name) & ~NSR(name) & ~RSR(name)
    )
