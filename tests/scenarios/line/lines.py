"""Two passing loops and the section between them.

    A/west -- A (4,740 m) -- 1R> 1T -- 2R> 2T -- 3R> 3T -- B (4,740 m) -- B/east

A train at 72 km/h covers 20 m in a second. One that enters A at 0 s and is not checked has its head at A's home signal
at 100 s, at its starting signal at 128.5 s, at 1R at 237 s, at 2R at 297 s, at 3R at 357 s and at B's home at 517 s.
"""

import tempfile
from functools import cache
from pathlib import Path
from textwrap import dedent
from unittest.mock import patch

from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from scenarios import load_scenario, run_virtual
from tests.helpers import upheld

THROUGH_A = ["at: 0, set: A/1RA", "at: 0, set: A/4R"]
TRAIN = "at: 0, train: T1, enter: A/west, speed: 72, length: 100"

_read = cache(read_station)
_PROGRAMS = {}


def pair(section="", stations=("loop", "loop"), more=""):
    keys = ", ".join(filter(None, ["from: A, to: B, metres: 3600, blocks: 3", section]))
    return f"format: 1\nstations: {{A: {stations[0]}, B: {stations[1]}}}\nsections: [{{{keys}}}]\n{more}\n"


def _program(station, cycle_ms):
    key = station.name, station.rows, tuple(station.ends.values()), cycle_ms
    return _PROGRAMS.get(repr(key)) or _PROGRAMS.setdefault(repr(key), Program(station, cycle_ms))


def load(steps, line=None, timetable=None, **keys):
    """`steps` has a step on each line, without braces. `line` is a bundled name, or a file's text."""
    keys = {"format": 1, "line": line or pair(), "architecture": "1oo1", "cycle_ms": 500, "mode": "local", **keys}
    lines = steps.splitlines() if isinstance(steps, str) else steps
    with (
        tempfile.TemporaryDirectory() as name,
        patch("interlock.readers.lines.line_file.read_station", _read),
        patch("scenarios.line.files.scenario_file.Program", _program),
    ):
        folder = Path(name)
        if "\n" in keys["line"]:
            (folder / "line.yaml").write_text(dedent(keys["line"]), encoding="utf-8")
            keys["line"] = "line.yaml"
        if timetable:
            (folder / "times.csv").write_text(dedent(timetable).strip(), encoding="utf-8")
            keys["timetable"] = "times.csv"
        text = [f"{key}: {value}" for key, value in keys.items()] + ["steps:"]
        text += [f"  - {{{each.strip()}}}" for each in lines if each.strip() and not each.strip().startswith("#")]
        (folder / "scenario.yaml").write_text("\n".join(text) + "\n", encoding="utf-8")
        return load_scenario(folder / "scenario.yaml")


def play(steps, **keys):
    return run_virtual(load(steps, **keys))


def holds(steps, **keys):
    return upheld(play(steps, **keys))


def first(result, subject, *states, after=0):
    """When a subject first came into one of these states."""
    return next(each.t for each in result.events if each.subject == subject and each.state in states and each.t > after)
