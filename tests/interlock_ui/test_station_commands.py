"""`check` and `table`, as a user runs them."""

import json
import os

import pytest
from typer.testing import CliRunner

from interlock_ui.cli.main import app
from tests.helpers import SAMPLES, interlock
from tests.interlock.readers.files import JAPANESE, JUNCTION, LOOP, read, swapped, understood


def test_an_unsafe_table_fails_check_and_still_runs(tmp_path):
    (tmp_path / "s.yaml").write_text(swapped(LOOP, "21T AT", "21T"))
    (tmp_path / "run.yaml").write_text("format: 1\nstation: s.yaml\narchitecture: 1oo1\nduration: 1\nsteps: []\n")
    checked, ran = interlock("check", "s.yaml", cwd=tmp_path), interlock("run", "run.yaml", "--virtual", cwd=tmp_path)
    assert (checked.returncode, ran.returncode) == (1, 0)
    assert "error: s.yaml, line 39, signal_control: route 1RA runs over AT" in checked.stdout
    assert "warning: s.yaml, line 39" in ran.stdout + ran.stderr


def test_warnings_alone_pass_and_names_print_in_any_locale(tmp_path):
    (tmp_path / "[b].csv").write_text("name,signal_control\n上1R,AT\n", encoding="utf-8")
    done = interlock("check", "[b].csv", cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("[b] (a table alone): 1 route")
    assert "0 errors, 1 warning" in done.stdout


def test_a_derived_table_passes_check(tmp_path):
    (tmp_path / "t.csv").write_text(interlock("table", "central", "--derive").stdout)
    done = interlock("check", "t.csv", "--json", cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["findings"]) == (0, [])


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("table t.csv", 1),
        ("equations t.csv --json", 1),
        ("prove t.csv", 1),
        ("inspect t.csv --check a --jobs 1", 1),
        ("diff junction t.csv", 0),
        ("diff t.csv junction", 0),
    ],
)
def test_an_error_in_a_table_is_printed_and_gives_status_1_except_in_diff(tmp_path, monkeypatch, command, status):
    (tmp_path / "t.csv").write_text(swapped(JUNCTION, "1RB,1R", "1R?,1R"))
    monkeypatch.chdir(tmp_path)
    done = CliRunner().invoke(app, command.split())
    assert (done.exit_code, done.stdout != "") == (status, True)
    assert "has lost a character" in " ".join(done.stderr.split())


def test_json_rows_hold_the_text_as_it_is(tmp_path):
    (tmp_path / "t.csv").write_text(swapped(JUNCTION, "1RA", "=1RA"))
    assert json.loads(interlock("table", "t.csv", "--json", cwd=tmp_path).stdout)["rows"][0]["name"] == "=1RA"


def test_a_file_for_a_spreadsheet_is_marked_as_utf_8_and_reads_back(tmp_path):
    station = read(tmp_path, JAPANESE.replace("HT", "本線T").replace("⑪ 8L", "⑪"), encoding="cp932")
    assert interlock("table", "table.csv", "--out", "out.tsv", cwd=tmp_path).returncode == 0
    data = (tmp_path / "out.tsv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbfkind\tname")
    assert b"\t'(11)\t" in data
    assert understood(read(tmp_path, data, "out.tsv")) == understood(station)


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--out", "t.csv"], "would be overwritten"), (["--out", "t.xlsx"], "Name a .csv"), (["--derive"], "no layout")],
)
def test_what_cannot_be_done_is_refused(tmp_path, options, message):
    (tmp_path / "t.csv").write_bytes((SAMPLES / "table-1.csv").read_bytes())
    done = interlock("table", "t.csv", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [tmp_path / "t.csv"])
    assert message in done.stderr
