"""A scenario from its YAML file. Every name in it is checked before anything starts."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from channels.vital.architecture import USUAL, Architecture, find_architecture
from interlock.errors import InputError, Place
from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from interlock.readers.yaml_tree import Node, read_yaml
from interlock.station.table import Finding
from scenarios.files.bundled import bundled, find, load_line, names_line
from scenarios.files.first_part import first_part
from scenarios.files.scenario import LAST_CYCLE, Scenario
from scenarios.files.settings import CYCLE_MS, SETTINGS, Settings, checked_cycle, checked_seed, read_settings
from scenarios.files.steps import StepReader, milliseconds
from scenarios.line.files.scenario_file import read_line_scenario, standing_on_line
from scenarios.line.files.trains import read_trains
from scenarios.line.scenario import LineScenario

NOT_TRAFFIC = ("fault", "repair", "reset", "process", "expect")


def load_scenario(
    scenario: str | os.PathLike[str],
    *,
    architecture: str | None = None,
    seed: int | None = None,
    compare: str | None = None,
    until: float | str | None = None,
) -> Scenario | LineScenario:
    """Reads a scenario file, or the bundled scenario of that name. The arguments override the file.

    `until` cuts it short after so many seconds, or on a line at a time of day such as `"7:05"`.
    """
    whole = load_without(scenario, architecture, seed, compare, leave_out=())
    return whole if until is None else first_part(whole, until)


def load_traffic(
    scenario: str | os.PathLike[str], *, architecture: str | None, seed: int | None, compare: str | None = None
) -> Scenario:
    """A scenario without its faults, repairs, resets and expectations, which may name channels that do not exist."""
    return at_a_station(load_without(scenario, architecture, seed, compare, leave_out=NOT_TRAFFIC))


def at_a_station(scenario: Scenario | LineScenario) -> Scenario:
    if isinstance(scenario, LineScenario):
        raise InputError(
            str(scenario.path), "runs on a line, and this works on one station. Give a station's scenario."
        )
    return scenario


def load_without(
    scenario: str | os.PathLike[str],
    architecture: str | None,
    seed: int | None,
    compare: str | None,
    leave_out: Sequence[str],
) -> Scenario | LineScenario:
    """`leave_out` gives the steps that are passed over, each by one of its keys."""
    path = find("scenario", scenario)
    root = read_yaml(path) if path.suffix.lower() not in (".csv", ".tsv", ".xlsx") else None
    if root is None or {"routes", "table", "track"} & root.entries().keys():
        raise InputError(Place(str(path)), "is a station, and a scenario is needed here. Name it in one's 'station'.")
    if "stations" in root.entries():
        raise InputError(Place(str(path)), "is a line, and a scenario is needed here. Name it in one's 'line'.")
    if "line" in root.entries():
        return read_line_scenario(root, path, architecture, seed, compare, leave_out)
    keys = root.keys(
        ["format", "station", "duration", *([] if architecture else ["architecture"])],
        [*SETTINGS, *(["architecture"] if architecture else [])],
    )
    cycle_ms, seed, warm, compare, networks = read_settings(keys, seed, compare)
    if architecture:
        chosen = find_architecture(architecture, "--arch", compare)
    else:
        chosen = find_architecture(keys["architecture"].text(), keys["architecture"].place, compare)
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
        warm=warm,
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
    checked_cycle(cycle_ms)
    chosen, path = find_architecture(architecture, "--arch", compare or "state"), find("station", station)
    standing = standing_on(Program(read_station(path), cycle_ms), path, chosen)
    return replace(standing, seed=checked_seed(seed), warm=not cold, networks=networks)


def standing_station_or_line(
    name: str | os.PathLike[str],
    architecture: str | None,
    compare: str | None = None,
    *,
    cycle_ms: int = CYCLE_MS,
    cold: bool = False,
    seed: int | None = None,
    networks: int = 1,
    timetable: str | None = None,
) -> Scenario | LineScenario:
    """With no `architecture`, a station has the one that its line gives it, or else the usual one."""
    if not names_line(name):
        if timetable is not None:
            raise InputError("--timetable", "is for a line, and this is one station. Give a line, or leave it out.")
        return standing_scenario(
            name, architecture or USUAL, compare, cycle_ms=cycle_ms, cold=cold, seed=seed, networks=networks
        )
    settings = Settings(checked_cycle(cycle_ms), checked_seed(seed), not cold, compare or "state", networks)
    standing = standing_on_line(load_line(name), settings, architecture, (USUAL, "--arch"))
    if timetable is None:
        return standing
    trains, clock_s = read_trains({"timetable": Node(Place("--timetable"), timetable)}, Path(), standing.line)
    findings = (*standing.findings, *(trains.findings if trains else ()))
    return replace(standing, timetable=trains, clock_s=clock_s, mode="automatic", findings=findings)


def standing_on(program: Program, path: Path, architecture: Architecture) -> Scenario:
    station = program.station
    return Scenario(station.name, None, path, program, architecture, LAST_CYCLE, 0, True, (), station.findings)


def _find_station(node: Node, scenario: Path) -> tuple[Path, list[Finding]]:
    name = node.path()
    for path in bundled("station").values():
        if path.name == name and not (scenario.parent / name).exists():
            message = f"there is no {name} beside the scenario, so the bundled station {path.stem} is used."
            return path, [Finding("warning", node.place, message)]
    return find("station", name, scenario.parent, node.place), []
