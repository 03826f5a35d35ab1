"""Inputs. A 0 counts at once; a 1 counts after two samples in a row, or four for a track circuit."""

from collections.abc import Iterator

from interlock.logic.circuit import ALWAYS, Circuit, Relay
from interlock.logic.relays import (
    CANCEL,
    FLEET,
    KEEP,
    LAMP,
    LIFT,
    LKR,
    MAINTAIN,
    NKR,
    OPR,
    RGPR,
    RKR,
    STARTED,
    TDR,
    TPR,
    TR,
    TUR,
    sample,
    side,
)
from interlock.station.lamps import lamps_of
from interlock.station.model import Station

TRACK_SAMPLES = 4


def wire_inputs(circuit: Circuit, station: Station) -> None:
    def debounce(relay: Relay, samples: int = 2) -> None:
        circuit.wire(relay, circuit.input(sample(relay)), after_ms=(samples - 1) * circuit.cycle_ms)

    circuit.wire(STARTED, ALWAYS, after_ms=TRACK_SAMPLES * circuit.cycle_ms)
    for button in (FLEET, MAINTAIN, LIFT):
        circuit.input(button)
    for track in station.tracks:
        now, before = TR(track), TPR(track)
        debounce(now, TRACK_SAMPLES)
        circuit.wire(TDR(track), before & ~now)
        circuit.wire(TUR(track), ~before & now)
        circuit.wire(before, now)
    for points in station.points:
        debounce(NKR(points))
        debounce(RKR(points))
    for signal in station.signals:
        debounce(RGPR(signal))
        for lamp in lamps_of(station, signal):
            debounce(LAMP[lamp](signal))
            circuit.alarm(f"signal {signal}", f"signal {signal} has lost its {lamp} lamp", ~LAMP[lamp](signal))
    for name in station.inputs:
        debounce(Relay(name))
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
