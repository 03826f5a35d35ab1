"""A block unit: its signals work by themselves, from its own tracks and from what the loop tells it."""

from interlock.line.model import BlockSignal, Unit
from interlock.logic.circuit import ALWAYS, Circuit, Expr, Guard, all_of
from interlock.logic.relays import (
    AXLE,
    AXR,
    BOR,
    BSR,
    DIR,
    DR,
    FAKR,
    FBKR,
    FIR,
    FOR,
    GR,
    HR,
    LAMP,
    NAR,
    NHR,
    SJR,
    STARTED,
    TCR,
    TR,
    UNR,
    XCR,
    XSR,
    sample,
    side,
)
from interlock.logic.rules.crossings import closed_for_block, fit_to_pass, wire_crossing
from interlock.logic.rules.inputs import TRACK_SAMPLES, debounce, wire_lamps, wire_track_input
from interlock.logic.rules.tracking import PROPER_MS
from interlock.station.block_ends import SETTLE_MS
from interlock.station.layout import OTHER_SIDE

LAMPS = ("red", "yellow", "green")


def wire_unit(unit: Unit, cycle_ms: int) -> Circuit:
    circuit, name = Circuit(cycle_ms), unit.name
    circuit.wire(STARTED, ALWAYS, after_ms=TRACK_SAMPLES * cycle_ms)
    for track in unit.read_tracks:
        wire_track_input(circuit, track)
        circuit.wire(TCR(track), TR(track), after_ms=PROPER_MS)
    debounce(circuit, AXLE(name))
    circuit.wire(AXR(name), circuit.input(sample(AXR(name))), after_ms=PROPER_MS)
    circuit.output(BOR(name), AXLE(name) & AXR(name) | ~AXLE(name) & all_of(map(TCR, unit.tracks)))
    _wire_direction(circuit, name)
    for crossing in unit.crossings:
        wire_crossing(circuit, crossing, lambda _, end: DIR(side(name, OTHER_SIDE[end])))
    for road in unit.roads_beyond:
        debounce(circuit, XCR(road))
        debounce(circuit, XSR(road))
    for signal in unit.signals:
        _wire_signal(circuit, unit, signal)
    circuit.output(BSR(name), all_of(SJR(signal.name) for signal in unit.signals))
    return circuit


def _wire_direction(circuit: Circuit, name: str) -> None:
    """Each station's latch comes as two contacts, which are both down when its frames are missing."""
    lies: dict[str, tuple[Expr, Expr]] = {}
    for end in OTHER_SIDE:
        at_a, at_b, *_ = (circuit.input(relay(side(name, end))) for relay in (FAKR, FBKR, FOR, FIR))
        lies[end] = at_a & ~at_b, at_b & ~at_a
    (left_a, left_b), (right_a, right_b) = lies["left"], lies["right"]
    circuit.output(DIR(side(name, "right")), left_a & right_a | left_b & right_b)
    circuit.output(DIR(side(name, "left")), left_a & right_b | left_b & right_a)


def _wire_signal(circuit: Circuit, unit: Unit, signal: BlockSignal) -> None:
    name, ends = signal.name, [side(unit.name, end) for end in OTHER_SIDE]
    wire_lamps(circuit, name, LAMPS)
    clear = Guard(BOR(unit.name), "its block is occupied") & all_of(
        Guard(TCR(track), f"track {track} is occupied") for track in signal.beyond
    )
    # News of the next signal may date from before the last train passed that.
    circuit.wire(SJR(name), clear, after_ms=SETTLE_MS)
    circuit.wire(GR(name), circuit.input(NHR(name)) & SJR(name) & LAMP["green"](name))
    heard = all_of(FAKR(end) | FBKR(end) for end in ends)
    circuit.output(
        HR(name),
        Guard(DIR(side(unit.name, signal.facing)), "the direction is against it", None, (~heard, "frames are missing"))
        & Guard(all_of(FOR(end) & ~FIR(end) for end in ends), "a key is in", instead=(~heard, ""))
        & clear
        & all_of(closed_for_block(each, name, OTHER_SIDE[signal.facing]) for each in unit.crossings)
        & all_of(fit_to_pass(road, XSR(road)) for road in signal.roads)
        & Guard(LAMP["yellow"](name) | GR(name), "its yellow lamp is out"),
    )
    circuit.output(DR(name), HR(name) & GR(name))
    circuit.output(UNR(name), circuit.input(NAR(name)))
