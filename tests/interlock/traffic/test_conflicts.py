"""Two trains or more: meets, overtaking and their order."""

import pytest

from tests.interlock.traffic.desk import DOUBLE, Desk, line_of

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


def test_two_that_meet_on_different_tracks_keep_their_first_choices():
    rows = ON_ONE_TRACK.format("7:06").replace("7:07,7:15,AT", "7:07,7:15,BT")
    assert sorted(Desk(rows).put("L1", "A-B/1R").put("L2", "B-C/2L").at("7:03")) == SECOND


def test_the_first_choice_is_left_to_a_train_that_is_still_at_the_next_station():
    desk = Desk(ON_ONE_TRACK.format("7:06")).put("L1", "A-B/1R").put("L2", "C/2L")
    desk.states["mode C"] = "manual"
    assert desk.at("7:01") == ["B/1RB"]


@pytest.mark.parametrize(
    ("times", "its_track", "route"),
    [("7:06,7:15", "P1T", "B/HWa1"), ("7:08,7:15", "P1T+only", "B/HWa1"), ("7:04,7:05", "P1T", "B/HWa0")],
    ids=["first to arrive", "the other has no choice", "gone before the other comes"],
)
def test_on_a_double_line_trains_meet_if_they_are_at_the_station_together(times, its_track, route):
    line = line_of("ABC", DOUBLE, A="double-east.yaml", B="double.yaml", C="double-west.yaml")
    rows = f"L1,local,A,,7:00 ,,B,{times},P1T ,,C,,7:20 L2,local,C,,7:00 ,,B,7:07,7:15,{its_track} ,,A,,7:20"
    assert route in Desk(rows, line).put("L1", "A-B.down/1R").put("L2", "B-C.up/2L").at("7:03")


def test_of_two_that_want_one_track_at_once_the_higher_class_has_it():
    desk = Desk("L1,local,A,,7:00 ,,B,7:05,,AT+only E2,express,C,,7:01 ,,B,7:06,,AT+only")
    assert desk.put("L1", "A-B/1R").put("E2", "B-C/2L").at("7:03") == ["B/6LA"]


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


def standing_at_b(fast, signal="B/5R"):
    """L1 has been at B since 7:10."""
    return Desk(f"L1,local,A,,7:05 ,,B,7:10,7:11,BT ,,C,,7:16 E1,express,A,,7:10,AT {fast}").stand("L1", signal)


@pytest.mark.parametrize(
    ("fast", "hold"),
    [
        (",,B,7:12,7:13,AT ,,C,,7:18", "overtaking"),
        (",,B,7:12,7:13:01,AT ,,C,,7:18", "none"),
        (",,B,7:12,7:13,BT+only ,,C,,7:18", "none"),
        (",,B,7:12,,AT", "none"),
    ],
    ids=["leaves in time", "only arrives in time", "has no other track", "ends there"],
)
def test_a_slow_train_waits_only_for_one_that_can_leave_before_it(fast, hold):
    desk = standing_at_b(fast).put("E1", "A/4R")
    assert ("B/5R" in desk.at("7:10"), desk.hold("L1")) == (hold == "none", hold)


def test_the_fast_train_does_not_wait_for_a_track_on_which_the_slow_one_waits_for_it():
    desk = standing_at_b(",,B,,7:13,BT ,,C,,7:18").put("E1", "A-B/1R")
    assert desk.at("7:10") + desk.at("7:10:01") == ["B/1RA"]


def test_a_slow_train_waits_for_a_fast_one_that_loses_time_until_that_has_stood_for_three_minutes():
    desk = standing_at_b(",,B,,7:13,AT ,,C,,7:18").stand("E1", "A/4R")
    desk.states["mode A"] = "manual"
    assert desk.at("7:10") == desk.at("7:13") == []
    assert "B/5R" in desk.at("7:13:01")


def test_a_slow_train_does_not_wait_for_one_that_is_held_against_a_deadlock():
    """L2 has B's one track until 7:30."""
    rows = "L1,local,C,start,7:11,BT ,,D,,7:16 E1,express,A,,7:09 ,,C,,7:13,AT ,,D,,7:18"
    desk = Desk(f"{rows} L2,local,B,start,7:30 ,,A,,7:35", line_of("ABCD", B="halt.yaml"))
    assert "C/5R" in desk.stand("L1", "C/5R").put("E1", "A/4R").stand("L2", "B/SW0").at("7:10")
    assert desk.hold("E1") == "deadlock"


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


def test_no_train_waits_for_one_that_has_stood_three_minutes_past_its_time():
    desk = meet().stand("L1", "B/5R").stand("L2", "C/2L", late=240)
    desk.states["mode C"] = "manual"
    assert desk.at("7:10") == desk.at("7:13") == []
    assert desk.at("7:13:01") == ["B/5R"]


def test_a_meet_stands_if_the_other_train_will_still_be_in_before_the_departure():
    desk = meet(passes_c="7:10:10").stand("L1", "B/5R").put("L2", "C-D/2L")
    assert "B/5R" not in desk.at("7:10")
    assert desk.hold("L1") == "meet"


def test_for_a_passing_train_a_meet_is_moved_when_its_signal_is_due():
    desk = meet(",7:12").put("L1", "A-B/1R").put("L2", "C-D/2L", late=600)
    assert "B/5R" not in desk.at("7:05")
    assert "B/5R" in desk.put("L1", "A-B/2R").at("7:06")


def test_a_train_waits_for_one_that_is_on_the_section_out_of_its_turn():
    desk = Desk("L1,local,A,,6:50,AT ,,B,6:55,7:00,AT ,,C,,7:05 L2,local,C,,7:10,BT ,,B,,7:15,BT ,,A,,7:20")
    desk.states["direction B-C"] = "left"
    assert "B/4R" not in desk.stand("L1", "B/4R").put("L2", "B-C/2L").at("7:00")
    assert desk.hold("L1") == "meet"


def test_trains_leave_in_the_order_of_the_timetable():
    rows = "L1,local,A,7:00,7:06,BT ,,C,,7:16 L2,local,A,7:03,7:04,AT ,,C,,7:14"
    desk = Desk(rows).stand("L1", "A/5R")
    assert desk.at("7:01") == []
    assert desk.hold("L1") == "order"


@pytest.mark.parametrize(
    ("kind", "late", "hold"),
    [("local", 120, "order"), ("local", 121, "none"), ("express", 300, "order"), ("express", 301, "none")],
)
def test_a_late_train_keeps_its_turn_if_it_will_be_ready_first_or_a_higher_class_within_three_minutes(kind, late, hold):
    rows = f"L1,local,A,,6:50 ,,B,7:00,7:06,BT ,,C,,7:16 T2,{kind},A,,6:59 ,,B,,7:04,AT ,,C,,7:14"
    desk = Desk(rows).stand("L1", "B/5R").put("T2", "A/1R", late=late)
    assert ("B/5R" in desk.at("7:01"), desk.hold("L1")) == (hold == "none", hold)


def test_no_train_waits_for_one_that_is_three_minutes_late_in_coming_on():
    desk = Desk("L1,local,A,7:00,7:06,BT ,,C,,7:16 E2,express,A,7:03,7:04,AT ,,C,,7:14").stand("L1", "A/5R")
    assert desk.at("7:01") == desk.at("7:06") == []
    assert "A/5R" in desk.at("7:06:01")
