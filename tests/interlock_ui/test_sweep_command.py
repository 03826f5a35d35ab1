"""`sweep`, as a user runs it."""

import csv
import json
from decimal import Decimal

import numpy as np

from scenarios import load_scenario
from scenarios.sweep import run_sweep
from tests.helpers import interlock, invoke, write


def test_the_default_scenario_gives_a_plain_summary():
    done = interlock("sweep", "--to", 2, "--relay", "21")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Sweep of failover: station loop under 1oo1, 160 s" in done.stdout
    assert "at 21 cycles of 100 ms, from 0 to 2 s" in done.stdout
    assert "points driven: 21.RWR after 0.1 s" in done.stdout
    assert "\x1b" not in done.stdout


def test_the_files_say_where_they_came_from_and_users_text_stays_text(tmp_path):
    table = "name,signal_control,approach_locking\n=上1R,AT,((5))\n"
    # It names a channel that its architecture lacks, which a sweep need not mind.
    path = write(tmp_path, "at: 1, fault: crash, channel: D", station=table, duration=2, seed=7)
    done = interlock("sweep", path.rename(tmp_path / "1-2.yaml"), "--json", "--out", tmp_path / "a" / "b")
    data = json.loads(done.stdout)
    assert data == json.loads((tmp_path / "a/b/sweep.json").read_text())
    assert data["faults"] == 21 * data["relays"] == sum(data["outcomes"].values())
    assert data["outcomes"]["permissive"] == sum(data["permissive"].values())
    assert (data["format"], data["scenario"], data["seed"], data["wall_s"] > 0) == (1, "1-2", 7, True)
    with (tmp_path / "a/b/sweep.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert sum(int(row["faults"]) for row in rows) == data["faults"]
    assert (data["ranking"][0]["relay"], rows[0]["relay"], rows[0]["scenario"]) == ("=上1R.HR", "'=上1R.HR", "'1-2")
    assert all(rows[-1][key] == str(data[key]) for key in ("format", "seed", "station_checksum", "version"))

    replay = write(tmp_path, [rows[0]["example"][1:-1]], station=table, architecture="2oo3", duration=2)
    events = json.loads(interlock("run", replay, "--virtual", "--arch", "1oo1", "--json").stdout)["events"]
    assert [each["t"] for each in events if each["subject"] == "signal =上1R" and each["state"] != "stop"] == [0]


def test_too_large_a_space_gives_status_2_and_the_way_out(tmp_path):
    done = interlock("sweep", write(tmp_path, "", duration=20_000), "--json")
    assert done.returncode == 2
    assert "--from" in json.loads(done.stdout)["error"]["message"]
    assert "Traceback" not in done.stderr


def test_it_says_what_it_leaves_out_and_which_restrictive_flips_drop_a_line_block(tmp_path):
    path = write(tmp_path, "at: 1, block: AT \n at: 1, fault: crash, channel: D", duration=2)
    printed = invoke("sweep", path, "--relay", "AT.line", "--out", tmp_path).stdout
    data = json.loads((tmp_path / "sweep.json").read_text())
    assert "The scenario's own 1 fault is left out." in printed
    assert data["left_out"]["faults"] == 1
    # The drive is on for one cycle, since the next one reads that its relay has latched.
    assert data["bars_dropped"] == 1
    assert "1 dropped the drive of a line block" in printed


def test_from_python_too_and_with_any_real_number():
    sweep = run_sweep(load_scenario("failover"), relays=["21.WLR"], from_s=np.float32(0.1), to_s=Decimal(1))
    assert (sweep.cycles, sweep.left_out["faults"], sweep.left_out["repairs"]) == (range(1, 11), 3, 1)
