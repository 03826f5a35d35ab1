"""`sweep`, as a user runs it."""

import csv
import json

from tests.helpers import interlock, write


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
