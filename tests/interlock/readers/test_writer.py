"""A table that is written reads back the same."""

import csv
import io
import random
from dataclasses import replace

import pytest

from interlock import equations, table_csv
from scenarios import load_station
from tests.interlock.readers.files import (
    CHINESE,
    JAPANESE,
    JUNCTION,
    LOOP,
    barred,
    read,
    read_yaml,
    swapped,
    understood,
)


def back(folder, station, **options):
    return read(folder, table_csv(station, **options), "written.csv")


def main_only(station):
    """No aspect is written for a route that shows none of the main ones."""
    routes = {name: each if each.is_main else replace(each, best="") for name, each in station.routes.items()}
    return understood(replace(station, routes=routes))


def test_an_english_table_is_written_as_it_was(tmp_path):
    assert table_csv(read(tmp_path, JUNCTION)) == JUNCTION


@pytest.mark.parametrize("text", [JUNCTION, JAPANESE, CHINESE], ids=["en", "ja", "zh"])
@pytest.mark.parametrize("options", [{}, {"separator": "\t", "for_spreadsheet": True}], ids=["plain", "sheet"])
def test_a_table_reads_back(tmp_path, text, options):
    station = read(tmp_path, text)
    again = back(tmp_path, station, **options)
    assert table_csv(station).isascii()
    assert (understood(again), equations(again), again.findings) == (understood(station), equations(station), ())


@pytest.mark.parametrize("derive", [False, True])
@pytest.mark.parametrize("name", ["loop", "relay-loop", "central"])
def test_a_station_reads_back(tmp_path, name, derive):
    station = load_station(name, derive=derive)
    again = back(tmp_path, station)
    assert (main_only(again), station.findings, again.findings) == (main_only(station), (), ())


def test_tracks_with_any_names_read_back(tmp_path):
    station = read_yaml(tmp_path, LOOP.replace("21T", "21").replace("AT", "100").replace("BT", "loop"))
    again = back(tmp_path, station)
    assert (understood(again), station.findings, again.findings) == (understood(station), (), ())


def test_an_exit_signal_with_no_route_is_left_out(tmp_path):
    text = "".join(line for line in LOOP.splitlines(keepends=True) if not line.startswith("  4R: {locks"))
    assert back(tmp_path, read_yaml(tmp_path, swapped(text, "22 4R 1RA", "22 1RA"))).findings == ()


@pytest.mark.parametrize("cell", ["W1T", "''"])
def test_a_route_with_no_release_time_stays_stick_locked(tmp_path, cell):
    station = read_yaml(
        tmp_path,
        swapped(LOOP, "BT, route_locking: (21T), approach_locking: W2T W1T ((90))", f"BT, approach_locking: {cell}"),
    )
    route = back(tmp_path, station).routes["1RB"]
    assert (route.stick, route.release_ms) == (True, 90_000)


def test_what_the_layout_barred_stays_barred(tmp_path):
    station = read_yaml(tmp_path, swapped(swapped(LOOP, "21T BT", "21T ZT"), "detector: 22T", "detector: 22T YT"))
    again = back(tmp_path, station)
    assert (barred(again), again.points["22"].usable) == (["1RB"], False)


@pytest.mark.parametrize("name", ["=1+1", "+A", "-A", "@A", "'A", "'=A", "061", "1E3", "1.10", "1-2", "MAR1", "TRUE"])
def test_names_stay_text_in_a_spreadsheet(tmp_path, name):
    text = f"""
        format: 1
        points: {{21: {{detector: 21T}}}}
        routes:
          "{name}": {{locks: (21), signal_control: 21T, route_locking: 21T, approach_locking: ((9))}}
        """
    station = read_yaml(tmp_path, text)
    row = next(csv.DictReader(io.StringIO(table_csv(station, for_spreadsheet=True))))
    assert (row["name"], row["locks"]) == (f"'{name}", "'(21)")
    assert not any(
        cell.startswith(tuple("=+-@")) for row in csv.reader(io.StringIO(table_csv(station))) for cell in row
    )
    for spreadsheet in (False, True):
        assert understood(back(tmp_path, station, for_spreadsheet=spreadsheet)) == understood(station)


@pytest.mark.parametrize("seed", range(25))
def test_any_station_reads_back(tmp_path, seed):
    rng = random.Random(seed)
    names = [f"{lever}{side}{end}" for lever in (1, 2) for side in "LR" for end in "AB"]
    lines = ["format: 1", "points: {21: {detector: 21T, turnout: 12}, 22: {detector: 22イT, worked: hand}}", "routes:"]
    for name in names:
        tracks = rng.sample(["21T", "22イT", "AT", "BT", "CT"], 3)
        cells = {
            "signal": name[:2],
            "kind": rng.choice(["home", "starting", "shunt", "call-on"]),
            "locks": " ".join(rng.sample(["㉑", "22", "[(7R)]", "1L", f"{{{rng.choice(names)} 但 21}}"], 2)),
            "signal_control": " ".join(tracks) + rng.choice(["", " (DT 但 (22))", " 22"]),
            "route_locking": rng.choice(["{}", "({})({})", "({})({} 但 30秒)", "(({}))"]).format(*tracks),
            "approach_locking": rng.choice(["", "((30))", "XT ((60秒))", "{[21T] 但 (1R)} XT 45.5s"]),
        }
        lines += [f"  {name}:", *(f'    {key}: "{text}"' for key, text in cells.items())]
    station = read_yaml(tmp_path, "\n".join(lines))
    assert barred(station) == []
    assert understood(back(tmp_path, station)) == understood(station)
