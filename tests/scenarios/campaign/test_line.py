"""Campaigns on a line. One train runs from West to East, and a second comes back once it has arrived."""

import csv
import json
import re
from statistics import mean, stdev

import pytest

from interlock import InputError
from interlock_ui.report.campaign.page import campaign_page
from scenarios import load_scenario, run_virtual
from scenarios.campaign import export_run, run_campaign
from scenarios.campaign.line.bench import LineBench, packed
from scenarios.campaign.plan import make_plan
from scenarios.campaign.results.costs import Costs
from scenarios.campaign.results.row import Cost
from scenarios.files.scenario_file import load_traffic
from scenarios.reliability import assess_reliability
from tests.helpers import interlock
from tests.scenarios.line.shuttle import write_shuttle

CRASH = {"kinds": {"crash": 1}, "jobs": 1}


def rows_of(folder):
    with (folder / "runs.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def bench_of(folder, architecture, **options):
    usual = {"seed": None, "compare": None, "faults": 1, "common_cause": False, "lasting_s": None}
    plan, traffic = make_plan(write_shuttle(folder), [architecture], **usual | {"classes": {}, "kinds": {}} | options)
    return LineBench(plan, packed(traffic), architecture)


def replay(folder, text):
    (folder / "case.yaml").write_text(text, encoding="utf-8")
    return run_virtual(load_scenario(folder / "case.yaml"))


@pytest.mark.long
def test_a_crash_costs_delay_under_2oo2_only_and_a_replay_has_the_same_delays(tmp_path):
    scenario, out = write_shuttle(tmp_path, delays="{share: 1, most: 200}"), tmp_path / "out"
    summary = run_campaign(scenario, architectures=["2oo2", "2oo3"], runs=2, repair_s=500, out=out, **CRASH)
    pair, triple = (its["delay"] for its in summary["architectures"].values())
    assert [its["outcomes"]["safe-stop"] for its in summary["architectures"].values()] == [2, 0]
    assert (triple["total"]["max"], triple["total"]["mean_high"]) == (0, None)
    row = max(rows_of(out), key=lambda each: int(each["delay_s"]))
    assert pair["total"]["max"] == int(row["delay_s"]) > 60
    before, after = run_virtual(load_scenario(scenario)).line, replay(tmp_path, export_run(out, row["id"])).line
    assert pair["fault_free_s"] == before.delay_s > 0
    costs = {one.name: other.delay_s - one.delay_s for one, other in zip(before.trains, after.trains, strict=True)}
    assert row["trains"] == " ".join(f"{name}:{seconds}" for name, seconds in costs.items() if seconds)
    struck, mended = (float(re.search(r"at: ([\d.]+)", row[key])[1]) for key in ("faults", "repairs"))
    assert mended - struck == pytest.approx(500 + int(row["detected_ms"]) / 1000)
    assert "Each train, minutes" in campaign_page(summary)
    with pytest.raises(InputError, match="none of its faults counts"):
        assess_reliability(campaign=out)
    assert assess_reliability(campaign=out, dc=0.9)


def test_the_statistics_of_delay():
    costs, totals = Costs(["A", "B", "C"]), [0, 300, 900, 60]
    runs = [(), (("A", 300, True),), (("A", 600, True), ("B", 300, False)), (("A", 120, True), ("B", -60, True))]
    for group, trains in zip(("link", "link", "channel", "channel"), runs, strict=True):
        costs.add(Cost(trains, 7, ""), group, "any")
    found = costs.to_json({"channel": 1.0, "link": 3.0})
    assert (found["total"]["mean"], found["total"]["delayed"]["count"], found["total"]["unfinished"]) == (315, 3, 1)
    # Student's t for 3 degrees of freedom is 3.182.
    assert found["total"]["mean_high"] == pytest.approx(mean(totals) + 3.182 * stdev(totals) / 2, rel=1e-3)
    assert [(its["mean"], its["unfinished"]) for its in found["trains"].values()] == [(255, 0), (60, 1), (0, 0)]
    assert found["trains"]["B"]["mean_low"] < 0
    assert found["rate"]["rate"] == 1 * 480 + 3 * 150


def test_options_that_do_not_fit_are_refused(tmp_path):
    with pytest.raises(InputError, match="--repair: is for a scenario on a line"):
        run_campaign("failover", repair_s=60)
    with pytest.raises(InputError, match="--limit: -1 is out of range"):
        run_campaign(write_shuttle(tmp_path), limit_s=-1)
    with pytest.raises(InputError, match="--arch: is needed, because the line's stations differ"):
        run_campaign(write_shuttle(tmp_path, east="{file: loop, architecture: coded}"))


@pytest.mark.long
def test_a_timetable_that_does_not_finish_with_no_fault_is_refused(tmp_path):
    with pytest.raises(InputError, match="with no fault at all, train Down does not finish"):
        run_campaign(write_shuttle(tmp_path, mode="manual"), limit_s=1, jobs=1)


@pytest.mark.long
def test_trains_that_have_not_finished_at_the_limit_count_as_at_least(tmp_path):
    out = tmp_path / "out"
    summary = run_campaign(write_shuttle(tmp_path), runs=3, repair_s=9000, limit_s=120, out=out, **CRASH)
    assert summary["architectures"]["2oo2"]["delay"]["total"]["unfinished"] > 0
    assert any(re.search(r"Up:\d+\+", row["trains"]) for row in rows_of(out))
    assert re.search(r"at least \d", campaign_page(summary))


@pytest.mark.long
@pytest.mark.parametrize(("architecture", "faults"), [("1oo1", 2), ("2oo3", 1)])
def test_the_rows_are_those_of_whole_runs(tmp_path, architecture, faults):
    bench = bench_of(tmp_path, architecture, faults=faults, repair_s=90, limit_s=600)
    assert [bench.run(run) for run in range(3)] == [bench.run(run, shortcuts=False) for run in range(3)]
    assert architecture == "1oo1" or any(bench.play(bench.faults(run))[1] for run in range(3)), "none stopped early"


@pytest.mark.long
def test_a_fault_that_never_shows_is_not_repaired(tmp_path):
    bench = bench_of(tmp_path, "1oo1", repair_s=30)
    # No train uses West's loop, so that its track reads clear is no news.
    unseen, _ = bench.play(["{at: 5, station: West, fault: input-stuck, channel: A, relay: BT.TR, value: 1}"])
    seen, _ = bench.play(["{at: 5, station: West, fault: input-stuck, channel: A, relay: AT.TR, value: 0}"])
    assert (unseen.repairs, unseen.changed) == ([], False)
    assert "repair: all" in seen.repairs[0]


@pytest.mark.long
def test_a_lone_channel_that_has_computed_wrongly_is_reset_so_that_no_lock_stays(tmp_path):
    bench = bench_of(tmp_path, "1oo1", repair_s=120, limit_s=900)
    case, _ = bench.play(["{at: 286, station: East, fault: stuck-bit, channel: A, relay: 3L.ASR, value: 0}"])
    assert "reset: system" in case.repairs[-1]
    assert all(each.finished for each in case.trial.world.field.crews.records())


@pytest.mark.long
def test_it_goes_on_after_an_interruption_and_is_the_same_for_any_jobs(tmp_path):
    scenario, options = write_shuttle(tmp_path), {"architectures": ["2oo2"], "repair_s": 400, "kinds": {"crash": 1}}
    run_campaign(scenario, runs=2, jobs=1, out=tmp_path / "one", **options)
    resumed = run_campaign(scenario, runs=4, jobs=1, out=tmp_path / "one", **options)
    whole = run_campaign(scenario, runs=4, jobs=2, out=tmp_path / "two", **options)
    assert (resumed["resumed"], resumed["architectures"]) == (2, whole["architectures"])
    assert rows_of(tmp_path / "one") == rows_of(tmp_path / "two")
    with pytest.raises(InputError, match="differs in: repair_ms"):
        run_campaign(scenario, out=tmp_path / "one", **options | {"repair_s": 60})
    timetable = tmp_path / "shuttle.csv"
    timetable.write_text(timetable.read_text(encoding="utf-8").replace("7:05", "7:06"), encoding="utf-8")
    with pytest.raises(InputError, match="is not as the campaign ran it"):
        export_run(tmp_path / "one", "0")


@pytest.mark.long
def test_a_dangerous_run_is_kept_as_a_scenario_that_fails(tmp_path):
    out = tmp_path / "out"
    arguments = (
        "--arch",
        "1oo1",
        "--kind",
        "stuck-bit,wrong-data",
        "--faults",
        8,
        "--runs",
        4,
        "--limit",
        120,
        "--jobs",
        1,
    )
    summary = json.loads(interlock("campaign", write_shuttle(tmp_path), *arguments, "--out", out, "--json").stdout)
    text = (out / summary["architectures"]["1oo1"]["dangerous_runs"][0]["file"]).read_text(encoding="utf-8")
    assert text.count("fault:") < 8
    assert not replay(tmp_path, text).passed


def test_a_sweep_refuses_a_line(tmp_path):
    with pytest.raises(InputError, match="runs on a line, and this works on one station"):
        load_traffic(write_shuttle(tmp_path), architecture="1oo1", seed=None)


@pytest.mark.long
@pytest.mark.parametrize(("east", "advice"), [("loop", False), ("{file: loop, architecture: 2oo3}", True)])
def test_an_export_says_if_it_needs_the_architecture_as_an_option(tmp_path, east, advice):
    """A station's own architecture wins over a scenario's, and only --arch wins over that."""
    scenario = write_shuttle(tmp_path, east=east, duration=5, last_train="'6:59'", clock="'6:00'")
    run_campaign(scenario, architectures=["1oo1"], runs=1, limit_s=1, out=tmp_path / "out", **CRASH)
    assert ("--arch 1oo1" in export_run(tmp_path / "out", "0")) == advice
