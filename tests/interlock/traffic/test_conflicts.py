"""Two trains or more: meets, overtaking and deadlock."""

import pytest

from tests.interlock.traffic.desk import Desk, line_of

ON_ONE_TRACK = "L1,local,A,,7:00,AT ,,B,{},7:15,AT ,,C,,7:20,AT L2,local,C,,7:00,AT ,,B,7:07,7:15,AT ,,A,,7:20,AT"
FIRST, SECOND = ["B/1RB", "B/6LA"], ["B/1RA", "B/6LB"]


@pytest.mark.parametrize(("arrival", "routes"), [("7:06", FIRST), ("7:08", SECOND)])
def test_of_two_that_meet_on_one_track_the_first_to_arrive_takes_its_second_choice(arrival, routes):
    desk = Desk(ON_ONE_TRACK.format(arrival)).put("L1", "A-B/1R").put("L2", "B-C/2L")
    assert sorted(desk.at("7:03")) == routes


@pytest.mark.parametrize(("late", "time", "routes"), [(59, "7:03", FIRST), (61, "7:03", SECOND)])
def test_an_arrival_is_predicted_as_its_time_and_the_present_delay(late, time, routes):
    desk = Desk(ON_ONE_TRACK.format("7:06")).put("L1", "A-B/1R", late=late).put("L2", "B-C/2L")
    assert sorted(desk.at(time)) == routes


def caught_up(passes="7:13", kind="express", line=None):
    """L1 is due at B at 7:10, on the track that the train behind it is booked through."""
    rows = f"L1,local,A,,7:05,AT ,,B,7:10,7:11,AT ,,C,,7:16,AT E1,{kind},A,,7:09,AT ,,B,,{passes},AT ,,C,,7:18,AT"
    return Desk(rows, line).put("L1", "A-B/2R").put("E1", "A/1R")


def test_a_slow_train_is_put_aside_and_waits_until_the_fast_one_has_gone_by():
    desk = caught_up()
    assert "B/1RB" in desk.at("7:08")
    assert "B/5R" not in desk.asked
    assert desk.hold("L1") == "overtaking"
    desk.put("L1", "B/1R").put("E1", "A/4R").at("7:09")
    desk.stand("L1", "B/5R").put("E1", "A-B/1R").at("7:10")
    assert desk.put("E1", "A-B/2R").at("7:11") == ["B/4R", "C/1RA"]
    for signal, time in (("B/1R", "7:12"), ("B/4R", "7:12:30"), ("B-C/1R", "7:13"), ("B-C/2R", "7:13:30")):
        assert "B/5R" not in desk.put("E1", signal).at(time)
    assert "B/5R" in desk.at("7:13:35")


@pytest.mark.parametrize(
    "keys",
    [{"passes": "7:13:01"}, {"kind": "local"}, {"stations": "{file: loop, overtaking: false}"}],
    ids=["over three minutes", "the same class", "not at this station"],
)
def test_otherwise_it_goes_first(keys):
    line = line_of(B=keys["stations"]) if "stations" in keys else None
    desk = caught_up(keys.get("passes", "7:13"), keys.get("kind", "express"), line)
    assert {"B/1RA", "B/4R"} <= set(desk.at("7:08"))


def long_line(*others):
    """L1 stands at E. The express is so fast that only its place decides."""
    rows = "L1,local,A,,6:50 ,,E,7:10,7:11,BT ,,F,,7:16 E1,express,A,,7:09 ,,E,,7:12,AT ,,F,,7:17"
    rows += "".join(f" {name},local,A,,6:55 ,,E,7:30,7:31 ,,F,,7:36" for name in others)
    return Desk(rows, line_of("ABCDEF")).stand("L1", "E/5R")


@pytest.mark.parametrize(("signal", "hold"), [("B/4R", "overtaking"), ("B/1R", "none")])
def test_the_fast_train_must_be_within_three_stations(signal, hold):
    desk = long_line().put("E1", signal)
    assert ("E/5R" in desk.at("7:10"), desk.hold("L1")) == (hold == "none", hold)


@pytest.mark.parametrize(("between", "hold"), [({"L2": "D/5R"}, "overtaking"), ({"L2": "D/5R", "L3": "C/5R"}, "none")])
def test_only_the_next_two_trains_are_looked_at(between, hold):
    desk = long_line(*between).put("E1", "B/4R")
    for name, signal in between.items():
        desk.put(name, signal)
    assert ("E/5R" in desk.at("7:10"), desk.hold("L1")) == (hold == "none", hold)


def meet(first="7:08,7:12", passes_c="7:06"):
    """L1 is booked to leave B after L2 has come in from C."""
    rows = f"L1,local,A,,7:03,AT ,,B,{first},BT ,,C,,7:17,BT ,,D,,7:22,AT"
    return Desk(f"{rows} L2,local,D,,7:01,AT ,,C,,{passes_c},AT ,,B,7:11,7:12,AT ,,A,,7:17,AT", line_of("ABCD"))


def test_a_meet_is_moved_if_the_other_train_is_not_at_the_next_station_two_minutes_before():
    desk = meet().stand("L1", "B/5R").put("L2", "C-D/2L", late=600)
    assert "B/5R" not in desk.at("7:08") + desk.at("7:09:59")
    assert desk.hold("L1") == "meet"
    assert desk.at("7:10") == ["B/5R", "C/1RB"]


def test_a_meet_stands_if_the_other_train_has_reached_the_next_station():
    desk = meet().stand("L1", "B/5R").put("L2", "C/2L", late=240)
    desk.states["mode C"] = "manual"
    assert desk.at("7:10") == []
    assert desk.hold("L1") == "meet"


def test_a_meet_stands_if_the_other_train_will_still_be_in_before_the_departure():
    desk = meet(passes_c="7:10:10").stand("L1", "B/5R").put("L2", "C-D/2L")
    assert "B/5R" not in desk.at("7:10")
    assert desk.hold("L1") == "meet"


def test_for_a_passing_train_a_meet_is_moved_when_its_signal_is_due():
    desk = meet(",7:12").put("L1", "A-B/1R").put("L2", "C-D/2L", late=600)
    assert "B/5R" not in desk.at("7:05")
    assert "B/5R" in desk.put("L1", "A-B/2R").at("7:06")


def test_trains_leave_in_the_order_of_the_timetable():
    rows = "L1,local,A,7:00,7:06,BT ,,C,,7:16 L2,local,A,7:03,7:04,AT ,,C,,7:14"
    desk = Desk(rows).stand("L1", "A/5R")
    assert desk.at("7:01") == []
    assert desk.hold("L1") == "order"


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
