"""Routes that stay locked for no train."""

import pytest

from tests.interlock.traffic.desk import Desk

ROWS = "L1,local,A,,7:00,AT ,,B,7:05,7:50,AT ,,C,,7:55,AT"
IDLE = "route B/1RA has been locked for 5 minutes with no train to use it"


def entered(by_hand=False):
    """L1's tail is on B's points at 7:04, and the route never releases."""
    desk = Desk(ROWS).put("L1", "B/1R")
    if by_hand:
        desk.set("B/1RA")
    desk.at("7:03")
    desk.at_stop.add("B/1R")
    desk.free = lambda _: None
    desk.put("L1", "B/4R").trains["L1"].pieces.insert(0, desk.layout.tracks["B/21T"][0])
    desk.at("7:04")
    return desk


def draw_clear(desk):
    desk.stand("L1", "B/4R").at("7:04:56")
    desk.at("7:05")


def test_its_own_route_is_cancelled_once_its_tracks_have_been_clear_for_125_s():
    desk = entered()
    draw_clear(desk)
    assert desk.at("7:07:04") == []
    assert desk.at("7:07:05") == ["-B/1RA"]
    assert desk.alarms == ["route B/1RA was left locked with no train on it, so it is cancelled"]
    assert desk.at("7:10") == []
    assert desk.alarms[1:] == [IDLE]


def test_never_under_a_train_that_the_track_circuit_has_lost():
    desk = entered()
    desk.blind = {"B/21T"}
    assert desk.at("7:05") == desk.at("7:06") == desk.at("7:20") == desk.alarms == []


def test_nor_while_its_berth_reads_clear_under_the_train():
    desk = entered()
    desk.blind = {"B/AT"}
    draw_clear(desk)
    assert desk.at("7:08") == desk.at("7:20") == []


@pytest.mark.parametrize("restart", [False, True])
def test_a_route_that_another_has_set_is_only_alarmed(restart):
    desk = entered(by_hand=not restart)
    if restart:
        desk.restart()
        desk.at("7:04:01")
    draw_clear(desk)
    assert desk.at("7:09:59") == desk.alarms == []
    assert desk.at("7:10") == desk.at("7:20") == []
    assert desk.alarms == [IDLE]


@pytest.mark.parametrize(("subject", "state"), [("mode B", "manual"), ("signal-mode B/1R", "manual")])
def test_what_is_not_in_automatic_working_is_left_alone(subject, state):
    desk = entered()
    desk.states[subject] = state
    draw_clear(desk)
    assert desk.at("7:20") == desk.alarms == []


def test_a_route_that_is_open_again_behind_its_train_is_not_cancelled():
    desk = entered()
    desk.at_stop.clear()
    desk.stand("L1", "B/4R").blind = {"B/AT"}
    draw_clear(desk)
    assert desk.at("7:08") == []


def test_a_signal_that_does_not_clear_for_a_waiting_train_is_alarmed():
    desk = Desk(ROWS).stand("L1", "B/1R")
    desk.at_stop.add("B/1R")
    assert desk.at("7:03") == ["B/1RA"]
    assert desk.at("7:07:59") == desk.alarms == []
    assert desk.at("7:08") == []
    assert desk.alarms == ["route B/1RA has been locked for 5 minutes and its signal does not clear"]


def test_a_route_that_waits_for_a_late_train_is_no_cause_for_alarm():
    desk = Desk(ROWS).stand("L1", "A/4R")
    assert desk.at("7:00") == ["A/4R", "B/1RA"]
    assert desk.at("7:20") == desk.alarms == []
