"""All that a user can name: bundled stations, lines and scenarios, architectures and faults."""

from pathlib import Path

from channels.vital.architecture import ALIASES, ARCHITECTURES
from interlock.readers.station_file import read_station
from scenarios.faults.catalogue import CATALOGUE, FaultKind
from scenarios.files.bundled import bundled
from scenarios.line.catalogue import BLOCK_FAULTS, CONTROL_FAULTS


def catalogue() -> dict[str, dict[str, str]]:
    """For each kind of thing, a line about each by its name."""
    return {
        "stations": {name: _about(path) for name, path in bundled("station").items()},
        "lines": {name: _about(path) for name, path in bundled("line").items()},
        "scenarios": {name: _about(path) for name, path in bundled("scenario").items()},
        "architectures": {name: each.summary for name, each in ARCHITECTURES.items()}
        | {alias: f"Another name for {name}." for alias, name in ALIASES.items()},
        "faults": {name: _about_fault(kind) for name, kind in CATALOGUE.items()},
        "line_faults": {name: _about_fault(kind) for name, kind in (BLOCK_FAULTS | CONTROL_FAULTS).items()}
        | {"obstacle": "Crossing fault, and a step of its own: 'obstacle: X, to: on'. Signals over it go to stop."},
    }


def _about(path: Path) -> str:
    if path.suffix == ".csv":
        return f"A table alone, with {len(read_station(path).routes)} routes."
    first, *rest = path.read_text(encoding="utf-8").splitlines()
    words = first.lstrip("# ")
    while not words.endswith(".") and rest[0].startswith("# "):
        words += rest.pop(0).removeprefix("#")
    return words


def _about_fault(kind: FaultKind) -> str:
    required, optional = (", ".join(f"'{key}'" for key in keys) for keys in (kind.required, (*kind.optional, "for")))
    keys = f"Keys: {required}; optional: {optional}." if required else f"Optional keys: {optional}."
    return f"{kind.group.capitalize()} fault. {kind.summary} {keys}"
