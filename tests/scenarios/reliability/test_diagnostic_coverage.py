"""What real campaigns earn, and where the models and the simulator part."""

import csv
import json
import shutil
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from interlock import InputError
from scenarios.campaign import run_campaign
from scenarios.reliability import assess_reliability
from tests.helpers import SAMPLES, invoke, long, play, states, write
from tests.scenarios.line.shuttle import write_shuttle
from tests.scenarios.reliability.cases import close, figures, measured, write_campaign

COUNTED = ("bit-flip", "stuck-bit", "wrong-data", "input-stuck", "input-chatter")
BETA_LAMBDA = 0.02 * 5e-6


def campaign(folder, architecture, runs, *kinds, name="out", **options):
    scenario = write(folder, "at: 0, set: 1RA", duration=2, cycle_ms=500)
    options |= {"kinds": dict.fromkeys(kinds, 1), "jobs": 1, "out": folder / name}
    run_campaign(scenario, architectures=[architecture], runs=runs, **options)
    return folder / name


def rows_of(folder):
    return list(csv.DictReader((folder / "runs.csv").read_text().splitlines()))


@pytest.mark.parametrize(
    "options",
    [
        {"kinds": ("repeat",)},
        {"kinds": ("crash", "hang", "babble", "skip-step", "clock-drift")},
        {"classes": {"field": 1, "network": 1, "output": 1, "common": 1}},
    ],
)
def test_a_campaign_with_no_fault_that_counts_is_refused_unless_a_coverage_is_given(tmp_path, options):
    out = campaign(tmp_path, "1oo1", 12, *options.get("kinds", ()), classes=options.get("classes"))
    with pytest.raises(InputError, match=r"none of its faults counts.* or give --dc"):
        assess_reliability(campaign=out)
    assert figures("1oo1", campaign=out, dc=0.6).markov.hazard_rate == close(0.4 * 5e-6)


@pytest.mark.parametrize("options", [{}, long({"lasting_s": 1, "classes": {"link": 5, "channel": 2, "input": 1}})])
def test_an_unprotected_channel_earns_nothing(tmp_path, options):
    found = figures("1oo1", campaign=campaign(tmp_path, "1oo1", 40, **options))
    assert (found.inputs["dc"].value, found.markov.hazard_rate) == (0, close(5e-6))


@pytest.mark.long
def test_nor_does_it_on_a_line(tmp_path):
    options = {"kinds": {"crash": 1, "stuck-bit": 1}, "repair_s": 60, "limit_s": 300, "jobs": 1}
    run_campaign(write_shuttle(tmp_path), architectures=["1oo1"], runs=6, out=tmp_path / "out", **options)
    assert {row["kind"] for row in rows_of(tmp_path / "out")} == {"crash", "stuck-bit"}
    assert figures("1oo1", campaign=tmp_path / "out").inputs["dc"].value == 0


def as_first_released(folder):
    summary = json.loads((folder / "campaign.json").read_text())
    del summary["every_channel"]
    for its in summary["architectures"].values():
        del its["diagnostic_coverage"]
    (folder / "campaign.json").write_text(json.dumps(summary))


def test_a_fault_that_was_never_activated_counts_against_it(tmp_path):
    out = campaign(tmp_path, "2oo3", 40, "input-stuck", "stuck-bit", "drop")
    counted = [row for row in rows_of(out) if row["kind"] in COUNTED]
    times = [int(row["detected_ms"]) for row in counted if row["detected_ms"]]
    assert any(row["activated"] == "0" for row in counted)
    inputs = figures("2oo3", campaign=out).inputs
    assert inputs["dc"].value == len(times) / len(counted) < 1
    assert inputs["detection_ms"].value == close(sum(times) / len(times))
    as_first_released(out)
    assert figures("2oo3", campaign=out).inputs == inputs
    (out / "runs.csv").unlink()
    alone = figures("2oo3", campaign=out).inputs
    assert (alone["dc"], alone["detection_ms"].source) == (inputs["dc"], "default")


def test_a_folder_of_the_first_release_is_counted_by_the_same_rule(tmp_path):
    counted = [row for row in rows_of(SAMPLES / "campaign-1") if row["kind"] in COUNTED]
    assert all(row["detected_ms"] for row in counted)
    # With every one of n detected, the lower end of the exact interval is the nth root of 2.5%.
    for path in (SAMPLES / "campaign-1", shutil.copy(SAMPLES / "campaign-1" / "campaign.json", tmp_path)):
        assert figures("2oo3", campaign=path).inputs["dc"].value == close(0.025 ** (1 / len(counted)), 1e-9)


@pytest.mark.parametrize("covered", [1_000_000, 999_900])
def test_no_number_of_runs_earns_more_than_99_percent_or_a_better_band(tmp_path, covered):
    write_campaign(tmp_path, {"2oo3": measured(covered, 1_000_000, 0.9998, 1)})
    found = figures("2oo3", campaign=tmp_path)
    assert (found.inputs["dc"].value, found.inputs["dc"].interval) == (0.99, (0.99, 0.99))
    assert (found.markov.sil_band, found.iec61508.sil_band) == ("SIL 2", "SIL 2")


@pytest.mark.parametrize("name", ["2oo2", "2x2oo2", "2oo3"])
def test_single_faults_earn_nothing_against_a_common_cause(tmp_path, name):
    found = assess_reliability(campaign=write_campaign(tmp_path, {name: measured(990, 1000, 0.98, 0.995)}))
    # Two independent faults add no more than 6 x lambda_D x lambda_DU x T1 / 2.
    assert 0 < found.architectures[name].markov.hazard_rate - BETA_LAMBDA < 6 * 5e-6 * 5e-8 * 4380
    assert any("coverage against a common cause is 0" in each.message for each in found.warnings)
    given = figures(name, campaign=tmp_path, dc=0.9, detection_ms=300)
    assert (given.markov, given.iec61508) == (figures(name).markov, figures(name).iec61508)


def test_the_same_fault_in_every_channel_measures_it(tmp_path):
    every = campaign(tmp_path, "2oo3", 30, "bit-flip", "stuck-bit", name="every", every_channel=True)
    rows = rows_of(every)
    assert all("channel: [A, B, C]" in row["faults"] for row in rows)
    # The memory test finds a stuck bit, though sometimes too late. Only comparison could find a flip.
    assert all(bool(row["detected_ms"]) == (row["kind"] == "stuck-bit") for row in rows)
    share = sum(row["kind"] == "stuck-bit" and row["outcome"] != "dangerous" for row in rows) / 30
    found = figures("2oo3", dc=1, detection_ms=0, common_campaign=every)
    assert found.inputs["dc_common"].value == share
    assert (found.markov.hazard_rate, found.iec61508.pfh) == (close(BETA_LAMBDA * (1 - share), 1e-9),) * 2
    assert "const double dc_common" in found.model.prism
    with pytest.raises(InputError, match="goes to --common-campaign"):
        assess_reliability(campaign=every)


def test_two_channels_are_every_channel_only_of_a_pair(tmp_path):
    write_campaign(tmp_path, {"2oo2": measured(), "2oo3": measured()}, common_cause=True)
    found = assess_reliability(["2oo2", "2oo3"], common_campaign=tmp_path).architectures
    assert [each.inputs["dc_common"].value for each in found.values()] == [0.9, 0]


def departures(name):
    return " ".join(each["message"] for each in assess_reliability(name).to_json().get("departures", ()))


def test_a_common_cause_that_is_detected_can_be_a_hazard_and_the_output_says_so():
    steps = (
        "at: 1, set: 1RA \n at: 5.1, fault: stuck-bit, channel: [A, B], relay: 1RA.HR, value: 1 \n at: 6, occupy: AT"
    )
    result = play(steps, architecture="2oo3", duration=20)
    assert result.hazards
    assert result.failovers[0].detected_ms is not None
    assert "can give a hazard" in departures("2oo3")


@pytest.mark.parametrize(
    ("name", "fault", "words"),
    [
        *((name, "input-stuck, value: 1", "the station runs on") for name in ("2oo2", "coded", "diverse")),
        *((name, "input-chatter", "only alarmed") for name in ("2x2oo2", "2oo3")),
    ],
)
def test_a_fault_that_is_found_can_stay_in_service_and_the_output_says_so(name, fault, words):
    result = play(f"at: 1, fault: {fault}, channel: A, relay: BT.TR", architecture=name, duration=12, cycle_ms=500)
    assert (result.failovers[0].detected_ms is not None, states(result, "system")) == (True, ["normal"])
    assert words in departures(name)


def test_the_terminal_and_the_page_say_so_too(tmp_path):
    printed = invoke("reliability", "--arch", "2oo2", "--out", tmp_path).stdout
    for text in (printed, (tmp_path / "report.html").read_text(encoding="utf-8")):
        said = text.partition("Where the model and the simulator part")[2]
        assert "Comparison earns nothing against a common cause" in said
        assert "the station runs on" in said


def test_any_real_number_will_do():
    odd = assess_reliability("2oo3", mttr=np.int64(8), dc=np.float32(0.99), beta=Fraction(1, 10), mission=Decimal(100))
    plain = assess_reliability("2oo3", mttr=8, dc=0.99, beta=0.1, mission=100)
    assert json.dumps(odd.to_json()) == json.dumps(plain.to_json())
