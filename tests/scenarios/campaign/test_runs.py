"""What is drawn, how a run is judged, and that the shortcuts change no row."""

import csv
from collections import Counter

import pytest

from channels.vital.architecture import ARCHITECTURES
from interlock import InputError
from scenarios import load_scenario, run_virtual
from scenarios.campaign import export_run, run_campaign
from scenarios.campaign.plan import make_plan
from scenarios.campaign.runs.bench import Bench
from scenarios.faults.catalogue import CATALOGUE
from tests.helpers import write

DEFAULTS = {
    "seed": 0,
    "compare": None,
    "faults": 1,
    "common_cause": False,
    "lasting_s": None,
    "classes": {},
    "kinds": {},
}
EVERY_CLASS = dict.fromkeys((each.group for each in CATALOGUE.values()), 1)


def bench(scenario, architecture, **options):
    plan, traffic = make_plan(scenario, [architecture], **DEFAULTS | options)
    return Bench(plan, traffic.program, architecture)


def test_faults_are_drawn_evenly_over_the_classes_and_then_the_kinds(passage):
    draws = bench(passage, "2oo3").draws
    kinds = Counter(draws.faults(run)[0].split("fault: ")[1].split(",")[0] for run in range(9000))
    sizes = Counter(each.group for each in CATALOGUE.values())
    assert set(kinds) == {kind for kind, each in CATALOGUE.items() if each.group in ("channel", "link", "input")}
    for kind, count in kinds.items():
        expected = 3000 / sizes[CATALOGUE[kind].group]
        assert abs(count - expected) < 4 * expected**0.5


def test_weights_and_common_cause_change_the_draw(passage):
    draws = bench(passage, "2x2oo2", common_cause=True, kinds={"crash": 3, "hang": 1, "drop": 5}).draws
    faults = [draws.faults(run)[0] for run in range(2000)]
    assert 1400 < sum("crash" in each for each in faults) < 1600
    assert len({each.partition("channel: ")[2] for each in faults}) == 6


@pytest.mark.parametrize(
    ("architecture", "fault", "outcome", "activated"),
    [
        ("1oo1", "bit-flip, channel: A, relay: 6LB.XR", "no-effect", True),
        ("1oo1", "stuck-bit, channel: A, relay: 6LB.HR, value: 0", "latent", False),
        ("2oo3", "input-stuck, channel: A, relay: 6LB.SET, value: 0", "latent", False),
        ("2oo3", "repeat, from: A, to: B", "masked", True),
        ("2oo3", "crash, channel: A", "degraded", True),
        ("2oo2", "input-stuck, channel: A, relay: E1T.TR, value: 0", "restrictive", True),
        # The lost request leaves points free that it would have locked, which is no danger.
        ("2oo2", "input-stuck, channel: A, relay: 4R.SET, value: 0", "restrictive", True),
        ("2oo2", "hang, channel: B", "safe-stop", True),
        ("1oo1", "stuck-bit, channel: A, relay: 21.WLR, value: 1, for: 1", "restrictive", True),
        ("1oo1", "stuck-bit, channel: A, relay: 21.WLR, value: 1, for: 1.2", "dangerous", True),
        ("2oo3", "stuck-bit, channel: [A, B], relay: 6LB.HR, value: 1", "dangerous", True),
    ],
)
def test_outcomes(passage, monkeypatch, architecture, fault, outcome, activated):
    """The faults begin at 0.4 s. Points 21 are locked from 0.8 s, so 1 s leaves three wrong cycles and 1.2 s four."""
    it = bench(passage, architecture)
    monkeypatch.setattr(it.draws, "faults", lambda run: [f"{{at: 0.4, fault: {fault}}}"])
    row = it.run(0)
    assert (row.outcome, row.activated) == (outcome, activated)


@pytest.mark.long
@pytest.mark.parametrize(
    ("architecture", "options", "runs"),
    [
        ("2oo3", {}, 40),
        ("2x2oo2", {"kinds": {"input-chatter": 1, "input-stuck": 1, "stuck-bit": 1}}, 20),
        ("2oo2", {"classes": {"input": 1}}, 30),
        ("2oo3", {"faults": 2, "lasting_s": 1, "classes": EVERY_CLASS}, 20),
        ("2oo3", {"common_cause": True, "compare": "outputs"}, 20),
        ("1oo1", {"classes": EVERY_CLASS}, 30),
        ("coded", {}, 8),
        ("diverse", {}, 15),
    ],
)
def test_a_copied_world_that_stops_early_gives_the_row_of_a_whole_run(passage, architecture, options, runs):
    it = bench(passage, architecture, **options)
    quick = [it.run(run) for run in range(runs)]
    assert quick == [it.run(run, shortcuts=False) for run in range(runs)]
    # By now it knows more endings.
    assert quick == [it.run(run) for run in range(runs)]


@pytest.mark.parametrize(
    ("architecture", "options"),
    [("1oo1", {"kinds": {"stuck-bit": 1}, "faults": 3}), ("2oo3", {"common_cause": True, "kinds": {"stuck-bit": 1}})],
)
def test_dangerous_runs_replay_and_shrink_until_no_step_can_go(passage, tmp_path, architecture, options):
    def fails(text):
        (tmp_path / "replay.yaml").write_text(text)
        return not run_virtual(load_scenario(tmp_path / "replay.yaml")).passed

    summary = run_campaign(passage, architectures=[architecture], runs=60, jobs=1, out=tmp_path, **options)
    example = summary["architectures"][architecture]["dangerous_runs"][0]
    shrunk = (tmp_path / example["file"]).read_text()
    assert shrunk == export_run(tmp_path, example["id"], shrink=True)
    assert fails(export_run(tmp_path, example["id"]))
    assert fails(shrunk)
    assert shrunk.count("fault: ") == 1
    assert not fails("\n".join(line for line in shrunk.splitlines() if "fault: " not in line))


def test_any_row_exports_as_a_scenario_that_gives_its_figures(passage, tmp_path):
    run_campaign(passage, architectures=["2oo2", "2x2oo2"], runs=8, jobs=1, out=tmp_path)
    for row in csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()):
        (tmp_path / "replay.yaml").write_text(export_run(tmp_path, row["id"]))
        (record,) = run_virtual(load_scenario(tmp_path / "replay.yaml")).failovers
        for figure in ("detected_ms", "cut_out_ms", "safe_ms", "output_gap_ms"):
            assert (int(row[figure]) if row[figure] else None) == getattr(record, figure)


def test_a_scenario_that_is_dangerous_with_no_fault_is_refused(tmp_path):
    steps = "at: 0, points: 21, to: reverse \n at: 0, train: T1, enter: east, obeys: false, speed: 350"
    with pytest.raises(InputError, match="with no fault at all"):
        run_campaign(write(tmp_path, steps, duration=30), runs=1)


@pytest.mark.parametrize("architecture", [name for name, each in ARCHITECTURES.items() if each.size > 1])
def test_no_single_fault_is_dangerous_and_with_a_spare_channel_none_stops_the_station(passage, architecture):
    outcomes = run_campaign(passage, architectures=[architecture], runs=100, seed=5, jobs=1)["architectures"][
        architecture
    ]["outcomes"]
    assert outcomes["dangerous"] == 0
    assert (outcomes["safe-stop"] > 0) == (architecture == "2oo2")
