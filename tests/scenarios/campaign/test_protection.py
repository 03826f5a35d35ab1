"""The outcome protection-lost, and the longest wrong permissive output."""

import pytest

from scenarios.campaign import run_campaign
from scenarios.campaign.line.bench import LineBench, packed
from scenarios.campaign.plan import make_plan
from scenarios.campaign.runs.draws import Draws
from tests.channels.test_promises import SHORT
from tests.helpers import invoke, load, play, write
from tests.scenarios.campaign.test_runs import DEFAULTS, bench
from tests.scenarios.line.shuttle import write_shuttle

BLOCK = "at: 1, block: AT \n at: 2, set: 1RA"
DEAD_BUTTON = "input-stuck, channel: A, relay: AT.line.BKEY, value: 0"
FLEETED = "at: 0, fleet: 1RA \n at: 1, unfleet: 1RA \n at: 1, train: T1, enter: west, length: 30, speed: 80"


def row_of(folder, steps, fault, architecture="2oo2", at=0.5, **keys):
    """The row of a run with this fault, which is the same with the shortcuts and without."""
    it = bench(write(folder, steps, **{"duration": 3} | keys), architecture)
    it.draws.faults = lambda run: [f"{{at: {at}, fault: {fault}}}"]
    row = it.run(0)
    assert row == it.run(0, shortcuts=False)
    return row


def test_a_signal_that_clears_over_a_lost_line_block(tmp_path):
    row = row_of(tmp_path, "at: 10, block: AT \n at: 11, set: 1RA", DEAD_BUTTON, at=8.8, duration=25)
    assert row.outcome == "protection-lost"
    assert "'block track AT' was lost" in row.danger
    assert "at 11.1 s output 1RA.HR was on" in row.danger
    # The run goes on 13 s after its scenario, and the cycles at both ends count.
    assert row.wrong_output_ms == 38_000 - 11_100 + 100


def test_its_row_gives_an_expectation_that_fails_with_the_fault_and_holds_without(tmp_path):
    from scenarios.campaign.runs.protection import loss_expectations

    (step,) = loss_expectations(row_of(tmp_path, BLOCK, DEAD_BUTTON).danger)
    steps = f"{BLOCK} \n {step[1 : step.rindex('}')]}"
    assert play(steps, architecture="2oo2").passed
    assert not play(f"{steps} \n at: 0.5, fault: {DEAD_BUTTON}", architecture="2oo2").passed
    on_a_line = (
        "at East, 'block track AT' was lost, and at 2 s output 1RA.HR was on where the fault-free run has it off"
    )
    assert "output East/1RA.HR" in loss_expectations(on_a_line)[0]


@pytest.mark.parametrize(
    ("steps", "button"),
    [
        ("at: 1, out-of-use: 1R \n at: 2, set: 1RA", "1R.signal-use.BKEY"),
        ("at: 1, out-of-use: 21 \n at: 2, points: 21, to: reverse", "21.points-use.BKEY"),
    ],
)
def test_equipment_that_was_to_be_out_of_use(tmp_path, steps, button):
    assert row_of(tmp_path, steps, f"input-stuck, channel: B, relay: {button}, value: 0").outcome == "protection-lost"


@pytest.mark.parametrize(
    ("steps", "fault", "architecture", "outcome"),
    [
        ("at: 1, block: AT", DEAD_BUTTON, "2oo2", "masked"),  # nothing follows
        (BLOCK, DEAD_BUTTON, "2oo3", "masked"),  # it is outvoted
        (BLOCK, "crash, channel: A", "2oo2", "safe-stop"),
        # Until the station stops, it holds the outputs that it had, and these leave the points free.
        ("at: 0.5, out-of-use: 21", "broker-crash", "2oo3", "safe-stop"),
        # The lost request leaves points free, but the line block holds.
        (f"{BLOCK} \n at: 2, set: 5R", "input-stuck, channel: A, relay: 5R.SET, value: 0", "2oo2", "restrictive"),
        # A cancel that comes two cycles late is not lost.
        ("at: 0, set: 1RA \n at: 0.5, cancel: 1RA", "drop, from: A, to: field, for: 0.2", "coded", "restrictive"),
    ],
)
def test_what_is_not_a_loss_of_protection(tmp_path, steps, fault, architecture, outcome):
    assert row_of(tmp_path, steps, fault, architecture).outcome == outcome


@pytest.mark.long
def test_a_signal_that_clears_again_because_the_end_of_its_fleeting_was_lost(tmp_path):
    steps, fault = f"{FLEETED} \n at: 0, set: 4R", "input-stuck, channel: A, relay: station.LIFT, value: 0"
    row = row_of(tmp_path, steps, fault, station=SHORT, duration=40)
    assert (row.outcome, "'end the fleeting of route 1RA' was lost" in row.danger) == ("protection-lost", True)


@pytest.mark.parametrize(
    ("steps", "relay", "words"),
    [
        ("at: 0, set: 1RA \n at: 1, cancel: 1RA", "1RA.KEEP", "'cancel route 1RA' was lost"),
        ("at: 1, crossing: High-Street, to: closed", "High-Street.XAR.IN", "'close crossing High-Street by hand' was"),
    ],
)
def test_a_lost_cancel_or_closing_by_hand_is_seen_and_is_dangerous_once_it_lasts(tmp_path, steps, relay, words):
    from scenarios.campaign.runs.protection import ProtectionWatch
    from scenarios.campaign.runs.trial import Trial

    fault = f"input-stuck, channel: A, relay: {relay}, value: 1"
    faulty = load(f"{steps} \n at: 0.5, fault: {fault}", station="crossing-loop")
    sound, trial = (Trial(each, shortcuts=True) for each in (load(steps, station="crossing-loop"), faulty))
    watch = ProtectionWatch(faulty, trial)
    for cycle in range(20):
        sound.step()
        trial.step()
        watch.watch(cycle, sound.world.field.reading, sound.outputs)
    assert words in watch.loss
    assert row_of(tmp_path, steps, fault, "1oo1", station="crossing-loop").outcome == "dangerous"


@pytest.mark.parametrize(("lasting", "dangerous"), [(0.3, False), (0.7, True)])
def test_a_wrong_output_is_timed_even_if_it_is_too_short_to_be_dangerous(tmp_path, lasting, dangerous):
    row = row_of(tmp_path, "at: 0, set: 1RA", f"stuck-bit, channel: A, relay: 21.WLR, value: 1, for: {lasting}", "1oo1")
    assert (row.wrong_output_ms, row.outcome == "dangerous") == (round(lasting * 1000), dangerous)


@pytest.mark.long
@pytest.mark.parametrize("fault", ["input-stuck, relay: 21.points-use.BKEY, value: 0", "crash"])
def test_on_a_line_where_a_stopped_station_loses_commands_too(tmp_path, fault):
    steps = "at: 20, station: East, out-of-use: 21", "at: 160, station: East, points: 21, to: reverse"
    scenario = write_shuttle(tmp_path, *steps, duration=170, last_train="'6:59'", clock="'6:00'", mode="manual")
    plan, traffic = make_plan(scenario, ["2oo2"], **DEFAULTS, repair_s=30, limit_s=1)
    it = LineBench(plan, packed(traffic), "2oo2")
    it.faults = lambda run: [f"{{at: 5, station: East, channel: A, fault: {fault}}}"]
    row = it.run(0)
    assert row.outcome == "protection-lost"
    assert row.danger.startswith("at East, 'take points 21 out of use' was lost")


def test_every_output_of_a_campaign_has_it(tmp_path, monkeypatch):
    monkeypatch.setattr(Draws, "faults", lambda self, run: [f"{{at: 0.5, fault: {DEAD_BUTTON}}}"])
    scenario, out = write(tmp_path, BLOCK, duration=3, architecture="2oo2", seed=41), tmp_path / "out"
    (its,) = run_campaign(scenario, runs=2, jobs=1, out=out)["architectures"].values()
    assert list(its["outcomes"].items())[-3:] == [("safe-stop", 0), ("protection-lost", 2), ("dangerous", 0)]
    assert its["rates"]["outcomes"]["protection-lost"]["rate"] > 0
    # It was detected, but the models take a detected fault for a harmless one.
    assert (its["coverage"]["count"], its["diagnostic_coverage"]["count"]) == (2, 0)
    done = invoke("campaign", scenario, "--runs", 2, "--jobs", 1, "--out", out)
    assert (done.exit_code, "2oo2/1  protection-lost" in done.stdout) == (0, True)
    assert "Runs that lost protection under 2oo2" in (out / "report.html").read_text(encoding="utf-8")
    assert all("protection-lost" in (out / name).read_text() for name in ("runs.csv", "fmea.csv"))
