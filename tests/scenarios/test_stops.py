"""Every stop is charged to a fault, a repair or the host."""

import random

import pytest

from tests.channels.random_faults import CHANNELS, any_fault, moment
from tests.helpers import history, long, play

HARMLESS = (
    "repeat",
    "insert",
    "masquerade",
    "false-occupancy",
    "shunt-loss",
    "points-jam",
    "lost-detection",
    "lamp-out",
)
"""By the rules these cost no channel, so no stop is theirs."""


def stopped_at(result):
    return [t for t, state in history(result, "system") if state == "safe-stop"]


def charged(result):
    return {each.fault for each in result.failovers if each.safe_ms is not None}


@pytest.mark.parametrize(
    ("architecture", "steps", "at", "kinds"),
    [
        pytest.param(
            "2oo3",
            """
            at: 1.4, fault: drop, from: A, for: 0.4
            at: 1.6, fault: input-stuck, channel: B, relay: AT.TR, value: 0
            """,
            1.8,
            {"drop", "input-stuck"},
            id="two differ, and wait for the reading of one that is cut out",
        ),
        pytest.param(
            "2oo3",
            "at: 1.1, fault: crash, channel: B \n at: 1.2, fault: two-faced, channel: A",
            1.4,
            {"crash", "two-faced"},
            id="one that was lied to waits for the reading of a dead one",
        ),
        pytest.param(
            "2oo2",
            """
            at: 0.6, fault: two-faced, channel: A, for: 0.2
            at: 0.6, fault: drop, from: A, to: B, frame: snapshot, for: 1.3
            """,
            0.6,
            {"two-faced"},
            id="only the liar sees the difference",
        ),
        pytest.param(
            "1oo1",
            "at: 0.7, fault: crash, channel: A, for: 0.1 \n at: 0.8, fault: drop, from: A, for: 0.1",
            0.9,
            {"crash"},
            id="a lost verdict hides a restart",
        ),
    ],
)
def test_faults_that_stop_a_station_together_have_the_stop_and_its_gap(architecture, steps, at, kinds):
    result = play(steps, architecture=architecture, duration=4)
    assert (stopped_at(result), charged(result)) == ([at], kinds)
    assert {each.output_gap_ms for each in result.failovers if each.fault in kinds} == {round(4000 - 1000 * at)}
    assert [(each.t, each.cause) for each in result.stops] == [(at, "fault")]


@pytest.mark.parametrize("architecture", ["1oo1", "2oo2", "coded", "diverse"])
def test_starting_a_needed_channel_again_is_charged_to_the_repair(architecture):
    result = play("at: 1, fault: repeat \n at: 2, repair: A", architecture=architecture)
    assert [(each.t, each.cause, each.reason) for each in result.stops] == [
        (2, "repair", "repair channel A and start it again")
    ]
    assert charged(result) == set()


def test_a_repair_that_the_station_got_over_is_not_charged_with_a_later_stop():
    result = play("at: 2, repair: A \n at: 2.1, fault: crash, channel: [B, C]", architecture="2oo3")
    assert [(each.cause, each.reason) for each in result.stops] == [("fault", "crash: channels B and C")]


def test_each_of_several_stops_is_listed():
    steps = "at: 1, fault: power-cut, for: 1 \n at: 4, fault: crash, channel: A \n at: 6, reset: system"
    result = play(steps, architecture="2oo2")
    assert [(each.t, each.reason) for each in result.stops] == [
        (1, "power-cut: the station"),
        (4.2, "crash: channel A"),
        (6.2, "crash: channel A"),
    ]


def crowded(architecture, seed):
    """Several faults within a few cycles of each other, of an input that changes, and at times of a repair."""
    dice, channels = random.Random(f"{architecture}/{seed}"), CHANNELS[architecture]
    seconds = dice.choice([0.4, 0.8, 1.5])
    steps = [any_fault(dice, channels, seconds) for _ in range(dice.randint(1, 4))]
    steps += [f"{moment(dice, seconds)}, {each}" for each in dice.sample(["set: 1RA", "occupy: AT", "occupy: W1T"], 2)]
    acts = ["reset: system", "repair: all", f"repair: {dice.choice(channels)}"]
    steps += [f"{moment(dice, seconds + 0.5)}, {each}" for each in dice.sample(acts, dice.choice([0, 0, 1, 2]))]
    keys = {"start": dice.choice(["warm", "warm", "cold"]), "compare": dice.choice(["state", "state", "outputs"])}
    return steps, play(steps, architecture=architecture, duration=3, seed=seed, **keys)


@pytest.mark.parametrize("seeds", [range(40), long(range(40, 500))], ids=["few", "many"])
@pytest.mark.parametrize("architecture", CHANNELS)
def test_every_stop_under_random_faults_is_charged_to_a_fault_or_a_repair(architecture, seeds):
    stops = 0
    for seed in seeds:
        steps, result = crowded(architecture, seed)
        repairs = any("repair" in step for step in steps)
        assert not stopped_at(result) or charged(result) or repairs, steps
        assert charged(result).isdisjoint(HARMLESS), steps
        assert set(stopped_at(result)) <= {each.t for each in result.stops}, steps
        assert {each.cause for each in result.stops} <= ({"fault", "repair"} if repairs else {"fault"}), steps
        stops += len(result.stops)
    assert stops
