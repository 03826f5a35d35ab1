"""Each architecture against each fault, with signal 1R at proceed. Figures are those that the rules promise."""

import pytest

from tests.helpers import history, holds, notices, play, states


def under(architecture, steps, **keys):
    return play("at: 1, set: 1RA\n" + steps, architecture=architecture, **keys)


def figures(result):
    return [(each.detected_ms, each.safe_ms, each.output_gap_ms) for each in result.failovers]


# The fault, when it is first noticed, and when it has cost its channel.
FATAL = [
    ("crash, channel: A", 200, 200),
    ("hang, channel: A", 200, 200),
    ("bit-flip, channel: A, relay: 21.WLR", 0, 0),
    ("bit-flip, channel: A, relay: 1RA.HR", 0, 0),
    ("stuck-bit, channel: A, relay: 1RB.HR, value: 1", 0, 0),
    ("drop, from: A", 200, 200),
    ("drop, to: A", 200, 200),
    ("drop, from: field, to: A", 200, 200),
    ("corrupt, from: A", 0, 200),
    ("corrupt, to: A", 0, 200),
]


@pytest.mark.parametrize(("fault", "detected", "acted"), FATAL)
def test_2oo3_loses_one_channel_and_no_output(fault, detected, acted):
    result = under("2oo3", f"at: 5, fault: {fault}")
    assert history(result, "channel A") == [(0, "running"), (5 + acted / 1000, "cut-out")]
    assert states(result, "system") == ["normal", "degraded"]
    assert states(result, "signal 1R") == ["stop", "caution"]
    assert figures(result) == [(detected, None, 0)]
    assert result.failovers[0].cut_out_ms == acted


@pytest.mark.parametrize(("fault", "detected", "acted"), FATAL)
def test_2oo2_stops_and_latches(fault, detected, acted):
    result = under("2oo2", f"at: 5, fault: {fault} \n at: 7, repair: A")
    assert history(result, "system") == [(0, "normal"), (5 + acted / 1000, "safe-stop")]
    assert history(result, "signal 1R")[-1] == (5 + acted / 1000, "stop")
    assert states(result, "lock 22") == ["free", "locked"]
    assert figures(result) == [(detected, acted, 5000 - acted)]


@pytest.mark.parametrize("architecture", ["1oo1", "2oo2", "2oo3"])
@pytest.mark.parametrize("fault", ["broker-crash", "drop", "drop, to: field", "drop, from: field"])
def test_with_no_quorum_for_three_cycles_the_outputs_drop(architecture, fault):
    result = under(architecture, f"at: 5, fault: {fault}")
    assert history(result, "signal 1R")[-1] == (5.2, "stop")
    assert figures(result) == [(200, 200, 4800)]


@pytest.mark.parametrize("architecture", ["1oo1", "2oo2", "2oo3"])
@pytest.mark.parametrize("fault", ["hang, channel: A", "drop, from: A", "corrupt, to: A", "broker-crash", "drop"])
def test_two_cycles_are_tolerated_and_a_command_given_meanwhile_is_kept(architecture, fault):
    result = under(architecture, f"at: 5, fault: {fault}, for: 0.2 \n at: 5, set: 4R")
    assert states(result, "system") == ["normal"]
    assert states(result, "signal 1R") == ["stop", "caution", "clear"]


def test_1oo1_obeys_a_flipped_bit_and_detects_nothing():
    result = under("1oo1", "at: 5, fault: bit-flip, channel: A, relay: 6LB.HR")
    assert history(result, "signal 6L") == [(0, "stop"), (5, "caution"), (5.1, "stop")]
    assert figures(result) == [(None, None, 0)]


@pytest.mark.parametrize("link", ["from: A, to: B", "from: A, to: field"])
def test_a_one_sided_complaint_is_alarmed_and_costs_nothing(link):
    result = under("2oo3", f"at: 2, fault: drop, {link} \n at: 5, set: 4R")
    assert states(result, "system") == ["normal"]
    assert history(result, "signal 4R")[-1] == (5.1, "clear")
    assert len(notices(result, "alarm")) == 1
    assert "got no good frame from A" in notices(result, "alarm")[0]


def test_three_different_snapshots_stop_the_station():
    result = under(
        "2oo3", "at: 5, fault: bit-flip, channel: A, relay: 21.WLR \n at: 5, fault: bit-flip, channel: B, relay: 4R.HR"
    )
    assert history(result, "system") == [(0, "normal"), (5, "safe-stop")]
    assert figures(result) == [(0, 0, 5000)] * 2


def test_the_same_fault_in_two_channels_outvotes_the_healthy_one():
    result = under("2oo3", "at: 5, fault: stuck-bit, channel: [A, B], relay: 6LB.HR, value: 1")
    assert history(result, "channel C")[-1] == (5, "cut-out")
    assert history(result, "signal 6L")[1:] == [(5, "caution"), (10, "stop")]  # until the memory test's second pass


def test_a_mismatch_while_the_third_channel_is_silent_is_not_forgotten():
    result = under("2oo3", "at: 5, fault: crash, channel: C \n at: 5, fault: bit-flip, channel: A, relay: 4R.HR")
    assert history(result, "system") == [(0, "normal"), (5.2, "safe-stop")]
    assert states(result, "signal 4R") == ["stop"]


def test_in_a_pair_either_channel_alone_turns_an_output_off_while_frames_are_missing():
    for lost in ("from: field, to: A", "from: A", "from: B"):
        result = under("2oo2", f"at: 5, fault: drop, {lost}, for: 0.2 \n at: 5, occupy: AT \n at: 5, set: 4R")
        assert history(result, "signal 1R")[-1] == (5, "stop")
        assert history(result, "signal 4R")[-1] == (5.2, "clear")


def test_a_latent_fault_is_timed_from_its_start_and_gets_no_credit_for_another():
    result = under(
        "2oo3",
        """
        at: 2, fault: stuck-bit, channel: A, relay: 4R.HR, value: 0
        at: 3, fault: bit-flip, channel: B, relay: 21.WLR
        at: 4, repair: B
        at: 6, set: 4R
        """,
    )
    assert figures(result) == [(4100, None, 0), (0, None, 0)]


def test_a_repaired_channel_copies_a_running_timer_and_counts_after_five_agreeing_cycles():
    result = holds(
        """
        at: 1, set: 4R
        at: 2, cancel: 4R
        at: 3, fault: crash, channel: B
        at: 30, repair: B
        at: 40, fault: crash, channel: A
        at: 2, until: 62, expect: {route 4R: locked}
        at: 62.3, expect: {route 4R: free, system: degraded}
        """,
        architecture="2oo3",
        duration=63,
    )
    assert history(result, "channel B")[1:] == [(3.2, "cut-out"), (30, "joining"), (30.5, "running")]


def test_a_channel_that_wakes_with_old_state_stays_out():
    result = under("2oo3", "at: 2, fault: hang, channel: B, for: 3 \n at: 3, cancel: 1RA")
    assert states(result, "channel B") == ["running", "cut-out"]
    assert states(result, "signal 1R") == ["stop", "caution", "stop"]


def test_a_joining_channel_that_differs_is_not_counted():
    result = under("2oo3", "at: 2, repair: B \n at: 2, fault: stuck-bit, channel: B, relay: 4R.HR, value: 1")
    assert states(result, "channel B") == ["running", "cut-out", "joining", "cut-out"]


def test_only_a_reset_ends_a_stop_and_it_is_a_cold_start():
    result = under(
        "2oo2",
        "at: 5, fault: crash, channel: B \n at: 6, repair: B \n at: 8, reset: system \n at: 100, set: 1RA",
        duration=101,
    )
    assert history(result, "system") == [(0, "normal"), (5.2, "safe-stop"), (8, "starting"), (8.5, "normal")]
    assert history(result, "signal 1R")[2:] == [(5.2, "stop"), (100.1, "caution")]
    assert figures(result) == [(200, 200, 3300)]
    assert not result.failovers[0].gap_open
