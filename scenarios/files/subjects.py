"""What a run reports on, and the states that each subject can be in."""

from collections.abc import Collection, Iterable

from channels.vital.architecture import Architecture
from interlock.logic.program import Program
from interlock.station.aspects import ASPECTS
from interlock.station.bars import BAR_KINDS
from interlock.station.model import Station

DARK = "dark"
MASTERS = ("I", "II", "none")
TRAIN_STATES = ("waiting", "running", "stopped", "gone")
ATS_STATES = ("quiet", "warning", "braking", "cut-out")
CROSSING_STATES = ("open", "warning", "closed")


def subjects(program: Program, architecture: Architecture, trains: Collection[str]) -> dict[str, tuple[str, ...]]:
    station = program.station
    kinds: list[tuple[str, Iterable[str], tuple[str, ...]]] = [
        ("channel", architecture.channels, ("starting", "running", "joining", "standby", "cut-out")),
        ("signal", [*station.signals, *station.repeaters], (*ASPECTS, "proceed")),
        ("points", station.points, ("normal", "reverse", "moving")),
        ("lock", station.points, ("free", "locked")),
        ("route", station.routes, ("free", "setting", "locked")),
        ("track", station.tracks, ("clear", "occupied")),
        ("train", trains, TRAIN_STATES),
        ("ats", trains, ATS_STATES),
        ("crossing", station.crossings, CROSSING_STATES),
        ("input", station.inputs, ("on", "off")),
        ("output", program.circuit.outputs, ("0", "1")),
        ("relay", program.map.bits, ("0", "1")),
    ]
    return {
        "system": ("starting", "normal", "degraded", "safe-stop"),
        **({"master": MASTERS} if architecture.dual else {}),
        **{f"{kind} {name}": states for kind, names, states in kinds for name in names},
        **{f"lever {name}": tuple(lever.sides) for name, lever in station.levers.items()},
        **{f"indicator {signal}": (DARK, *texts) for signal, texts in indicators(station).items()},
        **{bar.subject: BAR_KINDS[bar.kind][1:] for bar in station.bars.values()},
    }


def indicators(station: Station) -> dict[str, list[str]]:
    """The signals that have a route indicator, and what each can show."""
    texts = {signal: [each.indicator for each in its if each.indicator] for signal, its in station.routes_from.items()}
    return {signal: its for signal, its in texts.items() if its}


def satisfies(state: str, expected: str) -> bool:
    return state != "stop" if expected == "proceed" else state == expected
