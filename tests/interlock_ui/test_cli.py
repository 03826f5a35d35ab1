import json
import socket
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from interlock_ui.report.junit import junit_xml
from scenarios import load_scenario, run_virtual
from scenarios.result import Check, Failure, Hazard
from tests.helpers import SAMPLES, interlock, play, write


def test_the_timeline_tells_what_failed_who_noticed_and_what_the_signals_did():
    done = interlock("run", "--virtual")
    text = " ".join(done.stdout.split())
    assert done.returncode == 0
    assert "20.0 FAULT bit-flip: channel B, relay 21.WLR" in text
    assert "20.0 channel B cut-out: A and C found B's snapshot different, in 21.WLR" in text
    assert "50.0 signal 1R stop: the station stopped" in text
    assert "detected after 200 ms: A and B got no good frame from C" in text
    assert "PASSED" in text
    assert "\x1b" not in text


def test_json_has_the_keys_that_scripts_rely_on_and_a_hazard_gives_status_1():
    done = interlock("run", "unprotected", "--virtual", "--json")
    data = json.loads(done.stdout)
    assert (done.returncode, data["passed"], data["cycles"], data["simulated_s"]) == (1, False, 4001, 400)
    assert data["wall_s"] > 0
    assert data["failures"] == []
    assert data["events"][0].keys() >= {"t", "subject", "state", "reason"}
    assert data["hazards"][0].keys() >= {"t", "kind", "message"}
    wanted = {"fault": "stuck-bit", "at": 210, "detected_ms": None, "safe_ms": None, "output_gap_ms": 0}
    assert data["failovers"][0].items() >= wanted.items()


def test_junit_has_a_case_for_each_expectation_and_users_text_stays_text(tmp_path):
    table = "name,signal_control,approach_locking\n<b>&,AT,((5))\n"
    path = write(tmp_path, "at: 1, expect: {'route <b>&': locked, system: normal}", station=table)
    assert interlock("run", path, "--virtual", "--junit", tmp_path / "new" / "out.xml").returncode == 1
    cases = ElementTree.parse(tmp_path / "new" / "out.xml").findall("*/testcase")
    assert [(case.get("name"), [each.get("message") for each in case]) for case in cases] == [
        ("route <b>& is locked at 1 s (line 6)", ["it was free at 1 s"]),
        ("system is normal at 1 s (line 6)", []),
        ("no hazard", []),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "failovr"], "Did you mean 'failover'?"),
        (["run", "--arch", "2oo4"], "unknown architecture '2oo4'"),
        (["run", "--arch", "2oo2"], "2oo2 has no channel C"),
        (["run", "--speed", "fast"], "--speed: expected a number"),
        (["run", "--speed", "0"], "out of range"),
        (["run", "--virtual", "--speed", "1"], "no wall clock"),
        (["run", "--broker", "http://127.0.0.1"], "expected mqtt://HOST:PORT"),
        (["run", "--junit", SAMPLES], "cannot be written"),
        (["run", SAMPLES / "scenario-1.yaml", "--junit", SAMPLES / "station-1.yaml"], "would be overwritten"),
        (["run", SAMPLES / "station-1.yaml"], "is a station, and a scenario is needed"),
        (["check", SAMPLES / "scenario-1.yaml"], "is a scenario, and a station is needed"),
        (["check", "nowhere.csv"], "there is no station file"),
    ],
)
def test_input_that_cannot_be_used_gives_one_message_and_status_2_before_anything_starts(arguments, message):
    done = interlock(*arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr


def test_an_unreachable_broker_gives_one_message_and_status_2():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = interlock("run", "--json", "--broker", f"mqtt://127.0.0.1:{deaf.getsockname()[1]}")
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "no MQTT broker answers" in json.loads(done.stdout)["error"]["message"]


def test_check_reports_a_wrong_cell_with_its_row_and_column(tmp_path):
    assert interlock("check", "junction").returncode == 0
    (tmp_path / "t.csv").write_text((SAMPLES / "table-1.csv").read_text().replace("51 52 53,", "51 52 59,"))
    done = interlock("check", "t.csv", "--json", cwd=tmp_path)
    assert done.returncode == 1
    assert json.loads(done.stdout)["findings"][0]["where"] == "t.csv, row 3, column locks (D)"


def test_list_names_all_that_can_be_chosen():
    text = interlock("list").stdout
    assert all(name in text for name in ("loop", "junction-bench", "2oo3", "type-ii", "broker-crash"))
    assert "valley" in text.partition("Lines")[2]
    assert all(
        name in text.partition("Line faults")[2] for name in ("miscount", "setter-crash", "ctc-link", "obstacle")
    )


def test_the_wheel_holds_the_stations_and_scenarios(tmp_path):
    root = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=root, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        inside = set(wheel.namelist())
    files = [each for each in (root / "scenarios" / "bundled").rglob("*") if each.is_file()]
    files += (root / "interlock_ui" / "panel" / "static").iterdir()
    assert {path.relative_to(root).as_posix() for path in files} <= inside


def test_the_times_of_a_long_run_keep_every_digit():
    result = replace(
        play("at: 0, set: 1RA", duration=1),
        simulated_s=100_000.5,
        checks=[Check(100_000.1, 100_000.4, "system", "normal", 6, passed=False)],
        failures=[Failure(100_000.2, "system", "normal", "degraded", 6)],
        hazards=[Hazard(100_000.3, "collision", "they collided")],
    )
    cases = ElementTree.fromstring(junit_xml(result)).findall("*/testcase")
    assert [(case.get("name"), case[0].text) for case in cases] == [
        ("system is normal at 100000.1 to 100000.4 s (line 6)", "it was degraded at 100000.2 s"),
        ("no hazard", "100000.3 s: they collided"),
    ]


def test_two_expectations_on_one_line_each_have_their_own_failure(tmp_path):
    path = write(tmp_path, [])
    steps = "[{at: 1, expect: {route 1RA: locked}}, {at: 2, expect: {route 1RA: locked}}]"
    path.write_text(path.read_text().replace("steps:", f"steps: {steps}"))
    failures = ElementTree.fromstring(junit_xml(run_virtual(load_scenario(path)))).findall("*/*/failure")
    assert [each.text for each in failures] == ["it was free at 1 s", "it was free at 2 s"]
