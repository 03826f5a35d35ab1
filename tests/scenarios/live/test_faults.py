"""Every kind of fault acts live just as it does in virtual time."""

import pytest

from scenarios import load_scenario, open_journal, run_live, run_virtual
from scenarios.faults.catalogue import CATALOGUE
from tests.helpers import write
from tests.scenarios.live.tools import same

# Each fault, and how many seconds it lasts.
FAULTS = [
    ("crash, channel: B", 1),
    ("hang, channel: C", 0.5),
    ("bit-flip, channel: A, relay: 21.WLR", 0.5),
    ("stuck-bit, channel: D, relay: 1RB.HR, value: 1", 0.5),
    ("wrong-data, channel: B", 2.5),
    ("clock-drift, channel: C, factor: 1.5", 2.5),
    ("skip-step, channel: A", 0.5),
    ("babble, channel: D", 0.5),
    ("two-faced, channel: B", 0.5),
    ("drop, rate: 0.1", 1),
    ("corrupt, rate: 0.1", 1),
    ("delay, from: A, to: B, by: 0.2", 0.5),
    ("repeat, from: field", 0.5),
    ("reorder, to: field, from: C", 0.5),
    ("insert, to: D", 0.5),
    ("masquerade, from: A", 0.5),
    ("input-stuck, channel: A, relay: 21T.TR, value: 1", 1),
    ("input-chatter, channel: C, relay: AT.TR", 1),
    ("output-stuck, relay: 1RB.HR, value: 1", 0.5),
    ("voter-frozen, channel: A", 0.5),
    ("changeover-stuck", 0.5),
    ("broker-crash", 0.5),
    ("partition, groups: [[A, B], [C, D]]", 1),
    ("logic-bug, relay: 1RA.HR", 0.5),
    ("points-jam, points: 21", 0.5),
    ("lost-detection, points: 21", 0.5),
    ("shunt-loss, track: AT", 0.5),
    ("false-occupancy, track: AT", 0.5),
    ("lamp-out, signal: 1R", 0.5),
    ("power-cut", 0.5),
]


def kind(fault):
    return fault.partition(",")[0]


def one_after_another(tmp_path, faults, architecture):
    """A reset follows each, so that the next meets a whole and running station."""
    steps, at = ["at: 0, set: 1RA"], 0.5
    for fault, seconds in faults:
        steps += [f"at: {at}, expect: {{system: normal}}", f"at: {at + 0.1:.1f}, fault: {fault}, for: {seconds}"]
        # A clock that ran fast stays ahead after the fault, so its channel has to be started again.
        steps += [f"at: {at + seconds + 0.1:.1f}, repair: C"] * (kind(fault) == "clock-drift")
        steps += [f"at: {at + seconds + 0.2:.1f}, reset: system"]
        at += seconds + 1.5
    return load_scenario(write(tmp_path, steps, architecture=architecture, duration=at, seed=7))


@pytest.mark.long
def test_every_kind_of_fault_under_2x2oo2(tmp_path):
    assert {kind(fault) for fault, _ in FAULTS} == set(CATALOGUE)
    scenario = one_after_another(tmp_path, FAULTS, "2x2oo2")
    live = run_live(scenario)
    same(live, run_virtual(scenario))
    assert all(any(counts[threat] for counts in live.threats.values()) for threat in live.threats["field"])


@pytest.mark.long
def test_in_real_time_the_cold_start_after_a_power_cut_waits_for_the_processes(tmp_path):
    path = write(tmp_path, "at: 0, fault: power-cut, for: 0.5", architecture="2oo2", duration=3, cycle_ms=500)
    scenario = load_scenario(path)
    same(run_live(scenario, speed=1), run_virtual(scenario))


def test_in_real_time_a_reset_waits_for_a_channel_that_has_just_been_repaired(tmp_path):
    steps = "at: 0, fault: crash, channel: A, for: 0.5", "at: 1, reset: system"
    scenario, journal = load_scenario(write(tmp_path, steps, duration=1, cycle_ms=500)), tmp_path / "run.jsonl"
    run_live(scenario, speed=1, journal=journal)
    assert "A" in open_journal(journal).scene_at(1).vote["channels"]


@pytest.mark.parametrize("architecture", ["coded", "diverse"])
def test_the_faults_of_one_processor(tmp_path, architecture):
    faults = [
        ("bit-flip, channel: A, relay: 21.WLR", 0.5),
        ("stuck-bit, channel: A, relay: 1RB.HR, value: 1", 0.5),
        ("wrong-data, channel: A", 2.5),
        ("skip-step, channel: A", 0.5),
        ("hang, channel: A", 0.5),
        ("crash, channel: A", 0.5),
        ("corrupt, rate: 0.3", 1),
        ("logic-bug, relay: 1RA.HR", 0.5),
    ]
    scenario = one_after_another(tmp_path, faults, architecture)
    same(run_live(scenario), run_virtual(scenario))
