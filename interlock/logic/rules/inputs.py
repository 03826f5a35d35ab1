"""Inputs. A 0 counts at once; a 1 counts after two samples in a row, or four for a track circuit."""

from collections.abc import Iterable, Iterator

from interlock.logic.circuit import ALWAYS, Circuit, Relay
from interlock.logic.relays import (
    BCR,
    BDR,
    CANCEL,
    DAKR,
    DBKR,
    FAKR,
    FBKR,
    FCR,
    FLEET,
    FOR,
    KEEP,
    LAMP,
    LIFT,
    LKR,
    MAINTAIN,
    NHR,
    NKR,
    OPR,
    RGPR,
    RKR,
    STARTED,
    TDR,
    TPR,
    TR,
    TUR,
    XAR,
    XCR,
    sample,
    side,
)
from interlock.station.lamps import lamps_of
from interlock.station.model import Station

TRACK_SAMPLES = 4


def debounce(circuit: Circuit, relay: Relay, samples: int = 2) -> None:
    circuit.wire(relay, circuit.input(sample(relay)), after_ms=(samples - 1) * circuit.cycle_ms)


def wire_track_input(circuit: Circuit, track: str) -> None:
    now, before = TR(track), TPR(track)
    debounce(circuit, now, TRACK_SAMPLES)
    circuit.wire(TDR(track), before & ~now)
    circuit.wire(TUR(track), ~before & now)
    circuit.wire(before, now)


def wire_lamps(circuit: Circuit, signal: str, lamps: Iterable[str]) -> None:
    for lamp in lamps:
        debounce(circuit, LAMP[lamp](signal))
        circuit.alarm(f"signal {signal}", f"signal {signal} has lost its {lamp} lamp", ~LAMP[lamp](signal))


def wire_inputs(circuit: Circuit, station: Station) -> None:
    circuit.wire(STARTED, ALWAYS, after_ms=TRACK_SAMPLES * circuit.cycle_ms)
    for button in (FLEET, MAINTAIN, LIFT):
        circuit.input(button)
    for track in station.tracks:
        wire_track_input(circuit, track)
    for points in station.points:
        debounce(circuit, NKR(points))
        debounce(circuit, RKR(points))
    for signal in station.signals:
        debounce(circuit, RGPR(signal))
        wire_lamps(circuit, signal, lamps_of(station, signal))
    for name in station.inputs:
        debounce(circuit, Relay(name))
    # A back contact, so that a broken input cancels and never swallows a cancel.
    for route in station.routes:
        circuit.wire(CANCEL(route), ~circuit.input(KEEP(route)))


def at_rest(station: Station) -> Iterator[Relay]:
    """The inputs that are 1 with no train about, nothing barred, the points normal and the signals at stop."""
    lamps = [LAMP[lamp](signal) for signal in station.signals for lamp in lamps_of(station, signal)]
    contacts = (*map(TR, station.tracks), *map(NKR, station.points), *map(RGPR, station.signals), *lamps)
    yield from map(sample, (*contacts, *map(Relay, station.inputs)))
    yield from map(KEEP, station.routes)
    yield from (OPR(bar.owner) for bar in station.bars.values())
    yield from (LKR(side(name, next(iter(lever.sides)))) for name, lever in station.levers.items())
    yield from (sample(relay(name)) for name in station.crossings for relay in (XCR, XAR))
    for name, end in station.ends.items():
        # The left station's latch starts at A. So does the right one's, if the direction is to the right.
        rightward = end.first == (end.outward == "right")
        own = DAKR if end.outward == "right" or rightward else DBKR
        far = FAKR if end.outward == "left" or rightward else FBKR
        yield from (relay(name) for relay in (own, far, FOR, FCR, BCR, *((BDR, NHR) if end.first else ())))
