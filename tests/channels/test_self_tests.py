"""Latent faults: what comparing outputs misses, and what the background tests then find, within their stated times."""

import pytest

from tests.helpers import history, notices, play, states

PROTECTED = ["2oo2", "2x2oo2", "2oo3", "diverse"]


def only(result):
    (record,) = result.failovers
    return record


@pytest.mark.parametrize("architecture", ["2oo2", "2x2oo2", "2oo3"])
def test_comparing_outputs_a_flip_lies_latent_until_it_reaches_one(architecture):
    steps = "at: 1, set: 1RA \n at: 3, fault: bit-flip, channel: A, relay: 1RA.FLR"
    steps += "\n at: 20, occupy: W1T \n at: 21, occupy: 21T \n at: 30, occupy: AT"
    assert only(play(steps, architecture=architecture, duration=40)).detected_ms == 0
    record = only(play(steps, architecture=architecture, compare="outputs", duration=40))
    # A fleeted route keeps its request when the train is proved inside.
    assert (record.detector, record.detected_ms // 1000) == ("comparison", 27)


def test_comparing_outputs_a_flip_that_dies_out_is_never_seen():
    result = play("at: 3, fault: bit-flip, channel: A, relay: 1RA.XR", architecture="2oo2", compare="outputs")
    assert (only(result).detected_ms, states(result, "system")) == (None, ["normal"])


@pytest.mark.parametrize("architecture", PROTECTED)
@pytest.mark.parametrize("at", [0.1, 2.5, 5])
def test_a_cell_that_is_stuck_at_its_true_value_fails_two_passes_of_the_memory_test(architecture, at):
    steps = f"at: {at}, fault: stuck-bit, channel: A, relay: 4R.HR, value: 0"
    record = only(play(steps, architecture=architecture, duration=16))
    assert record.detector == "memory test"
    assert 5000 <= record.detected_ms <= 10_000


def test_a_cell_that_fails_one_pass_costs_nothing():
    result = play(
        "at: 4, fault: stuck-bit, channel: A, relay: 4R.HR, value: 0, for: 3", architecture="2oo2", duration=20
    )
    assert states(result, "system") == ["normal"]


@pytest.mark.parametrize("architecture", PROTECTED)
@pytest.mark.parametrize("at", [3, 3.7, 4.4])
def test_damaged_data_that_changes_no_relay_fails_its_checksum_within_2_s(architecture, at):
    record = only(play(f"at: {at}, fault: wrong-data, channel: A, relay: 6LA.CR", architecture=architecture))
    assert record.detector == "data checksum"
    assert record.detected_ms <= 2000


@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
def test_a_channel_with_different_station_data_never_joins(architecture):
    result = play("at: 2, repair: B \n at: 2, fault: wrong-data, channel: B, relay: 6LA.CR", architecture=architecture)
    assert states(result, "channel B").count("running") == 1
    assert states(result, "system") == ["normal", "degraded"]


@pytest.mark.parametrize(("factor", "found"), [(0, True), (0.9, True), (1.05, True), (10, True), (1.01, False)])
def test_a_clock_that_is_more_than_2_percent_out_is_found_within_2_s(factor, found):
    record = only(play(f"at: 3.4, fault: clock-drift, channel: B, factor: {factor}", architecture="2oo3"))
    assert (record.detector, (record.detected_ms or 0) <= 2000) == ("clock check" if found else None, True)


@pytest.mark.parametrize(("architecture", "factor"), [("1oo1", 10), ("2oo2", 1.019), ("2oo3", 10)])
def test_a_fast_clock_never_shortens_a_lock(architecture, factor):
    steps = f"at: 0, fault: clock-drift, channel: A, factor: {factor} \n at: 1, set: 4R \n at: 5, cancel: 4R"
    t, state = history(play(steps, architecture=architecture, duration=70), "route 4R")[-1]
    assert state == "free"
    assert t >= 65


@pytest.mark.parametrize("architecture", ["1oo1", "2oo2"])
def test_debounce_alone_keeps_a_chattering_1_out(architecture):
    steps = "at: 0, occupy: AT \n at: 1, set: 1RA \n at: 2, fault: input-chatter, channel: A, relay: AT.TR, value: 1"
    assert states(play(steps, architecture=architecture, duration=140), "signal 1R") == ["stop"]


def test_a_pair_with_no_back_contacts_takes_0_where_it_differs_and_raises_an_alarm():
    steps = "at: 1, set: 1RA \n at: 2, fault: crash, channel: C"
    steps += "\n at: 5, fault: input-stuck, channel: A, relay: AT.TR, value: 0"
    result = play(steps, architecture="2oo3")
    assert history(result, "signal 1R")[-1] == (5, "stop")
    assert (result.failovers[1].detector, result.failovers[1].detected_ms) == ("input vote", 0)


def test_a_dead_driver_is_alarmed_and_one_that_is_stuck_on_stops_the_station_again_after_a_reset():
    dead = play("at: 1, fault: output-stuck, relay: 1RA.HR, value: 0 \n at: 2, set: 1RA", architecture="2oo3")
    assert any("off against its command: 1RA.HR" in each for each in notices(dead, "alarm"))
    steps = "at: 1, fault: output-stuck, relay: 21.RWR, value: 1 \n at: 3, reset: system"
    stuck = play(steps + "\n at: 5, repair: outputs \n at: 6, reset: system", architecture="2oo3")
    assert states(stuck, "points 21") == ["normal"]
    assert history(stuck, "system") == [(0, "normal"), (1, "safe-stop"), (6, "starting"), (6.5, "normal")]


def test_a_drift_that_is_over_does_not_keep_a_channel_out_after_a_reset():
    result = play(
        "at: 1, fault: clock-drift, channel: A, factor: 2, for: 3 \n at: 6, reset: system", architecture="2oo2"
    )
    assert states(result, "system") == ["normal", "safe-stop", "starting", "normal"]


@pytest.mark.parametrize("cycle_ms", [70, 300, 450, 700, 900, 999])
@pytest.mark.parametrize(
    ("fault", "within_ms"),
    [
        ("stuck-bit, relay: 6LB.HR, value: 0", 10_000),
        ("clock-drift, factor: 1.03", 2000),
        ("wrong-data, relay: 6LA.CR", 2000),
    ],
)
def test_each_self_test_keeps_its_stated_time_at_any_cycle_time(fault, within_ms, cycle_ms):
    # The worst moment for a fault is just after a pass, or so late in one that it gets through.
    for cycle in range(1, 5):
        steps = f"at: {cycle * cycle_ms / 1000}, fault: {fault}, channel: A"
        assert only(play(steps, architecture="2oo3", cycle_ms=cycle_ms, duration=16)).detected_ms <= within_ms


def test_a_back_contact_shows_an_input_stuck_at_0_only_once_its_relay_is_up():
    stuck = "at: 1, fault: input-stuck, channel: A, relay: 21.RKR.IN, value: 0"
    assert only(play(stuck, architecture="2oo2")).detected_ms is None
    assert only(play(f"{stuck} \n at: 2, points: 21, to: reverse", architecture="2oo2")).detector == "input check"


@pytest.mark.parametrize("faulty", "BC")
def test_of_two_channels_that_read_an_input_differently_neither_is_named_as_the_wrong_one(faulty):
    steps = f"at: 1, fault: crash, channel: A \n at: 5, fault: input-stuck, channel: {faulty}, relay: E1T.TR, value: 0"
    result = play(steps, architecture="2oo3")
    words = "B and C read an input differently, with no majority to say which is right"
    assert [each for each in notices(result, "alarm") if "input" in each] == [words]
    assert result.failovers[1].detected_by == words


@pytest.mark.parametrize("architecture", ["2oo2", "coded"])
def test_a_bad_input_circuit_is_named_and_its_healthy_partner_is_not(architecture):
    result = play("at: 5, fault: input-stuck, channel: A, relay: E1T.TR, value: 1", architecture=architecture)
    assert "A's input circuit found a bit bad" in notices(result, "alarm")
    assert not any("'s inputs" in each for each in notices(result, "alarm"))
