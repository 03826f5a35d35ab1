"""Beside each figure of a campaign stands the count of the cases that it leaves out."""

import csv
import json
import re
import shutil
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from interlock import InputError
from scenarios.campaign import run_campaign
from tests.helpers import invoke, write

STEPS = "at: 0, set: 1RA \n at: 1, fault: crash, channel: B \n at: 1, fault: hang, channel: A \n at: 2, repair: B"
OPTIONS = "--kind", "input-stuck,crash", "--class", "input=3,channel=1", "--runs", 40, "--jobs", 1


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Under 2oo2 a crash leaves a gap and a stuck input does not. One stuck at 0 that is 0 anyway is never found."""
    folder = tmp_path_factory.mktemp("study")
    scenario = write(folder, STEPS, architecture="2oo2", duration=4, cycle_ms=500)
    printed = invoke("campaign", scenario, *OPTIONS, "--out", folder / "out").stdout
    summary = json.loads((folder / "out" / "campaign.json").read_text())
    page = (folder / "out" / "report.html").read_text(encoding="utf-8")
    return folder, summary, rows_of(folder / "out" / "runs.csv"), printed, page


def test_the_faults_that_were_never_detected_stand_beside_the_times(study):
    folder, summary, rows, printed, page = study
    never = sum(not row["detected_ms"] for row in rows)
    assert never > 0
    assert re.search(rf"Time to detection .*worst .*never: {never}\n", printed)
    assert f"of {40 - never}; never: {never}" in page
    assert summary["architectures"]["2oo2"]["detected_ms"]["never"] == never
    fmea = {row["kind"]: int(row["never_detected"]) for row in rows_of(folder / "out" / "fmea.csv")}
    assert fmea == {"crash": 0, "input-stuck": never}


def test_those_that_were_not_activated_stand_beside_the_coverage(study):
    folder, summary, rows, printed, page = study
    idle = sum(row["activated"] == "0" for row in rows)
    assert f"not activated: {idle}" in printed
    assert f"not activated: {idle}" in page
    assert summary["architectures"]["2oo2"]["not_activated"] == idle > 0
    assert sum(int(row["not_activated"]) for row in rows_of(folder / "out" / "fmea.csv")) == idle


def test_the_median_gap_is_of_the_runs_that_had_one(study):
    _, summary, rows, printed, _ = study
    gaps = sorted(int(row["output_gap_ms"]) for row in rows if row["outcome"] == "safe-stop")
    assert 0 < len(gaps) < 20
    found = summary["architectures"]["2oo2"]["output_gap_ms"]
    assert (found["p50"], found["count"], found["never"]) == (gaps[(len(gaps) - 1) // 2], len(gaps), 40 - len(gaps))
    assert f"no gap: {40 - len(gaps)}" in printed


def test_the_scenario_s_own_faults_are_said_to_be_left_out(study):
    _, summary, _, printed, page = study
    assert all("own 2 faults and 1 repair are left out" in each for each in (printed, page, summary["notes"][0]))
    assert summary["left_out"] == {"faults": 2, "repairs": 1, "resets": 0, "expectations": 0}


def test_a_folder_of_the_first_release_goes_on_and_says_what_its_rows_lack(study, tmp_path):
    shutil.copytree(study[0] / "out", tmp_path, dirs_exist_ok=True)
    plan = json.loads((tmp_path / "plan.json").read_text())
    del plan["every_channel"]
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    old = "".join(f"{line.rpartition(',')[0]}\n" for line in (tmp_path / "runs.csv").read_text().splitlines())
    assert old.partition("\n")[0].endswith(",version")
    (tmp_path / "runs.csv").write_text(old)
    for runs, unmeasured in ((42, 40), (43, 42)):
        printed = invoke("campaign", study[0] / "scenario.yaml", *OPTIONS, "--runs", runs, "--out", tmp_path).stdout
        assert f"none: {runs - unmeasured}; not measured: {unmeasured}" in printed
        assert "may hide a run that lost protection" in printed
    assert (tmp_path / "runs.csv").read_text().startswith(old)


def test_any_real_number_will_do(tmp_path):
    scenario = write(tmp_path, "at: 0, set: 1RA", duration=1, cycle_ms=1000)
    odd = {"seed": np.int64(7), "runs": np.float64(3), "faults": np.uint8(2), "lasting_s": Fraction(3, 2)}
    found = run_campaign(scenario, **odd, kinds={"crash": Decimal(2)}, jobs=np.int32(1), out=tmp_path / "out")
    plain = run_campaign(scenario, seed=7, runs=3, faults=2, lasting_s=1.5, kinds={"crash": 2}, jobs=1)
    assert json.dumps(found | {"wall_s": 0}) == json.dumps(plain | {"wall_s": 0})
    assert found["notes"] == []
    with pytest.raises(InputError, match=r"--seed: '1\.5' is not a whole number"):
        run_campaign(scenario, seed=1.5)
