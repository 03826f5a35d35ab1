"""The route setter with real interlockings and trains, and the dispatcher beside it."""

from unittest.mock import patch

import pytest

from interlock.traffic.messages import Request, Requests
from interlock.traffic.setter import RouteSetter
from tests.helpers import notices
from tests.scenarios.line.lines import holds, play

HEAD = "train,class,station,arrive,depart,track,length,next\n"
LINE = "format: 1\nstations: {A: loop, B: loop}\nsections: [{from: A, to: B, metres: 800}]\n"
ONE = HEAD + "L1,local,A,7:00,7:00:30,AT\nL1,local,B,,7:06,AT\n"
TWO = ONE + "L2,local,A,7:08,7:08:30,AT\nL2,local,B,,7:14,AT\n"
KEYS = {"line": LINE, "mode": "automatic", "cycle_ms": 1000, "clock": "6:57", "timetable": ONE}


def worked(steps, **keys):
    return holds(steps, **KEYS | keys)


def asked(result):
    return [each.message for each in result.notices if each.kind == "step" and each.by == "setter"]


def test_a_cancelled_signal_is_left_to_the_dispatcher_until_released_and_then_for_that_train():
    result = worked(
        """
        at: 6:58, cancel: A/1RA
        at: 6:58:01, until: 7:01, expect: {signal A/1R: stop, signal-mode A/1R: manual, mode A: automatic}
        at: 7:01:01, release-signal: A/1R
        at: 7:01:02, until: 7:02, expect: {signal A/1R: stop, signal-mode A/1R: next-train}
        at: 7:02:01, set: A/1RA
        at: 7:03, expect: {signal-mode A/1R: automatic}
        at: 7:08, expect: {track A/AT: occupied}
        """,
        timetable=TWO,
        duration=660,
    )
    assert asked(result).count("A: set route 1RA") == 2


def test_a_signal_that_is_not_released_stays_out_for_the_next_train_too():
    steps = ["at: 6:58, cancel: A/1RA", "at: 7:00, set: A/1RA"]
    steps.append("at: 7:02, until: 7:08, expect: {signal A/1R: stop, signal-mode A/1R: manual}")
    assert notices(worked(steps, timetable=TWO, duration=660), "refused") == []


def test_a_released_signal_comes_back_once_the_train_that_was_coming_has_left_by_another():
    worked(
        """
        at: 6:58, cancel: A/4R
        at: 6:58, cancel: A/1RA
        at: 6:58:01, release-signal: A/4R
        at: 6:58:01, store: A/1RB
        at: 6:58:02, until: 7:02, expect: {signal-mode A/4R: next-train}
        at: 7:06, expect: {signal-mode A/4R: automatic, signal-mode A/1R: manual}
        """,
        duration=540,
    )


def test_a_train_is_taken_out_and_put_back():
    worked(
        """
        at: 0, take-out: L1
        at: 1, until: 7:00, expect: {route A/1RA: free, train-mode L1: manual}
        at: 7:00, expect: {track A/W1T: occupied}
        at: 7:00:01, put-back: L1
        at: 7:00:05, expect: {signal A/1R: proceed, train-mode L1: automatic}
        """,
        duration=190,
    )


@pytest.mark.parametrize("mode", ["local", "manual"])
def test_no_route_is_set_until_the_station_is_in_automatic(mode):
    steps = ["at: 60, mode: A, to: manual, by: station", "at: 60, mode: A, to: manual"] * (mode == "local")
    steps += ["at: 60, mode: A, to: automatic", "at: 65, expect: {signal A/1R: proceed}"]
    result = worked(["at: 0, until: 59, expect: {route A/1RA: free}", *steps], mode=mode, duration=65)
    assert notices(result, "refused") == []


def test_a_route_setter_that_has_crashed_carries_on_from_where_the_trains_are():
    result = worked(
        """
        at: 6:58, fault: setter-crash
        at: 6:58:10, until: 7:01, expect: {setter: stopped}
        at: 7:01:01, repair: setter
        at: 7:01:10, expect: {setter: running}
        """
    )
    assert notices(result, "alarm") == ["the route setter has not answered the control centre for 5 s"]
    assert result.line.trains[0].finished


def test_a_route_setter_that_ignores_a_cancelled_signal_is_refused():
    steps = ["at: 3, cancel: A/1RA", "at: 5, until: 9, expect: {route A/1RA: free}"]
    with patch.object(RouteSetter, "tick", return_value=Requests((Request("set", "A/1RA"),), {}, {}, ())):
        result = worked(steps, duration=9)
    assert notices(result, "refused")[-1] == "set A/1RA: its signal is out of automatic working"


@pytest.mark.parametrize("mode", ["local", "manual"])
def test_nothing_that_the_route_setter_sends_is_trusted(mode):
    commands = [
        ("set", "Z/1RA"),
        ("set", "A/?"),
        ("points", "A/21", "reverse"),
        ("lever", "A/1", "L"),
        ("set", "B/1RA"),
    ]
    lies = Requests(tuple(Request(*each) for each in commands), {"L1": "A/?"}, {"signal A/1R": ("clear", "")}, ())
    steps = [
        f"at: 0, mode: B, to: {mode}",
        "at: 10, expect: {signal A/1R: stop, route B/1RA: free, track A/AT: occupied}",
    ]
    with patch.object(RouteSetter, "tick", return_value=lies):
        result = worked(steps, timetable=HEAD + "L1,local,A,start,7:00,AT\nL1,local,B,7:06,,AT", duration=10)
    assert len(notices(result, "refused")) == 10 * len(commands)
    assert asked(result) == []


def test_the_route_that_a_split_leaves_locked_is_cancelled_for_the_rear_part():
    timetable = HEAD + "L1,local,A,7:00,,AT only,200,L2 L3\nL2,local,A,,7:01,AT,100\nL2,local,B,,7:07,AT\n"
    result = play([], **KEYS | {"timetable": timetable + "L3,local,A,,7:09,AT,100\nL3,local,B,,7:15,AT"}, duration=780)
    assert result.hazards == []
    assert "route A/4R was left locked with no train on it, so it is cancelled" in notices(result, "alarm")
    assert result.line.trains[2].calls[0].depart == 7 * 3600 + 540


@pytest.mark.parametrize(
    ("fault", "route"),
    [
        ("shunt-loss, track: A/21T, for: 240", "A/1RA"),
        pytest.param("shunt-loss, track: A/AT, for: 240", "A/1RA", marks=pytest.mark.long),
        pytest.param("shunt-loss, track: A/22T, for: 240", "A/4R", marks=pytest.mark.long),
        pytest.param("shunt-loss, track: A/E1T, for: 360", "A/4R", marks=pytest.mark.long),
        pytest.param("false-occupancy, track: A/21T, for: 10", "A/1RA", marks=pytest.mark.long),
    ],
)
def test_a_route_that_a_track_circuit_leaves_locked_does_not_hold_the_train_the_other_way(fault, route):
    timetable = ONE + "L2,local,B,7:12,7:13,BT\nL2,local,A,,7:19,BT\n"
    result = play([f"at: 6:58, fault: {fault}"], **KEYS | {"timetable": timetable})
    assert f"route {route} was left locked with no train on it, so it is cancelled" in notices(result, "alarm")
    assert [each.finished for each in result.line.trains] == [True, True]
    # A signal stays off behind a train that its first track does not see. That is the fault's doing.
    assert {each.kind for each in result.hazards} <= {"wrong-proceed"}
