import re

import pytest

from interlock import InputError, summarise, table_csv
from scenarios import load_station
from tests.helpers import SAMPLES

LOOP = (SAMPLES / "station-1.yaml").read_text()
JUNCTION = (SAMPLES / "table-1.csv").read_text()


def read(tmp_path, text, name="station.yaml", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return load_station(tmp_path / name)


def test_the_format_1_station_keeps_opening():
    summary = summarise(load_station(SAMPLES / "station-1.yaml"))
    assert summary["findings"] == []
    route = summary["routes"]["1RB"]
    assert (route["signal"], route["normal"], route["reverse"], route["release_s"]) == ("1R", [], ["21"], 90)
    assert (route["signal_control"], route["route_locking"]) == (["21T", "BT"], [["21T"]])
    # Every pair at one end shares its points track, and opposing home routes share a berth.
    west, east = ["1RA", "1RB", "2L", "3L"], ["4R", "5R", "6LA", "6LB"]
    pairs = [[one, other] for end in (west, east) for place, one in enumerate(end) for other in end[place + 1 :]]
    assert sorted(summary["conflicts"]) == sorted([*pairs, ["1RA", "6LA"], ["1RB", "6LB"]])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1", "format: 2", "line 8, format: this version of interlock reads format 1"),
        ("entries:", "entrys:", "line 24: unknown key 'entrys'. Did you mean 'entries'?"),
        ("[west, a, W2T, 1000]", "[west, a, W2T]", "line 12, track: a piece of rail is"),
        ("[west, a, W2T, 1000]", "[west, a, W2T, 1km]", "line 12, track: expected a number"),
        ("[a, b, W1T, 1000]", "[west, b, W1T, 1000]", "line 13, track: west is already the left end"),
        ("at: b,", "at: z,", "line 31, at: unknown joint 'z'"),
        ("  3L: {locks", "  2L: {locks", "'2L' is given twice"),
        ("  22: {detector: 22T}\n", "  22: {detector: !22T 23T}\n", "YAML takes '!22T' for a tag"),
        ("  22: {detector: 22T}\n", "", "22.N is a leg of 22, which is not under 'points'"),
        ("entries: [west, east]", "entries: [west, east", "not valid YAML"),
        ("  21: {detector", "\t21: {detector", "Use spaces, not tabs"),
    ],
)
def test_a_station_that_cannot_be_used_is_refused_with_the_place_and_the_cause(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(tmp_path, LOOP.replace(old, new, 1))


@pytest.mark.parametrize("cell", ["21 2L 6LX", "21 (2L", "21 (21)", "(99)"])
def test_a_cell_that_cannot_be_understood_bars_its_route_and_no_other(tmp_path, cell):
    station = read(tmp_path, LOOP.replace("21 2L 6LA", cell))
    assert [name for name, route in station.routes.items() if not route.usable] == ["1RA"]
    assert [each.place.line for each in station.findings if each.level == "error" and not each.unsafe] == [39]


def test_names_are_text(tmp_path):
    routes = "".join(f"  {name}: {{signal_control: {name}T}}\n" for name in ("061", "1E3", "NO", "1.10"))
    assert list(read(tmp_path, f"format: 1\nroutes:\n{routes}").routes) == ["061", "1E3", "NO", "1.10"]


def test_a_missing_release_time_is_90_s_of_stick_locking_with_a_warning(tmp_path):
    station = read(tmp_path, "name,signal_control,approach_locking\n1RA,AT,XT\n", "table.csv")
    route = station.routes["1RA"]
    assert (route.signal, route.release_ms, route.stick, route.usable) == ("1R", 90_000, True, True)
    assert "no release time" in station.findings[0].message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize(
    ("text", "name"), [(LOOP, "a.yaml"), (JUNCTION.replace(",", ";"), "a.csv")], ids=["yaml", "csv"]
)
def test_a_file_saved_on_windows_reads_the_same(tmp_path, text, name, encoding):
    clean = summarise(read(tmp_path, text, name))
    assert summarise(read(tmp_path, text.replace("\n", "\r\n"), name, encoding)) == clean


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 100 + "]" * 100,
        "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
        "#" * 9 * 2**20,
    ],
    ids=["nesting", "aliases", "size"],
)
def test_input_past_a_limit_is_refused(tmp_path, text):
    with pytest.raises(InputError, match="limit"):
        read(tmp_path, text)


def test_a_table_file_may_stand_in_for_the_routes(tmp_path):
    loop = load_station(SAMPLES / "station-1.yaml")
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "表.csv").write_text(table_csv(loop), encoding="utf-16")
    station = read(tmp_path, LOOP[: LOOP.index("routes:")] + "table: tables\\表.csv\n")
    assert summarise(station) == summarise(loop)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("table: nowhere.csv", "nowhere.csv: cannot be read"),
        ('table: "a\\0"', "is not a file's name"),
        ("table: a.csv\nroutes: {}", "either 'routes' or a 'table'"),
        ("entries: [west]\nroutes: {1R: {}}", "line 2, entries: 'entries' belongs to a layout"),
        ("track: []", "line 2, track: a layout has from 1"),
        ("routes: {1R: {locks: [21, 22]}}", "line 2, locks: expected a single value"),
        ("routes: {1R: {locks: 21, 22}}", "line 2: unknown key '22'"),
        ("equations: [a = b]\nroutes:\n" + "".join(f"  {n}R:\n" for n in range(2001)), "limit of 2,000"),
    ],
    ids=range(8),
)
def test_keys_that_do_not_fit_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(tmp_path, f"format: 1\n{text}\n")
