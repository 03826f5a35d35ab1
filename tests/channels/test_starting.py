"""Cold starts and rejoining, with a fault in the way."""

import random

import pytest

from tests.channels.random_faults import CHANNELS, one_fault
from tests.helpers import history, long, notices, play, states

START_CYCLES = 9
"""The five dark cycles, and enough more for system II to have joined."""


def cold(steps, architecture="2x2oo2", duration=4, **keys):
    return play(steps, architecture=architecture, start="cold", duration=duration, **keys)


def reason(result, subject):
    return [event.reason for event in result.events if event.subject == subject][-1]


@pytest.mark.parametrize("seeds", [range(8), long(range(8, 150))], ids=["few", "many"])
@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
def test_no_single_fault_at_any_cycle_of_a_cold_start_stops_the_station(architecture, seeds):
    for seed in seeds:
        fault = one_fault(random.Random(seed), CHANNELS[architecture], 1).partition(", ")[2]
        for cycle in range(START_CYCLES):
            system = states(cold(f"at: {cycle / 10}, {fault}", architecture, duration=3, seed=seed), "system")
            assert "safe-stop" not in system, (cycle, fault)
            assert system[-1] in ("normal", "degraded"), (cycle, fault)


@pytest.mark.parametrize("kind", ["hang", "crash"])
@pytest.mark.parametrize("at", [0.3, 0.4, 0.5])
def test_system_ii_starts_alone_if_system_i_is_lost_before_it_has_joined(kind, at):
    result = cold(f"at: {at}, fault: {kind}, channel: A")
    # The third silent cycle finds it, and the new start has five dark cycles after that one.
    assert history(result, "system")[-1] == (round(at + 0.8, 1), "degraded")
    assert states(result, "master")[-1] == "II"
    (record,) = result.failovers
    assert (record.cut_out_ms, record.safe_ms, record.output_gap_ms) == (200, None, 600)
    assert any("system II starts alone" in each for each in notices(result, "alarm"))


@pytest.mark.parametrize("start", ["at: 2, reset: system", "at: 1, fault: power-cut, for: 1"])
def test_a_reset_and_the_return_of_power_are_such_starts_too(start):
    result = play(f"{start} \n at: 2.4, fault: crash, channel: B", architecture="2x2oo2", duration=5)
    assert history(result, "system")[-1] == (3.2, "degraded")


@pytest.mark.parametrize(
    ("first", "at"),
    [
        pytest.param("fault: partition, groups: [[A, B], [C, D]]", 2, id="on standby"),
        pytest.param("fault: crash, channel: C", 2, id="cut out"),
        pytest.param("fault: drop, from: C, to: A", 21, id="still joining, long after the start"),
    ],
)
def test_a_system_ii_that_is_not_joining_in_the_start_never_takes_over(first, at):
    result = cold(f"at: 0.1, {first} \n at: {at}, fault: crash, channel: A", duration=at + 2)
    assert history(result, "system")[-2:] == [(0.5, "degraded"), (at + 0.2, "safe-stop")]


def test_system_ii_starts_alone_only_once():
    result = cold("at: 0.4, fault: crash, channel: A \n at: 0.8, fault: crash, channel: C")
    assert history(result, "system")[-1] == (1, "safe-stop")


@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
@pytest.mark.parametrize(
    "fault", ["hang, channel: A", "crash, channel: A", "bit-flip, channel: A, relay: 21.WLR", "drop, from: A"]
)
def test_repair_all_starts_every_channel_that_is_cut_out_and_no_healthy_one(architecture, fault):
    result = play(f"at: 1, fault: {fault} \n at: 2, repair: all \n at: 5, repair: all", architecture=architecture)
    assert states(result, "system") == ["normal", "degraded", "normal"]
    assert states(result, "channel C") == ["running"]


def test_repair_all_leaves_a_channel_that_is_joining_to_finish():
    result = play("at: 1, fault: hang, channel: A \n at: 2, repair: A \n at: 2.3, repair: all", architecture="2oo3")
    assert history(result, "system")[-1] == (2.5, "normal")


@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
def test_joiners_that_get_different_snapshots_say_so_and_that_is_a_detection(architecture):
    steps = "at: 0.5, fault: crash, channel: C \n at: 1.5, fault: two-faced, channel: B, for: 4 \n at: 2, repair: C"
    result = play(steps, architecture=architecture)
    assert "C cannot join: the snapshots that came from A and B differ from each other" in notices(result, "alarm")
    assert (result.failovers[1].detector, result.failovers[1].detected_ms) == ("comparison", 500)
    assert states(result, "system")[-1] == "normal"


def test_a_joiner_finds_a_latent_difference_where_only_outputs_are_compared():
    steps = "at: 0.5, fault: crash, channel: C \n at: 1, set: 1RA \n at: 3, fault: bit-flip, channel: A, relay: 1RA.FLR"
    result = play(f"{steps} \n at: 5, repair: C", architecture="2oo3", compare="outputs")
    assert (result.failovers[1].detector, result.failovers[1].detected_ms) == ("comparison", 2000)


def test_a_joiner_that_differs_from_both_running_channels_names_neither_as_the_wrong_one():
    result = cold("at: 0.2, fault: two-faced, channel: B")
    words = "C found its own snapshot different from those of A and B"
    assert reason(result, "channel C").startswith(words)
    assert any(each.startswith(f"C cannot join: {words}") for each in notices(result, "alarm"))
    assert result.failovers[0].detected_by.startswith(
        "C and D found their own snapshots different from those of A and B"
    )


@pytest.mark.parametrize(
    ("fault", "why"),
    [
        ("drop, from: A, to: C", "it misses frames from A"),
        ("drop, from: C, to: A", "its state is not confirmed by A"),
        ("two-faced, channel: C", "its state is not confirmed by B"),
        ("reorder, from: A, to: field", "the field misses verdicts from A"),
    ],
)
def test_a_join_that_is_overdue_is_alarmed_with_what_is_in_its_way(fault, why):
    result = play(
        f"at: 0.5, fault: crash, channel: C \n at: 2, repair: C \n at: 2, fault: {fault}", architecture="2oo3"
    )
    assert states(result, "channel C")[-1] == "joining"
    assert [each for each in notices(result, "alarm") if "joined" in each] == [
        f"C has not joined after 10 cycles: {why}"
    ]
    assert result.failovers[1].detected_ms is not None


@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
def test_a_healthy_start_and_a_healthy_join_raise_no_alarm(architecture):
    assert notices(cold("at: 2, repair: C", architecture, duration=6), "alarm") == []


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("at: 2, fault: broker-crash", "the station stopped"),
        ("at: 0.2, fault: crash, channel: C", "the field got no good frame from C for 3 cycles"),
        ("at: 0.1, fault: partition, groups: [[A, B]]", "C could not confirm that its state was the master's"),
    ],
)
def test_the_reason_for_a_channels_leaving_is_what_happened_to_it(steps, words):
    assert reason(cold(steps), "channel C") == words


@pytest.mark.parametrize("architecture", ["2oo3", "2x2oo2"])
def test_a_channel_that_fails_a_self_test_as_it_starts_says_so(architecture):
    steps = "at: 0.5, fault: crash, channel: C \n at: 2, repair: C \n at: 2, fault: wrong-data, channel: C"
    result = play(steps, architecture=architecture)
    assert notices(result, "alarm").count("C cannot join: C's station data failed its checksum") == 1
    assert (result.failovers[1].detector, result.failovers[1].detected_ms) == ("data checksum", 0)
