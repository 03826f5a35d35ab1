"""Direction agreement: which of two stations may send trains into the section between them.

Each has a latching relay, which keeps its place with no power. The left station has the direction while the two lie
alike, and the right one while they differ. A station can only give the direction away, by turning its own latch, so
no loss or delay of frames lets both have it.
"""

from interlock.logic.circuit import ALWAYS, NEVER, Circuit, Expr, Guard, all_of, any_of
from interlock.logic.relays import (
    BCR,
    BDR,
    DAKR,
    DAWR,
    DBKR,
    DBWR,
    DCR,
    DER,
    DHR,
    DOR,
    DQR,
    FAKR,
    FBKR,
    FCR,
    FIR,
    FOR,
    FQR,
    FR,
    LR,
    MVR,
    NHR,
    SJR,
    TCR,
)
from interlock.logic.rules.bars import lifted
from interlock.station.block_ends import SETTLE_MS, BlockEnd
from interlock.station.model import Station


def wire_block_end(circuit: Circuit, station: Station, end: BlockEnd) -> None:
    """Wired below the routes, so that a route and the direction are never both taken in one cycle."""
    name, key = end.name, lifted(station.bars["key", end.name])
    for relay in (DAKR, DBKR, FAKR, FBKR, FQR, FOR, FIR, FCR, BCR, BDR, NHR):
        circuit.input(relay(name))
    at_a, at_b = DAKR(name) & ~DBKR(name), DBKR(name) & ~DAKR(name)
    far_a, far_b = FAKR(name) & ~FBKR(name), FBKR(name) & ~FAKR(name)
    circuit.wire(DHR(name), at_a & far_a | at_b & far_b if end.outward == "right" else at_a & far_b | at_b & far_a)
    circuit.wire(DER(name), DHR(name) & BDR(name), after_ms=SETTLE_MS)
    circuit.wire(SJR(name), all_of(map(TCR, end.tracks)), after_ms=SETTLE_MS)
    circuit.output(DCR(name), SJR(name) & all_of(map(FR, end.routes)))
    keys_out = key & Guard(FOR(name) & ~FIR(name), "the far station's key is in, or it is not heard", FIR(name))
    gives = DER(name) & FQR(name) & DCR(name) & BCR(name) & keys_out if end.home else NEVER
    circuit.output(DAWR(name), (gives & at_b | DAWR(name)) & ~DAKR(name))
    circuit.output(DBWR(name), (gives & at_a | DBWR(name)) & ~DBKR(name))
    circuit.output(DQR(name), any_of(LR(route) & ~MVR(route) for route in end.routes) & ~DHR(name))
    circuit.wire(
        DOR(name),
        Guard(DHR(name) & ~DAWR(name) & ~DBWR(name), f"the direction beyond {name} is not agreed")
        & Guard(BDR(name), f"the block units beyond {name} have not taken the direction", instead=(~DHR(name), ""))
        & keys_out,
    )
    circuit.alarm(f"block {name}", f"the station beyond {name} is not heard", ~FAKR(name) & ~FBKR(name))


def key_turns(end: BlockEnd) -> Expr:
    """A key goes in only with no train in the section, and no route into it from either end."""
    name = end.name
    empty = SJR(name) & all_of(map(TCR, end.tracks)) & BCR(name)  # SJR is wired below, and tells of the last cycle
    return Guard(empty, "a train is in the section, or a block unit is not heard", ALWAYS) & Guard(
        FCR(name), "the far station has a route or a train into the section, or is not heard", ALWAYS
    )
