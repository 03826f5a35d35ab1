"""No route is set that would lock trains in, so all arrive, whatever the line, the timetable and the delays."""

import pytest

from tests.interlock.traffic.chance import drawn
from tests.interlock.traffic.desk import Desk, line_of
from tests.interlock.traffic.sketch import Sketch


def test_a_route_that_would_lock_trains_in_within_two_moves_is_held_with_an_alarm():
    """Both of B's tracks have a train for C. L3 is booked out of C before them, and could never get in."""
    rows = "L1,local,A,,6:50 ,,B,6:55,7:20,AT ,,C,,7:25,BT L2,local,A,,6:53 ,,B,6:58,7:25,BT ,,C,,7:30,BT"
    desk = Desk(f"{rows} L3,local,C,6:59,7:00,AT ,,A,,7:10").stand("L1", "B/4R").stand("L2", "B/5R").stand("L3", "C/2L")
    assert desk.at("6:59") == desk.at("7:00") == []
    assert desk.hold("L3") == "deadlock"
    assert desk.alarms == ["L3 is held: if it went on to B-C, L1, L2, L3 would lock each other in"]
    assert desk.at("7:15")[:2] == ["B/4R", "C/1RB"]


def test_a_route_that_would_lock_trains_in_further_on_is_held_too():
    """B, C and D have one track each, so no train can pass another between A and E."""
    line = line_of("ABCDE", **dict.fromkeys("BCD", "halt.yaml"))
    desk = Desk("L1,local,A,,7:00 ,,E,,7:20 L2,local,E,,7:01 ,,A,,7:21", line).put("L1", "A/4R").put("L2", "E/2L")
    assert desk.at("7:00") == ["A/4R", "B/HWa0"]
    assert desk.hold("L2") == "room"


def test_a_deadlock_is_seen_while_the_trains_could_still_leave_their_berths():
    """With L4 in, B and C would be full of trains for each other, and the section between them empty."""
    rows = "L1,local,B,start,7:20,AT ,,C,,7:25 L2,local,B,start,7:25,BT ,,C,,7:30"
    desk = Desk(f"{rows} L3,local,C,6:55,7:30,AT ,,A,,7:40 L4,local,C,7:01,7:35,BT ,,A,,7:45")
    assert desk.stand("L1", "B/4R").stand("L2", "B/5R").stand("L3", "C/2L").put("L4", "C/6L").at("7:00") == []
    assert desk.hold("L4") == "deadlock"


def test_no_train_waits_its_turn_behind_one_that_is_held_against_a_deadlock():
    rows = "L1,local,B,start,7:02,AT ,,C,,7:07,BT L2,local,B,start,7:25,BT ,,C,,7:30,BT"
    desk = Desk(f"{rows} L3,local,C,6:59,7:00,AT ,,A,,7:10").stand("L1", "B/4R").stand("L2", "B/5R").stand("L3", "C/2L")
    assert desk.at("7:00")[:1] == ["B/4R"]


def test_an_alternative_is_taken_at_once_if_the_first_choice_would_lock_the_line():
    """P2T is blocked, so P1T is all that is left to L2."""
    rows = "L1,local,A,,7:00 ,,B,7:05,7:10,P1T+P3T ,,C,,7:15 L2,local,C,,7:01 ,,B,7:06,7:10,P2T+P1T ,,A,,7:15"
    desk = Desk(rows, line_of(B="wide.yaml")).put("L1", "A-B/1R").put("L2", "B-C/2L")
    desk.states["line B/P2T"], desk.shunted = "blocked", {"B/P2T"}
    assert desk.at("7:02") == ["B/HWa2"]


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(2, 30))])
def test_every_train_arrives_on_a_line_drawn_by_chance(tmp_path, seed):
    """In every other run the route setter is started afresh now and then."""
    sketch = Sketch(*drawn(tmp_path, seed), seed, restarts=0.02 * (seed % 2))
    assert sketch.run() == []
    assert sketch.refused == []
