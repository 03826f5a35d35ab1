"""Mistakes that real systems made. Those that need a broker are in tests/scenarios/live/test_bus.py."""

import pytest

from scenarios.virtual import World
from tests.helpers import history, holds, load, notices, play, states


def test_a_standby_that_has_not_rejoined_never_takes_over():
    """It knows nothing of the route that was set while it stood by."""
    steps = "at: 2, fault: partition, groups: [[A, B], [C, D]] \n at: 3, set: 1RA \n at: 5, fault: crash, channel: A"
    result = play(steps + "\n at: 6, repair: network \n at: 7, set: 6LA", architecture="2x2oo2")
    assert history(result, "system")[-1] == (5.2, "safe-stop")
    assert states(result, "signal 6L") == ["stop"]


@pytest.mark.parametrize(("architecture", "second"), [("2x2oo2", "C"), ("2oo3", "B")])
def test_a_channel_that_takes_over_has_all_of_the_state(architecture, second):
    holds(
        f"""
        at: 1, fault: crash, channel: A
        at: 2, set: 1RB
        at: 9, occupy: W1T
        at: 10, cancel: 1RB
        at: 20, repair: A
        at: 30, fault: crash, channel: {second}
        at: 10, until: 100, expect: {{route 1RB: locked, lock 21: locked}}
        at: 101, expect: {{route 1RB: free, system: degraded}}
        """,
        architecture=architecture,
        duration=101,
    )


@pytest.mark.parametrize("restart", ["reset: system", "fault: power-cut, for: 2"])
@pytest.mark.parametrize("architecture", ["2x2oo2", "2oo3", "coded", "diverse"])
def test_a_restart_loses_no_restriction_that_the_display_shows(architecture, restart):
    steps = f"at: 1, block: AT \n at: 2, out-of-use: 4R \n at: 5, {restart} \n at: 110, set: 1RA \n at: 110, set: 4R"
    shown = (
        "\n at: 4, until: 115, expect: {line AT: blocked, signal-use 4R: out-of-use, signal 1R: stop, signal 4R: stop}"
    )
    result = holds(steps + shown, architecture=architecture, duration=115, cycle_ms=500)
    assert notices(result, "refused") == ["set route 1RA: track AT is blocked", "set route 4R: signal 4R is out of use"]


@pytest.mark.parametrize("isolation", ["partition, groups: [[A, B], [C, D, field]]", "hang, channel: [A, B]"])
def test_an_isolated_master_that_comes_back_is_not_a_second_one(isolation):
    steps = f"at: 1, set: 1RA \n at: 2, fault: {isolation}, for: 3 \n at: 3, cancel: 1RA"
    result = play(steps, architecture="2x2oo2")
    assert states(result, "master") == ["I", "II"]
    assert states(result, "channel A") == ["running", "cut-out"]
    assert states(result, "signal 1R") == ["stop", "caution", "stop"]


def test_replicas_that_agree_on_their_sequence_numbers_and_not_on_their_contents_are_found_out():
    result = play("at: 5, fault: bit-flip, channel: B, relay: 6LB.ISR", architecture="2oo2")
    assert not any(result.threats["A"].values())
    assert history(result, "system")[-1] == (5, "safe-stop")


@pytest.mark.parametrize("lost", [0, 1, 2])
def test_a_station_runs_through_the_wrap_of_its_sequence_numbers_whichever_frames_are_lost(lost):
    world = World(load(f"at: {0.4 + lost / 10:g}, fault: drop, for: 0.1", architecture="2oo3", duration=2))
    stage = world.field.stage
    stage.endpoint._sent = [0xFFFA] * 4
    world.step()
    for rig in world.rigs:
        rig.channel._endpoint._sent = [0xFFFB] * 4
    while world.cycle <= 20:
        world.step()
    assert stage.endpoint._sent[0] == 15
    assert states(world.field.result("virtual", 0), "system") == ["normal"]
