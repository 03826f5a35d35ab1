"""When a route is set for one train, and to which track."""

import pytest

from tests.interlock.traffic.desk import DOUBLE, Desk, line_of

PASSING = "E1,express,A,,7:00,AT ,,B,,7:05,AT ,,C,,7:10,AT"
STOPPING = "L1,{},A,,7:00,AT ,,B,7:05,7:15,AT ,,C,,7:20,AT"
LOCAL = STOPPING.format("local")


def test_three_signals_ahead_are_kept_at_proceed():
    desk = Desk(PASSING).put("E1", "A-B/1R")
    assert desk.at("7:01") == ["B/1RA"]
    assert "B/4R" in desk.put("E1", "A-B/2R").at("7:02")


def test_a_home_route_is_set_when_the_starting_signal_before_it_clears():
    desk = Desk(PASSING, line_of(section="metres: 2400, blocks: 4")).put("E1", "A/4R")
    desk.at_stop.add("A/4R")
    assert desk.at("6:59") == ["A/4R"]
    desk.at_stop.clear()
    assert desk.at("6:59:10") == ["B/1RA"]


def test_the_track_is_not_chosen_until_the_home_route_is_due():
    """A terminus takes the first that is free of P4T, P2T and P1T."""
    desk = Desk("L1,local,A,,7:00,AT ,,B,7:05,,P1T+P4T+P2T", line_of(B="wide.yaml")).put("L1", "A/4R")
    desk.at_stop.add("A/4R")
    assert desk.at("6:59") + desk.at("6:59:05") == ["A/4R"]
    desk.at_stop, desk.shunted = set(), {"B/P4T"}
    assert desk.at("6:59:10") == ["B/HWa1"]


def test_a_train_with_a_long_stop_takes_the_line_only_five_minutes_before_it_leaves():
    desk = Desk(LOCAL).stand("L1", "B/4R")
    assert desk.at("7:09:59") == []
    assert "B/4R" in desk.at("7:10")


def test_a_passing_train_gets_its_route_however_early_it_is():
    assert "B/4R" in Desk(PASSING).put("E1", "A-B/2R").at("6:55")


def test_no_home_route_is_set_for_a_train_that_has_another_ahead_of_it():
    desk = Desk(f"{LOCAL} E1,express,A,,7:02,AT ,,B,,7:25,BT ,,C,,7:30").put("L1", "B/1R").put("E1", "A-B/1R")
    desk.states["train-mode L1"] = "manual"
    assert desk.at("7:03") == []
    assert desk.put("L1", "B/4R").at("7:04") + desk.at("7:04:05") == ["B/1RB"]


def test_no_departure_is_set_for_the_part_of_a_split_train_that_stands_behind():
    rows = "L1,local,A,,7:00 ,,B,7:05,,AT,L2+L3,200 L2,local,B,,7:30,,,100 ,,C,,7:35 L3,local,B,,7:40 ,,C,,7:45"
    desk = Desk(rows).stand("L3", "B/4R").stand("L2", "B/4R")
    desk.states["train-mode L2"] = "manual"
    assert desk.at("7:30") == desk.at("7:40") == []
    desk.states["train-mode L2"] = "automatic"
    assert "B/4R" in desk.at("7:41")


def test_a_departure_over_a_crossing_is_set_60_s_before_its_time():
    desk = Desk(LOCAL, line_of(B="crossing-loop")).stand("L1", "B/4R")
    assert desk.at("7:05") == desk.at("7:13:59") == []
    assert "B/4R" in desk.at("7:14")


def test_a_late_train_gets_its_departure_over_a_crossing_on_arrival():
    desk = Desk(LOCAL, line_of(B="crossing-loop")).put("L1", "B/4R", late=900)
    assert desk.at("7:19") == desk.at("7:21") == []
    assert "B/4R" in desk.stand("L1", "B/4R", late=961).at("7:21:01")


def test_a_late_train_keeps_its_least_dwell_before_a_crossing():
    """Its dwell is 90 s."""
    desk = Desk(STOPPING.format("mail"), line_of(B="crossing-loop")).stand("L1", "B/4R", late=900)
    assert desk.at("7:20") == desk.at("7:20:29") == []
    assert "B/4R" in desk.at("7:20:30")


def test_a_passing_train_is_not_held_before_a_crossing():
    assert "B/4R" in Desk(PASSING, line_of(B="crossing-loop")).put("E1", "A-B/2R").at("7:02")


def test_a_stored_route_beats_the_timetable_and_is_set_once_it_is_free():
    desk = Desk(PASSING).put("E1", "A-B/1R")
    desk.states["stored B/1RB"], desk.shunted = "stored", {"B/BT"}
    assert desk.at("7:01") == []
    desk.shunted = set()
    assert desk.at("7:02") + desk.at("7:02:05") == ["B/1RB"]


@pytest.mark.parametrize(
    ("kind", "route", "departure"), [("local", "B/1RB", "B/5R"), ("freight", "B/1RA", "B/4R"), ("freight", "B/1RB", "")]
)
def test_the_departure_follows_from_the_track_used_but_not_for_a_freight_train_off_its_first(kind, route, departure):
    desk = Desk(PASSING.replace("express", kind)).put("E1", "A-B/1R")
    desk.states[f"stored {route}"] = "stored"
    assert desk.at("7:01") == [route]
    assert desk.put("E1", "A-B/2R").at("7:02")[:1] == departure.split()
    assert desk.hold("E1") == ("none" if departure else "off-track")
    assert len(desk.alarms) == (not departure)


def test_a_freight_train_off_its_track_is_worked_again_once_its_departure_is_set_by_hand():
    desk = Desk(PASSING.replace("express", "freight")).put("E1", "A-B/2R")
    desk.states["stored B/1RB"] = "stored"
    assert desk.at("7:02") == ["B/1RB"]
    desk.restart()
    assert desk.at("7:02:30") == []
    desk.set("B/5R")
    assert desk.at("7:03") == ["C/1RA"]


def left_a(tracks, barred, leaves="7:00"):
    desk = Desk(f"E1,express,A,,7:00,AT ,,B,,7:05,{tracks} ,,C,,7:10,AT", line_of(B="wide.yaml"))
    desk.states |= {f"line B/{track}": "blocked" for track in barred[1:]}
    desk.shunted = {f"B/{track}" for track in barred}
    assert desk.put("E1", "A/4R").at("6:58") == ["A/4R"]
    assert desk.put("E1", "A-B/1R").at(leaves) == []
    return desk


@pytest.mark.parametrize(("barred", "route"), [("P2T", "B/HWa3"), ("P2T P4T", "B/HWa0"), ("P2T P4T P1T", "B/HWa2")])
def test_the_next_alternative_is_taken_five_minutes_after_the_last_station(barred, route):
    desk = left_a("P2T+P4T+P1T+P3T", barred.split())
    assert desk.at("7:04:59") == []
    assert desk.at("7:05") == [route]


def test_the_five_minutes_run_from_when_the_train_really_left():
    desk = left_a("P2T+P4T", ["P2T"], leaves="7:02")
    assert desk.at("7:06:59") == []
    assert desk.at("7:07") == ["B/HWa3"]


def test_the_first_choice_is_taken_if_it_comes_free_in_time():
    desk = left_a("P2T+P4T", ["P2T"])
    desk.shunted = set()
    assert desk.at("7:04") + desk.at("7:04:05") == ["B/HWa1"]


def test_a_train_with_no_alternative_waits():
    assert left_a("P2T+only", ["P2T"]).at("7:30") == []


@pytest.mark.parametrize(("barred", "route"), [("", "B/HWa3"), ("B/P4T", "B/HWa1"), ("B/P4T B/P2T", "B/HWa0")])
def test_a_terminus_takes_the_second_choice_then_the_third_and_the_first_last(barred, route):
    desk = Desk("L1,local,A,,7:00,AT ,,B,7:05,,P1T+P4T+P2T", line_of(B="wide.yaml")).put("L1", "A-B/1R")
    desk.shunted = set(barred.split())
    assert desk.at("7:01") == [route]


def test_it_carries_on_from_a_track_that_was_chosen_by_hand():
    desk = Desk(PASSING).put("E1", "A-B/2R")
    desk.set("B/1RB")
    assert desk.at("7:02") == ["B/5R", "C/1RA"]


def test_it_goes_back_to_the_timetable_if_the_route_chosen_by_hand_is_taken_away():
    desk = Desk(PASSING).put("E1", "A-B/1R")
    desk.set("B/1RB")
    assert desk.at("7:01") == []
    desk.free("B/1R")
    assert desk.at("7:02") == ["B/1RA"]


@pytest.mark.parametrize(
    ("by_hand", "station", "routes"),
    [
        ([], "double-west", ["A/SE0a", "B/HWa0"]),
        (["A/SE0b"], "double-west", ["B/HWb0"]),
        (["A/SE0b"], "no-way-to-P1T", ["B/HWb1"]),
    ],
)
def test_it_takes_the_usual_line_but_carries_on_along_the_wrong_one(by_hand, station, routes):
    line = line_of("AB", DOUBLE, A="double-east.yaml", B=f"{station}.yaml")
    desk = Desk("E1,express,A,,7:00,P1T ,,B,,7:05,P1T+only", line).put("E1", "A/SE0")
    for route in by_hand:
        desk.set(route)
    assert desk.at("6:59") == routes


def test_times_after_midnight_are_kept():
    desk = Desk("N1,local,A,,23:50,AT ,,B,23:55,24:20,AT ,,C,,24:25,AT").stand("N1", "B/4R")
    assert desk.at("23:55") == desk.at("24:14:59") == []
    assert "B/4R" in desk.at("24:15")


def test_a_late_train_carries_over_midnight_and_meets_one_of_the_next_day():
    rows = "N1,local,A,,23:50,AT ,,B,23:55,23:56,BT ,,C,,23:59,AT M1,local,C,,0:01,AT ,,B,0:06,0:07,AT ,,A,,0:12,AT"
    desk = Desk(rows, days=2)
    desk.put("N1", "A-B/1R", late=720).put("M1+1", "B-C/2L")
    assert sorted(desk.at("24:03")) == ["B/1RB", "B/6LA"]


def test_a_route_that_does_not_answer_is_asked_for_ever_less_often_and_alarmed():
    desk, times = Desk(PASSING).put("E1", "A-B/1R"), []
    desk.set = lambda _: times.append(desk.now % 60)
    for second in range(50):
        desk.at(f"7:01:{second}")
    assert times == [0, 3, 9, 21, 45]
    assert desk.alarms == ["route B/1RA has been asked for 3 times, and does not answer"]


def test_a_route_is_not_asked_for_across_the_optional_overlap_of_another():
    """The overlap of 5L5 lies over points 121, which 18LB needs the other way."""
    desk = Desk("E1,express,A,,7:00 ,,B,7:05", line_of("AB", "metres: 1200, joins: [east, west1]", B="central"))
    desk.set("B/5L5")
    desk.states["stored B/18LB"] = "stored"
    assert desk.at("6:00") == []
    desk.free("B/5L")
    assert desk.at("6:01") == ["B/18LB"]
