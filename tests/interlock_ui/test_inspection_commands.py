"""`inspect`, `prove` and `diff`, and `equations` and `table` on a line, as a user runs them."""

import cProfile
import json
import shlex
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

from interlock.errors import InputError
from interlock.readers.station_file import read_station
from interlock_ui.cli.main import app
from tests.helpers import interlock
from tests.scenarios.slips import changed

NAME = "<b>=1+1"
TABLE = 'format: 1\nname: "<b>=1+1"\nroutes:\n  1R: {signal_control: AT BT, approach_locking: ((5))}\n'


def invoked(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments)])


def test_a_failed_inspection_exits_1_and_writes_sheets_json_junit_and_scenarios(tmp_path, page):
    (tmp_path / "s.yaml").write_text(TABLE + "equations: [1R.ZR * AT.TCR = 1R.HR]\n")
    arguments = ["s.yaml", "--check", "B5", "--check", "B2-1", "--out", "out", "--export", "checks", "--json"]
    done = interlock("inspect", *arguments, cwd=tmp_path)
    data = json.loads(done.stdout)
    assert (done.returncode, data["passed"]) == (1, False)
    assert data == json.loads((tmp_path / "out/inspection.json").read_text())
    failed = [each["subject"] for each in data["checks"] if not each["passed"]]
    assert "route 1R: BT puts it to stop" in failed

    suite = ElementTree.parse(tmp_path / "out/inspection.xml")
    assert [each.get("name") for each in suite.iterfind(".//testcase[failure]")] == failed
    assert len(suite.findall(".//skipped")) == len(data["not_applicable"]) > 0
    assert len(list((tmp_path / "checks").iterdir())) == len(data["checks"])

    page.goto((tmp_path / "out/inspection.html").as_uri())
    assert page.inner_text("h1") == f"Commissioning sheets: {NAME}"
    assert page.locator(".sheet tbody th", has_text="FAIL").count() == len(failed)


def test_a_refuted_proof_exits_1_and_names_a_command_that_shows_it(tmp_path):
    (tmp_path / "s.yaml").write_text(TABLE + "equations: [1R.ZR * AT.TCR = 1R.HR]\n")
    done = interlock("prove", "s.yaml", "--out", "my proofs", "--junit", "proof.xml", cwd=tmp_path)
    assert done.returncode == 1
    assert "Refuted: Route 1R shows proceed while track BT is occupied." in done.stdout
    assert len(ElementTree.parse(tmp_path / "proof.xml").findall(".//failure")) == 1
    [command] = [shlex.split(line) for line in done.stdout.splitlines() if line.startswith("  interlock run")]
    assert interlock(*command[1:], cwd=tmp_path).returncode == 1


def test_a_proof_exits_0(tmp_path):
    (tmp_path / "s.yaml").write_text(TABLE)
    done = interlock("prove", "s.yaml", "--json", cwd=tmp_path)
    data = json.loads(done.stdout)
    assert (done.returncode, data["proved"], data["paths"]) == (0, True, "table")
    assert {"name": "route 1R can clear", "result": "proved"}.items() <= data["properties"][-1].items()


def test_diff_says_what_changed(tmp_path):
    done = interlock("diff", "loop", changed(tmp_path, "loop", ("((60))", "((75))")), "--equations")
    assert (done.returncode, done.stderr) == (0, "")
    assert all(each in done.stdout for each in ("route 2L", "((75))", "2L.JR after 75s", "--since"))


@pytest.mark.parametrize("command", ["inspect", "prove"])
def test_the_station_is_never_written_over(tmp_path, command):
    (path := tmp_path / "s.yaml").write_text(TABLE)
    error = invoked(command, path, "--junit", path).exception
    assert ("would be overwritten" in str(error), path.read_text()) == (True, TABLE)


@pytest.mark.parametrize("command", ["inspect", "prove"])
def test_the_station_is_read_once(tmp_path, command):
    (path := tmp_path / "s.yaml").write_text(TABLE)
    with cProfile.Profile() as calls:
        assert invoked(command, path, "--out", tmp_path / "out", "--junit", tmp_path / "j.xml").exit_code == 0
    assert [each.callcount for each in calls.getstats() if each.code is read_station.__code__] == [1]


def test_equations_of_a_line_come_place_by_place():
    def places(*options):
        return json.loads(invoked("equations", "valley", "--json", *options).stdout)["places"]

    assert list(places("--at", "Alder-Birch")) == ["Alder-Birch/1", "Alder-Birch/2"]
    found = places("--relay", "Cedar/east.DOR", "--relay", "Mill-Lane.XDR")
    assert {at: list(its) for at, its in found.items()} == {"Cedar": ["east.DOR"], "Birch-Cedar/2": ["Mill-Lane.XDR"]}
    assert invoked("equations", "valley", "--at", "Alder", "--relay", "4R.HR").stdout.startswith("# Alder\n")


def test_the_table_of_a_station_on_a_line_is_its_own_and_owns_up_to_its_crossing():
    done = invoked("table", "valley", "--at", "Birch")
    assert done.stdout == invoked("table", "crossing-loop").stdout != ""
    assert "cannot hold this station's crossings: High-Street" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("table valley", "Pick one, as --at Alder"),
        ("table valley --at Alder-Birch", "unknown station 'Alder-Birch'"),
        ("equations valley --at Birc", "Did you mean 'Birch'"),
        ("equations loop --at Alder", "'loop' is not a line"),
        ("diff loop valley", "is a line, and loop is a station"),
    ],
)
def test_a_place_that_does_not_fit_is_refused(arguments, words):
    error = invoked(*arguments.split()).exception
    assert (type(error), words in str(error)) == (InputError, True)
