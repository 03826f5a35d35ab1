"""Folders that an interlock with other equations wrote: the first release's sample, and new ones."""

import csv
import json
import shutil

import pytest

from interlock import InputError
from interlock.logic.rules import tracking
from scenarios import load_scenario, load_station, run_virtual
from scenarios.campaign import export_run, run_campaign, workers
from scenarios.files.bundled import bundled
from scenarios.reliability import assess_reliability
from tests.helpers import SAMPLES, invoke, long, write
from tests.scenarios.campaign.test_protection import DEAD_BUTTON
from tests.scenarios.line.shuttle import write_shuttle

LOOP = bundled("station")["loop"].read_text(encoding="utf-8")
CRASH = "{at: 0.5, fault: crash, channel: B}"


def rows_of(folder):
    with (folder / "runs.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def edit_row(folder, number, **cells):
    rows = rows_of(folder)
    rows[number] |= cells
    with (folder / "runs.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def faults_in(text):
    return [line.removeprefix("  - ") for line in text.splitlines() if "fault:" in line]


def change_table(station):
    """A route loses a lock. The rails stay as they are."""
    station.write_text(LOOP.replace("locks: 21 2L 6LA", "locks: 2L 6LA"), encoding="utf-8")


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(SAMPLES / "campaign-1", tmp_path / "released")


@pytest.fixture
def change_equations(monkeypatch):
    def change():
        monkeypatch.setattr(tracking, "IMPROPER_MS", 100_000)
        workers.bench.cache_clear()

    yield change
    workers.bench.cache_clear()


@pytest.fixture
def made(tmp_path):
    """A scenario on a station of the user's own, and the folder of its campaign."""
    scenario = write(tmp_path, "at: 0, set: 1RA", station=LOOP, architecture="2oo3", duration=1, cycle_ms=500)
    run_campaign(scenario, runs=2, jobs=1, out=tmp_path / "out")
    return scenario, tmp_path / "out"


def test_the_faults_come_from_the_row_and_not_from_the_seed(released, tmp_path):
    second = "{at: 2, fault: partition, groups: [[A, C]]}"
    edit_row(released, 1, faults=f"{CRASH} {second}")
    text = export_run(released, "1")
    assert faults_in(text) == [CRASH, second]
    (tmp_path / "case.yaml").write_text(text)
    assert len(load_scenario(tmp_path / "case.yaml").steps) == 5


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("", "expected faults"),
        (f"{CRASH} and more", "expected faults"),
        ("{at: 1, set: 1RA}", "expected faults"),
        ("{at: 1, fault: crush, channel: B}", "Did you mean 'crash'"),
        ("{at: 165, fault: crash, channel: B}", "after the scenario's end"),
    ],
)
def test_a_row_that_holds_no_faults_is_named(released, cell, words):
    edit_row(released, 1, faults=cell)
    with pytest.raises(InputError, match=f"runs.csv, row 3, column faults: .*{words}"):
        export_run(released, "1")


def test_other_equations_give_a_notice_and_another_table_a_refusal(made, change_equations, tmp_path):
    out = made[1]
    assert "Notice" not in export_run(out, "1")
    change_equations()
    done = invoke("export", out, "1", "--json")
    said = json.loads(done.stdout)
    assert faults_in(said["scenario"]) == [rows_of(out)[1]["faults"]]
    assert all("equations" in each for each in (done.stderr, said["notices"][0], said["scenario"]))
    with pytest.raises(InputError, match="'2' has no row"):
        export_run(out, "2")
    change_table(tmp_path / "station.yaml")
    with pytest.raises(InputError, match="its table or its layout has changed"):
        export_run(out, "1")


def test_so_they_do_for_the_first_release_which_kept_no_checksum_of_the_data(released, tmp_path):
    assert "equations" in export_run(released, "0")
    (station := tmp_path / "own.yaml").write_text(LOOP, encoding="utf-8")
    plan = json.loads((released / "plan.json").read_text()) | {"station_path": str(station)}
    (released / "plan.json").write_text(json.dumps(plan))
    assert faults_in(export_run(released, "0")) == [rows_of(released)[0]["faults"]]
    change_table(station)
    with pytest.raises(InputError, match="its table or its layout has changed"):
        export_run(released, "0")


@pytest.mark.parametrize(
    ("name", "checksum"),
    [("crossing-loop", "6dccded7397cd672"), ("junction", "5fb04aefa529cad8"), long("central", "91e79fb374447758")],
)
def test_the_first_releases_checksums_can_still_be_made(name, checksum):
    """That release gave these. Without them, its folders could not tell our equations from a user's changes."""
    from scenarios.campaign.results.same_station import first_release_checksum

    assert first_release_checksum(load_station(name), 100).startswith(checksum)


def test_a_campaign_goes_on_under_other_equations_and_counts_the_earlier_runs(made, change_equations, tmp_path):
    scenario, out = made
    before = (out / "runs.csv").read_bytes()
    change_equations()
    for runs in (3, 3):
        summary = run_campaign(scenario, runs=runs, jobs=1, out=out)
        assert ["2 of its runs were made by" in each for each in summary["notes"]] == [True]
    assert (out / "runs.csv").read_bytes().startswith(before)
    assert ["Notice" in export_run(out, run) for run in "12"] == [True, False]
    assert any("2 of its runs" in each.message for each in assess_reliability(campaign=out, dc=0.9).warnings)
    change_table(tmp_path / "station.yaml")
    with pytest.raises(InputError, match="differs in: station_checksum"):
        run_campaign(scenario, runs=4, jobs=1, out=out)


def test_the_first_releases_campaign_goes_on_too(released):
    before = rows_of(released)
    summary = run_campaign(runs=len(before) + 1, jobs=1, out=released)
    assert (summary["resumed"], rows_of(released)[:-1]) == (len(before), before)
    assert f"{len(before)} of its runs were made by" in " ".join(summary["notes"])


def test_a_run_that_was_dangerous_and_is_not_here_is_kept_whole_with_a_notice(made):
    scenario, out = made
    edit_row(out, 0, outcome="dangerous", faults=CRASH)
    run_campaign(scenario, runs=2, jobs=1, out=out)
    text = (out / "dangerous" / "2oo3-0.yaml").read_text()
    assert (faults_in(text), "this replay is not dangerous" in text, "shrunk" in text) == ([CRASH], True, False)


def test_the_replay_of_a_run_that_lost_protection_fails(tmp_path):
    scenario = write(tmp_path, "at: 0, block: AT \n at: 1, set: 1RA", architecture="2oo2", duration=4, cycle_ms=500)
    run_campaign(scenario, runs=1, jobs=1, out=tmp_path)
    loss = "'block track AT' was lost, and at 3 s output 1RA.HR was on where the fault-free run has it off"
    edit_row(tmp_path, 0, outcome="protection-lost", danger=loss, faults=f"{{at: 0, fault: {DEAD_BUTTON}}}")
    (tmp_path / "case.yaml").write_text(export_run(tmp_path, "0"))
    assert [each.subject for each in run_virtual(load_scenario(tmp_path / "case.yaml")).failures] == ["output 1RA.HR"]


@pytest.mark.long
def test_a_lines_run_comes_from_its_row_under_other_equations(tmp_path, change_equations):
    scenario, out = write_shuttle(tmp_path, duration=5, last_train="'6:59'", clock="'6:00'"), tmp_path / "out"
    options = {"architectures": ["2oo3"], "jobs": 1, "limit_s": 1, "out": out}
    run_campaign(scenario, runs=1, **options)
    station = rows_of(out)[0]["faults"].split(", ")[1]
    edit_row(out, 0, faults=(fault := CRASH.replace("fault", f"{station}, fault")))
    change_equations()
    text = export_run(out, "0")
    assert (faults_in(text), "equations" in text) == ([fault], True)
    assert "1 of its runs" in run_campaign(scenario, runs=2, **options)["notes"][-1]


def test_coverage_from_the_first_releases_rows_says_that_lost_protection_was_not_judged():
    warnings = assess_reliability(campaign=SAMPLES / "campaign-1").to_json()["warnings"]
    assert any("did not judge whether a run lost protection" in each["message"] for each in warnings)
