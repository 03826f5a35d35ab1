"""Scenarios written inline, and ways to read their results."""

import subprocess
import tempfile
from pathlib import Path
from textwrap import dedent
from unittest.mock import patch

import pytest
from typer.testing import CliRunner

from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from interlock_ui.cli.main import app
from scenarios import load_scenario, run_virtual
from scenarios.live.launch.processes import interlock_command

SAMPLES = Path(__file__).parent / "samples"


def write(folder, steps, *, station="loop", architecture="1oo1", duration=10, **keys):
    """`steps` has a step on each line, without braces. `station` is a bundled name, or a file's text."""
    if "\n" in station:
        name = "station.yaml" if "format:" in station else "station.csv"
        (Path(folder) / name).write_text(dedent(station), encoding="utf-8")
        station = name
    lines = steps.splitlines() if isinstance(steps, str) else steps
    keys = {"format": 1, "station": station, "architecture": architecture, "duration": duration, **keys}
    text = [f"{key}: {value}" for key, value in keys.items()] + ["steps:"]
    text += [f"  - {{{line.strip()}}}" for line in lines if line.strip() and not line.strip().startswith("#")]
    path = Path(folder) / "scenario.yaml"
    path.write_text("\n".join(text) + "\n", encoding="utf-8")
    return path


_STATIONS, _PROGRAMS = {}, {}


def load(steps, **keys):
    """Stations and programs never change, so each is made only once. Most of a short test went into that."""
    text = keys.get("station", "loop")

    def station_once(path):
        return _STATIONS.get(text) or _STATIONS.setdefault(text, read_station(path))

    def program_once(station, cycle_ms):
        return _PROGRAMS.get((text, cycle_ms)) or _PROGRAMS.setdefault((text, cycle_ms), Program(station, cycle_ms))

    with (
        tempfile.TemporaryDirectory() as folder,
        patch.multiple("scenarios.files.scenario_file", read_station=station_once, Program=program_once),
    ):
        return load_scenario(write(folder, steps, **keys))


def play(steps, **keys):
    return run_virtual(load(steps, **keys))


def holds(steps, **keys):
    return upheld(play(steps, **keys))


def upheld(result):
    """Its expectations must all have held, with no hazard."""
    assert result.checks, "the scenario expects nothing"
    assert result.failures == []
    assert result.hazards == []
    return result


def long(*values):
    """One case of a test that is left to `make test-long`."""
    return pytest.param(*values, marks=pytest.mark.long)


def history(result, subject):
    return [(event.t, event.state) for event in result.events if event.subject == subject]


def states(result, subject):
    return [state for _, state in history(result, subject)]


def notices(result, kind):
    return [notice.message for notice in result.notices if notice.kind == kind]


def interlock(*arguments, **options):
    command = [*interlock_command(), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=240, check=False, **options)


def invoke(*arguments):
    """The command in this process, which is quicker. An `InputError` is raised, and not printed."""
    return CliRunner().invoke(app, [*map(str, arguments)], catch_exceptions=False)
