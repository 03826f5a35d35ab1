"""A scenario from its YAML file. Every name in it is checked before anything starts."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from channels.vital.architecture import COMPARISONS, Architecture, find_architecture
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
LAST_CYCLE = 2**31 - 2  # that a frame can number


def load_scenario(
    scenario: str | os.PathLike[str],
    *,
    architecture: str | None = None,
    seed: int | None = None,
    compare: str | None = None,
) -> Scenario:
    """Reads a scenario file, or the bundled scenario of that name. The arguments override the file."""
    return _load(scenario, architecture, seed, compare, leave_out=())


def load_traffic(
    scenario: str | os.PathLike[str], *, architecture: str | None, seed: int | None, compare: str | None = None
) -> Scenario:
    """A scenario without its faults, repairs, resets and expectations, which may name channels that do not exist."""
    return _load(scenario, architecture, seed, compare, leave_out=("fault", "repair", "reset", "expect"))


def _load(
    scenario: str | os.PathLike[str],
    architecture: str | None,
    seed: int | None,
    compare: str | None,
    leave_out: Sequence[str],
) -> Scenario:
    path = find("scenario", scenario)
    root = read_yaml(path) if path.suffix.lower() not in (".csv", ".tsv", ".xlsx") else None
    if root is None or {"routes", "table", "track"} & root.entries().keys():
        raise InputError(Place(str(path)), "is a station, and a scenario is needed here. Name it in one's 'station'.")
    keys = root.keys(
        ["format", "station", "duration", *([] if architecture else ["architecture"])],
        ["steps", "cycle_ms", "seed", "start", "compare", "networks", *(["architecture"] if architecture else [])],
    )
    compare = compare or (keys["compare"].choice("way to compare", COMPARISONS) if "compare" in keys else "state")
    if architecture:
        chosen = find_architecture(architecture, "--arch", compare)
    else:
        chosen = find_architecture(keys["architecture"].text(), keys["architecture"].place, compare)
    networks = keys["networks"].whole(1, 2) if "networks" in keys else 1
    seed = _checked(keys["seed"].whole(0, MAX_SEED) if seed is None and "seed" in keys else seed)
    cycle_ms = keys["cycle_ms"].whole(*CYCLE_RANGE_MS) if "cycle_ms" in keys else CYCLE_MS
    station_path, findings = _find_station(keys["station"], path)
    program = Program(read_station(station_path), cycle_ms)
    duration_ms = milliseconds(keys["duration"])
    nodes = (
        [each for each in keys["steps"].items() if each.entries().keys().isdisjoint(leave_out)]
        if "steps" in keys
        else []
    )
    steps = StepReader(program, chosen, duration_ms, seed, networks).read(nodes)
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
        networks=networks,
    )


def standing_scenario(
    station: str | os.PathLike[str],
    architecture: str,
    compare: str | None = None,
    *,
    cycle_ms: int = CYCLE_MS,
    cold: bool = False,
    seed: int | None = None,
    networks: int = 1,
) -> Scenario:
    """A station with no steps and no end."""
    if not CYCLE_RANGE_MS[0] <= cycle_ms <= CYCLE_RANGE_MS[1]:
        raise InputError("--cycle-ms", "{} is out of range. Give from {} to {}.".format(cycle_ms, *CYCLE_RANGE_MS))
    chosen, path = find_architecture(architecture, "--arch", compare or "state"), find("station", station)
    standing = standing_on(Program(read_station(path), cycle_ms), path, chosen)
    return replace(standing, seed=_checked(seed), warm=not cold, networks=networks)


def standing_on(program: Program, path: Path, architecture: Architecture) -> Scenario:
    station = program.station
    return Scenario(station.name, None, path, program, architecture, LAST_CYCLE, 0, True, (), station.findings)


def _checked(seed: int | None) -> int:
    if seed is not None and not 0 <= seed <= MAX_SEED:
        raise InputError("--seed", f"{seed} is out of range. Give a whole number from 0 to {MAX_SEED:,}.")
    return seed or 0


def _find_station(node: Node, scenario: Path) -> tuple[Path, list[Finding]]:
    name = node.path()
    for path in bundled("station").values():
        if path.name == name and not (scenario.parent / name).exists():
            message = f"there is no {name} beside the scenario, so the bundled station {path.stem} is used."
            return path, [Finding("warning", node.place, message)]
    return find("station", name, scenario.parent, node.place), []
