"""The train describer. Each main signal has a window, and so has each berth that ends at a buffer stop."""

from collections.abc import Iterator

from interlock.line.model import Line
from interlock.line.names import split
from interlock.traffic.picture.network import Network
from interlock.traffic.picture.paths import Spot
from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic

EMPTY = "empty"


def all_windows(line: Line) -> list[str]:
    network = Network(line)
    berths = (berth.signal or berth.track for berth in network.berths.values())
    return list(dict.fromkeys([*network.moves_past, *berths, *network.block_signals]))


def windows(traffic: Traffic) -> dict[str, str]:
    """Those that show something: the trains before that signal, from the front, or in brackets one that is to come."""
    shown: dict[str, str] = {}
    runs = [run for runs in traffic.standing_in.values() for run in runs if run.seen and not run.is_leaving]
    numbers = [((run.seen and run.seen.signal) or _window(traffic, run, run.spot), _number(run)) for run in runs]
    for window, number in (*numbers, *((seen.signal, name) for name, seen in traffic.specials.items())):
        if window and number:
            shown[window] = f"{shown[window]} {number}" if window in shown else number
    for run in runs:
        for window in _ahead(traffic, run):
            if window in shown:
                break
            if traffic.panel.states.get(f"mode {split(window)[0]}", "automatic") == "automatic":
                shown[window] = f"({run.name})"
    return shown


def _number(run: Run) -> str:
    """Where it ends, its number is deleted on arrival, or gives way to those of its next workings."""
    if run.arrived_at is None or not run.ends(run.spot.call):
        return run.name
    return " ".join(run.service.onward.trains) if run.service.onward else ""


def _window(traffic: Traffic, run: Run, spot: Spot) -> str:
    berth = traffic.network.berths.get((spot.place, run.service.heading))
    return (berth.signal or berth.track) if berth else ""


def _ahead(traffic: Traffic, run: Run) -> Iterator[str]:
    signals = traffic.signals_ahead(run)
    end = _window(traffic, run, run.bound)
    for signal, beyond in zip(signals, [*signals[1:], *([end] if end and end not in signals else [])], strict=False):
        if signal not in traffic.network.block_signals and signal not in traffic.panel.open:
            return
        yield beyond
