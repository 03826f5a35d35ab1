"""What a run reports on, and the states that each subject can be in."""

from collections.abc import Collection, Iterable, Mapping

from channels.vital.architecture import Architecture
from interlock.station.model import Station
from io_sim.driver import ASPECT_SPEEDS

STATES: Mapping[str, tuple[str, ...]] = {
    "system": ("starting", "normal", "degraded", "safe-stop"),
    "channel": ("starting", "running", "joining", "standby", "cut-out"),
    "signal": (*ASPECT_SPEEDS, "proceed"),
    "points": ("normal", "reverse", "moving"),
    "lock": ("free", "locked"),
    "route": ("free", "setting", "locked"),
    "track": ("clear", "occupied"),
    "train": ("waiting", "running", "stopped", "gone"),
}


def subjects(station: Station, architecture: Architecture, trains: Iterable[str]) -> Collection[str]:
    names: Mapping[str, Iterable[str]] = {
        "channel": architecture.channels,
        "signal": station.signals,
        "points": station.points,
        "lock": station.points,
        "route": station.routes,
        "track": station.tracks,
        "train": trains,
    }
    return dict.fromkeys(["system", *(f"{kind} {name}" for kind, each in names.items() for name in each)])


def satisfies(state: str, expected: str) -> bool:
    return state != "stop" if expected == "proceed" else state == expected
