"""2x2oo2: system I is A and B, and system II is C and D. Signal 1R is at proceed throughout."""

import pytest

from channels.vital.inputs.cross_read import cross_read
from tests.helpers import history, notices, play, states

CUT = "fault: partition, groups: [[A, B], [C, D]]"


def dual(steps, **keys):
    return play("at: 1, set: 1RA\n" + steps, architecture="2x2oo2", **keys)


def steady(result):
    return states(result, "signal 1R") == ["stop", "caution"] and not any(
        each.output_gap_ms for each in result.failovers
    )


@pytest.mark.parametrize(("channel", "partner", "masters"), [("A", "B", ["I", "II"]), ("D", "C", ["I"])])
def test_a_mismatch_takes_the_whole_pair_out_and_leaves_no_gap(channel, partner, masters):
    result = dual(f"at: 5, fault: bit-flip, channel: {channel}, relay: 1RA.HR")
    assert history(result, f"channel {channel}")[-1] == history(result, f"channel {partner}")[-1] == (5, "cut-out")
    assert states(result, "master") == masters
    assert steady(result)


def test_one_repair_brings_the_pair_back_and_the_master_stays_where_it_is():
    result = dual("at: 2, fault: crash, channel: B \n at: 4, repair: B \n at: 8, fault: crash, channel: C")
    assert states(result, "channel A") == ["running", "cut-out", "starting", "joining", "running"]
    assert states(result, "system") == ["normal", "degraded", "normal", "degraded"]
    assert history(result, "master") == [(0, "I"), (2.2, "II"), (8.2, "I")]
    assert steady(result)


def test_a_fault_in_each_system_stops_the_station():
    result = dual("at: 2, fault: crash, channel: A \n at: 5, fault: bit-flip, channel: D, relay: 21.WLR")
    assert history(result, "system")[-1] == (5, "safe-stop")
    assert states(result, "master")[-1] == "none"


def test_with_the_link_lost_the_master_carries_on_and_the_other_stands_by_and_later_rejoins():
    result = dual(f"at: 2, {CUT}, for: 4 \n at: 3, set: 4R")
    assert states(result, "channel C") == states(result, "channel D") == ["running", "standby", "joining", "running"]
    assert states(result, "channel A") == ["running"]
    assert states(result, "signal 1R") == ["stop", "caution", "clear"]
    assert states(result, "system") == ["normal", "degraded", "normal"]


def test_two_cycles_without_the_link_cost_nothing():
    assert states(dual(f"at: 2, {CUT}, for: 0.2"), "system") == ["normal"]


def test_a_dead_master_is_told_from_a_broken_link():
    result = dual("at: 5, fault: crash, channel: [A, B]")
    assert states(result, "channel C") == ["running"]
    assert history(result, "master")[-1] == (5.2, "II")
    assert steady(result)


def test_when_system_ii_is_master_it_is_system_i_that_stands_by():
    result = dual(f"at: 2, repair: A \n at: 5, {CUT}")
    assert [states(result, f"channel {each}")[-1] for each in "ABCD"] == ["standby", "standby", "running", "running"]
    assert steady(result)


def test_the_other_system_never_drives_from_a_state_that_is_not_the_masters():
    result = dual("at: 5, fault: bit-flip, channel: [C, D], relay: 6LB.HR")
    assert states(result, "signal 6L") == ["stop"]
    assert states(result, "channel C") == ["running", "standby", "joining", "running"]


def test_if_the_changeover_relay_sticks_the_other_takes_over_regardless_and_says_so():
    result = dual("at: 2, fault: changeover-stuck \n at: 5, fault: bit-flip, channel: A, relay: 21.WLR")
    assert history(result, "master")[-1] == (5, "II")
    assert (result.failovers[0].detector, result.failovers[0].detected_ms) == ("changeover check", 3100)
    assert "changeover relay had not moved" in notices(result, "alarm")[0]
    assert steady(result)


def test_a_frozen_comparator_reads_as_a_mismatch_of_its_own_system():
    result = dual("at: 5, fault: voter-frozen, channel: A")
    assert history(result, "channel B")[-1] == (5, "cut-out")
    assert steady(result)


def test_started_together_system_i_goes_first_and_system_ii_joins_it():
    result = dual("", start="cold")
    assert history(result, "channel A") == [(0, "starting"), (0.5, "running")]
    assert states(result, "channel C")[-2:] == ["joining", "running"]
    assert states(result, "system")[-1] == "normal"


@pytest.mark.parametrize(("dead", "master"), [("A", "II"), ("C", "I")])
def test_either_system_starts_alone_with_five_dark_cycles(dead, master):
    result = dual(f"at: 0, fault: crash, channel: {dead} \n at: 5, repair: {dead}", start="cold")
    assert states(result, "system") == ["starting", "degraded", "normal"]
    assert history(result, "system")[1][0] >= 0.5
    assert states(result, "master")[-1] == master


@pytest.mark.parametrize(
    ("channels", "aspects"),
    [("A", ["stop", "caution"]), ("[A, B]", ["stop", "caution"]), ("[A, C]", ["stop", "caution", "stop"])],
)
def test_a_bad_bit_is_taken_from_the_other_system_and_bad_in_both_it_is_0(channels, aspects):
    result = dual(f"at: 5, fault: input-stuck, channel: {channels}, relay: AT.TR, value: 0")
    assert states(result, "signal 1R") == aspects
    assert states(result, "system") == ["normal"]


@pytest.mark.parametrize(("last", "values"), [(1, [1, 1, 1, 0, 0, 0]), (0, [0] * 6)])
def test_differing_bits_keep_their_last_value_but_never_a_1_for_more_than_three_cycles(last, values):
    on, off, inputs, held, got = b"\x81\0", b"\x80\0", bytes([0x80 | last]), b"\0\0", []
    for _ in values:
        inputs, held = cross_read({0: on, 1: on, 2: off, 3: off}, inputs, held)
        got.append(inputs[0])
    assert got == [0x80 | value for value in values]
    assert cross_read(dict.fromkeys(range(4), on), inputs, held) == (b"\x81", b"\0\0")


def test_the_logic_runs_on_inputs_that_are_one_cycle_old():
    assert history(dual("at: 5, occupy: AT"), "signal 1R")[-1] == (5.1, "stop")
