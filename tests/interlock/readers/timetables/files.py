"""Timetables written inline, and the lines that they are read against."""

import tempfile
from functools import cache
from pathlib import Path
from textwrap import dedent

import pytest

from interlock import InputError
from interlock.readers.lines.timetable_file import read_timetable
from interlock.traffic.timetable import clock
from scenarios.files.bundled import load_line

HEADER = "train,class,station,arrive,depart,track,next,length,speed,days\n"

# Port is a terminus with a long platform in two track circuits and a short one. At Mid, DT can be used only rightwards,
# and the bay YT is open only to the left.
#
#   |-- PA PB --.                 ,-- YT --|
#   |--- QT ----+---- ... -------+--- MT ----+--- ... Far (a loop)
#                                 `-- DT ---'
_FILES = {
    "port.yaml": """
        format: 1
        track: [[x, p, PA, 200], [p, a, PB, 200], [y, b, QT, 150], [a, 1.N, 1T, 50], [b, 1.R, 1T, 50], [1, c, 1T, 50],
                [c, east, ET, 900]]
        entries: [east]
        points: {1: {detector: 1T}}
        signals:
          2R: {kind: starting, at: a, facing: right}
          3R: {kind: starting, at: b, facing: right}
          4L: {kind: home, at: c, facing: left}
          5L: {kind: call-on, at: c, facing: left}
        """,
    "mid.yaml": """
        format: 1
        track: [[west, a, WT, 900], [a, 1, 1T, 50], [1.R, y, 1T, 50], [y, z, YT, 300], [1.N, 2, 1T, 20],
                [2.R, b, 1T, 50], [2.N, c, 1T, 50], [b, d, MT, 400], [c, e, DT, 400], [d, 3.R, 3T, 50],
                [e, 3.N, 3T, 50], [3, f, 3T, 50], [f, east, ET, 900]]
        entries: [west, east]
        points: {1: {detector: 1T}, 2: {detector: 1T}, 3: {detector: 3T}}
        signals:
          1R: {kind: home, at: a, facing: right}
          2L: {kind: starting, at: y, facing: left}
          3L: {kind: starting, at: b, facing: left}
          4R: {kind: starting, at: d, facing: right}
          5R: {kind: starting, at: e, facing: right}
          6L: {kind: home, at: f, facing: left}
        """,
    "branch.yaml": """
        format: 1
        stations: {Port: port.yaml, Mid: mid.yaml, Far: loop}
        sections: [{from: Port, to: Mid, metres: 2000}, {from: Mid, to: Far, metres: 2000}]
        """,
    "double.yaml": """
        format: 1
        stations: {東京: central, 品川: central}
        sections: [{from: 東京, to: 品川, metres: 2000, down: [east1, west1], up: [east2, west2]}]
        """,
}


@cache
def line(name="valley"):
    with tempfile.TemporaryDirectory() as folder:
        for file, text in _FILES.items():
            (Path(folder) / file).write_text(dedent(text), encoding="utf-8")
        return load_line(name if name == "valley" else Path(folder) / f"{name}.yaml")


def write(folder, rows, name="timetable.csv", header=HEADER, encoding="utf-8"):
    path = folder / name
    path.write_bytes((header + dedent(rows).strip("\n") + "\n").encode(encoding))
    return path


def read(folder, rows, on="valley", header=HEADER, encoding="utf-8", **options):
    return read_timetable(write(folder, rows, header=header, encoding=encoding), line(on), **options)


def trains(folder, rows, **options):
    return {each.name: each for each in read(folder, rows, **options).services}


def refusal(folder, rows, **options):
    with pytest.raises(InputError) as caught:
        read(folder, rows, **options)
    return str(caught.value).partition(", ")[2]


def calls(train):
    """As `Alder 07:00:00-07:01:00`, with a dash alone on the side that has no time."""
    return [
        f"{call.station} {'-'.join('' if each is None else clock(each) for each in (call.arrive, call.depart))}"
        for call in train.calls
    ]


def warnings(timetable):
    return [f"row {each.place.line}: {each.message}" for each in timetable.findings]
