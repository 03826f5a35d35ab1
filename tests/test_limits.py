"""Input past a limit of docs/limits.md is refused by the real command, in a gigabyte of address space."""

import os
import sys
import zipfile

import openpyxl
import pytest

from tests.helpers import SAMPLES, interlock
from tests.interlock.readers.files import HEADER, JUNCTION, LOOP
from tests.interlock.review import layouts

pytestmark = [pytest.mark.long, pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")]

HOME = "home,1R,,,AT,,\n"


def refusal(*arguments, megabytes=1000):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)

    # OpenBLAS reserves address space for each core.
    done = interlock(*arguments, preexec_fn=cap, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr[-2000:]
    return " ".join(done.stderr.split())


def each(count, line):
    return "".join(line.format(n=n) for n in range(count))


def names(count, name):
    return each(count, name + " ")


def signals_and_tracks(routes, tracks):
    """Each route has so many tracks of its own."""
    return "".join(f"home,{n}R,,,{names(tracks, f'{n}x{{n}}T')},,\n" for n in range(routes))


def shared_tracks(routes, tracks):
    return each(routes, f"home,{{n}}R,,,{names(tracks, '{n}T')},,\n")


TABLES = {
    "8 MB": lambda: "#" * 9 * 2**20,
    "20,000": lambda: "\n" * 20_000 + HOME,
    "200": lambda: "," * 200 + "x\n",
    "2,001 routes": lambda: signals_and_tracks(2001, 1),
    "2,001 sets of points": lambda: HOME + each(2001, "points,{n},,,AT,,\n"),
    "5,010 track circuits": lambda: signals_and_tracks(501, 10),
    "5,001 inputs": lambda: HOME + each(5001, "input,I{n},,,,,\n"),
    "5,001 lever positions": lambda: HOME + each(5001, "lever,K{n}L,,,,,\n"),
    "250,000 names": lambda: shared_tracks(1000, 251),
    "10,489,500 meetings": lambda: shared_tracks(1000, 21),
    "500,500 pairs of conflicting routes": lambda: shared_tracks(1001, 1),
}
STATIONS = {
    "8 MB (aliases": lambda: f"a: &a {'x' * 100_000}\nb: [{'*a, ' * 100}]\n",
    "500,000 values": lambda: "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12)),
    "20 deep": lambda: "a: " + "[" * 1_000_000,
    "more than 20 deep": lambda: "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(20)),
    "20,001 equations": lambda: "equations:\n" + each(20_001, "  - a{n} = b\n"),
    "characters of equations": lambda: "equations:\n" + each(21, "  - a{n} = " + "b and " * 16_000 + "b\n"),
    "20,000": lambda: "track:\n" + each(20_001, "  - [a{n}, b{n}, AT, 1]\n"),
    "64": lambda: LOOP.replace("W2T", "W" * 65).replace("format: 1", ""),
}


@pytest.mark.parametrize("words", TABLES)
def test_a_table(tmp_path, words):
    (tmp_path / "table.csv").write_text(HEADER + TABLES[words]())
    said = refusal("check", tmp_path / "table.csv")
    assert words in said and "limit" in said


@pytest.mark.parametrize("words", STATIONS)
def test_a_station(tmp_path, words):
    (tmp_path / "station.yaml").write_text("format: 1\n" + STATIONS[words]())
    said = refusal("check", tmp_path / "station.yaml")
    assert words in said and "limit" in said


def workbook(folder, *far_cells):
    made = openpyxl.Workbook()
    for line in JUNCTION.splitlines():
        made.active.append(line.split(","))
    for cell in far_cells:
        made.create_sheet()[cell] = "x"
    made.save(folder / "table.xlsx")
    return folder / "table.xlsx"


def test_a_small_workbook_whose_cells_lie_far_apart(tmp_path):
    assert "limit of 4,000,000 cells" in refusal("check", workbook(tmp_path, "GR15000", "GR15000"))


def test_a_small_workbook_that_unpacks_to_much(tmp_path):
    with zipfile.ZipFile(path := workbook(tmp_path), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/image1.bmp", bytes(65 * 2**20))
    assert "limit of 64 MB" in refusal("check", path)


def line_of(folder, station, count):
    (folder / "station.yaml").write_text(station)
    sections = "".join(f"  - {{from: S{n}, to: S{n + 1}, metres: 900}}\n" for n in range(count - 1))
    text = "format: 1\nstations:\n" + each(count, "  S{n}: station.yaml\n") + "sections:\n" + sections
    (folder / "line.yaml").write_text(text)
    return folder / "line.yaml"


def test_a_line_of_many_stations(tmp_path):
    assert "limit of 100" in refusal("check", line_of(tmp_path, LOOP, 101))


def test_a_line_of_many_routes(tmp_path):
    said = refusal("check", line_of(tmp_path, layouts.loops(13), 100))
    # 13 loops of 8 routes each: 96 stations have 9,984.
    assert "S96" in said and "limit of 10,000 routes" in said


def test_a_station_with_many_ways_through_it(tmp_path):
    """From the first loop's starting signals, 13 more loops give 8,192 ways out."""
    (tmp_path / "times.csv").write_text("train,station,arrive,depart\n1,S0,,7:00\n1,S1,7:30,\n")
    said = refusal("check", tmp_path / "times.csv", "--line", line_of(tmp_path, layouts.loops(14), 2))
    assert "runs of routes from signal" in said and "limit of 5,000" in said


def test_a_timetable_of_many_rows(tmp_path):
    (tmp_path / "times.csv").write_text("train,station,arrive,depart\n" + "1,Alder,,7:00\n" * 200_001)
    assert "200,000" in refusal("check", tmp_path / "times.csv", "--line", "valley")


def test_a_long_scenario(tmp_path):
    (tmp_path / "long.yaml").write_text("format: 1\nstation: loop\narchitecture: 2oo3\nduration: 1000001\nsteps: []\n")
    assert "to 1,000,000" in refusal("run", tmp_path / "long.yaml", "--virtual")


@pytest.mark.parametrize(("whole_lines", "words"), [(0, "is not a journal"), (1, "200 MB"), (3, "200 MB")])
def test_a_journal_with_an_endless_line(tmp_path, whole_lines, words):
    with (tmp_path / "run.jsonl").open("wb") as file:
        file.writelines((SAMPLES / "journal-1.jsonl").read_bytes().splitlines(keepends=True)[:whole_lines])
        file.write(b"{" + b" " * 1000)
        file.truncate(2 * 10**9)
    assert f"line {whole_lines + 1}" in (said := refusal("report", tmp_path / "run.jsonl")) and words in said


def test_input_within_the_limits_that_the_memory_cannot_hold(tmp_path):
    (tmp_path / "table.csv").write_text(HEADER + shared_tracks(1000, 1))
    assert "ran out of memory" in refusal("prove", tmp_path / "table.csv", megabytes=100)
