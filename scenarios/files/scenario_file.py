"""A scenario from its YAML file. Every name in it is checked before anything starts."""

import os
from pathlib import Path

from channels.vital.architecture import find_architecture
from interlock.errors import InputError, Place
from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from interlock.readers.yaml_tree import Node, read_yaml
from interlock.station.table import Finding
from scenarios.files.bundled import bundled, find
from scenarios.files.scenario import Scenario
from scenarios.files.steps import StepReader, milliseconds

CYCLE_MS = 100
CYCLE_RANGE_MS = (10, 1000)
MAX_SEED = 2**63 - 1


def load_scenario(
    scenario: str | os.PathLike[str], *, architecture: str | None = None, seed: int | None = None
) -> Scenario:
    """Reads a scenario file, or the bundled scenario of that name. The arguments override the file."""
    path = find("scenario", scenario)
    root = read_yaml(path) if path.suffix.lower() not in (".csv", ".tsv", ".xlsx") else None
    if root is None or {"routes", "table", "track"} & root.entries().keys():
        raise InputError(Place(str(path)), "is a station, and a scenario is needed here. Name it in one's 'station'.")
    keys = root.keys(
        ["format", "station", "duration", *([] if architecture else ["architecture"])],
        ["steps", "cycle_ms", "seed", "start", "compare", *(["architecture"] if architecture else [])],
    )
    if architecture:
        chosen = find_architecture(architecture, "--arch")
    else:
        chosen = find_architecture(keys["architecture"].text(), keys["architecture"].place)
    if "compare" in keys:
        keys["compare"].choice("way to compare", ["state"])
    if seed is None:
        seed = keys["seed"].whole(0, MAX_SEED) if "seed" in keys else 0
    elif not 0 <= seed <= MAX_SEED:
        raise InputError("--seed", f"{seed} is out of range. Give a whole number from 0 to {MAX_SEED:,}.")
    cycle_ms = keys["cycle_ms"].whole(*CYCLE_RANGE_MS) if "cycle_ms" in keys else CYCLE_MS
    station_path, findings = _find_station(keys["station"], path)
    program = Program(read_station(station_path), cycle_ms)
    duration_ms = milliseconds(keys["duration"])
    steps = StepReader(program, chosen, duration_ms).read(keys["steps"].items() if "steps" in keys else [])
    return Scenario(
        name=path.stem,
        path=path,
        station_path=station_path,
        program=program,
        architecture=chosen,
        last_cycle=max([duration_ms // cycle_ms, *(step.cycle for step in steps[-1:])]),
        seed=seed,
        warm="start" not in keys or keys["start"].choice("start", ["warm", "cold"]) == "warm",
        steps=steps,
        findings=(*findings, *program.station.findings),
    )


def _find_station(node: Node, scenario: Path) -> tuple[Path, list[Finding]]:
    name = node.path()
    for path in bundled("station").values():
        if path.name == name and not (scenario.parent / name).exists():
            message = f"there is no {name} beside the scenario, so the bundled station {path.stem} is used."
            return path, [Finding("warning", node.place, message)]
    return find("station", name, scenario.parent, node.place), []
