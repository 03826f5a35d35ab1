"""Wherever a reason names a cause, or promises what will happen, it is so."""

import pytest

from channels.vital.architecture import ARCHITECTURES
from scenarios.files.bundled import bundled
from tests.helpers import notices, play
from tests.interlock.logic.bench import passage


def last_reason(result, subject):
    return [event.reason for event in result.events if event.subject == subject][-1]


@pytest.mark.parametrize("architecture", ARCHITECTURES)
@pytest.mark.parametrize(("relay", "subject"), [("1RA.HR", "signal 1R"), ("22.WLR", "lock 22")])
def test_an_output_that_sticks_off_is_charged_to_its_driver(architecture, relay, subject):
    steps = f"at: 1, set: 1RA \n at: 3, fault: output-stuck, relay: {relay}, value: 0"
    result = play(steps, architecture=architecture, duration=4)
    assert last_reason(result, subject) == "its output driver turned it off"


def test_one_that_a_channel_drops_is_charged_to_a_channel():
    result = play("at: 1, set: 1RA \n at: 3, fault: stuck-bit, channel: A, relay: 1RA.HR, value: 0", duration=4)
    assert last_reason(result, "signal 1R") == "a channel turned the output off"


def test_an_equation_given_by_hand_is_no_fault_of_a_channel():
    station = bundled("station")["loop"].read_text() + "equations: [1RA.ZR * AT.TCR = 1RA.HR]\n"
    result = play("at: 1, set: 1RA \n at: 3, occupy: AT", station=station, duration=4)
    assert last_reason(result, "signal 1R") == "relay 1RA.HR is down"


def test_a_signal_that_a_dead_driver_keeps_at_stop_is_said_to_be_held():
    result = play("at: 1, fault: output-stuck, relay: 1RA.HR, value: 0 \n at: 2, set: 1RA", architecture="2oo3")
    assert notices(result, "held") == [
        "signal 1R stays at stop for route 1RA: the output stage does not pass 1RA.HR on. It needs a person"
    ]


def test_a_route_set_again_behind_a_train_that_vanishes_is_not_promised_to_clear():
    steps = "at: 1, set: 1RB \n at: 40, set: 1RB \n" + passage(10, "XT 51T 53T", leaves=True)
    result = play(steps, station="junction", duration=60, cycle_ms=500)
    assert notices(result, "held")[-1].endswith("a train has vanished in the route. It needs a person")


def test_nor_is_one_whose_points_another_route_holds_while_that_is_set():
    station = """
        kind,name,signal,locks,signal_control,route_locking,approach_locking
        home,1R,,21,AT,(AT),((60))
        home,2R,,{(21) if 22},BT,(BT),((60))
        points,21,,,CT,,
        points,22,,,DT,,
    """
    result = play("at: 1, set: 1R \n at: 2, set: 2R", station=station.lstrip("\n"))
    assert notices(result, "held")[-1].endswith("It needs a person")


@pytest.mark.parametrize("architecture", ARCHITECTURES)
def test_points_whose_driver_is_dead_are_not_promised_to_come_over(architecture):
    dead = "at: 0, fault: output-stuck, relay: 21.RWR, value: 0"
    (held,) = notices(play(f"{dead} \n at: 1, set: 1RB", architecture=architecture, duration=4), "held")
    assert held.endswith("the output stage does not pass 21.RWR on. It needs a person")
    (held,) = notices(play("at: 1, set: 1RB", architecture=architecture, duration=4), "held")
    assert held.endswith("It will pass by itself")
