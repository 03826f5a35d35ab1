"""Inputs. A 0 counts at once; a 1 counts after two samples in a row, or four for a track circuit."""

from collections.abc import Iterable

from interlock.logic.circuit import Circuit, Expr, Guard, Relay, all_of
from interlock.logic.relays import CANCEL, NKEY, NKR, RGPR, RKEY, RKR, SET, TDR, TPR, TR, sample
from interlock.station.model import Station


def wire_inputs(circuit: Circuit, station: Station) -> None:
    def debounce(relay: Relay, samples: int) -> None:
        circuit.wire(relay, circuit.input(sample(relay)), after_ms=(samples - 1) * circuit.cycle_ms)

    for track in station.tracks:
        debounce(TR(track), 4)
        circuit.wire(TDR(track), TPR(track) & ~TR(track))
        circuit.wire(TPR(track), TR(track))
    for points in station.points:
        debounce(NKR(points), 2)
        debounce(RKR(points), 2)
        circuit.input(NKEY(points))
        circuit.input(RKEY(points))
    for signal in station.signals:
        debounce(RGPR(signal), 2)
    for route in station.routes:
        circuit.input(SET(route))
        circuit.input(CANCEL(route))


def at_rest(station: Station) -> list[Relay]:
    """The inputs that are 1 with no train about, the points normal and the signals at stop."""
    return [
        sample(relay) for relay in (*map(TR, station.tracks), *map(NKR, station.points), *map(RGPR, station.signals))
    ]


def clear(tracks: Iterable[str]) -> Expr:
    return all_of(Guard(TR(track), f"track {track} is occupied") for track in tracks)
