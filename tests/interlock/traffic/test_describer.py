"""Train numbers in their windows."""

import pytest

from tests.interlock.traffic.desk import Desk
from tests.interlock.traffic.sketch import Jumper

PASSING = "E1,express,A,,7:00,AT ,,B,,7:05,AT ,,C,,7:10,AT"


def test_a_number_steps_with_its_train_and_shows_ahead_as_far_as_its_routes_are_set():
    desk = Desk(PASSING)
    desk.put("E1", "A-B/1R").at("7:01")
    assert desk.windows() == {"A-B/1R": "E1", "A-B/2R": "(E1)", "B/1R": "(E1)", "B/4R": "(E1)"}
    desk.put("E1", "A-B/2R").at("7:02")
    assert desk.windows() == {"A-B/2R": "E1"} | dict.fromkeys(
        ["B/1R", "B/4R", "B-C/1R", "B-C/2R", "C/1R", "C/4R"], "(E1)"
    )


def test_no_number_shows_beyond_a_route_that_is_only_asked_for():
    desk = Desk(PASSING).put("E1", "B/1R")
    desk.set = lambda _: None
    assert desk.at("7:04") == ["B/1RA"]
    assert desk.windows() == {"B/1R": "E1"}


def test_a_train_with_no_timetable_has_its_number_and_none_shows_ahead_past_it():
    desk = Desk(PASSING).put("E1", "A-B/1R")
    desk.trains["T1"] = Jumper(None, desk.layout.tracks["B/W1T"][:1], signal="B/1R")
    desk.at("7:01")
    assert desk.windows() == {"A-B/1R": "E1", "A-B/2R": "(E1)", "B/1R": "T1"}


def test_no_number_shows_ahead_at_a_station_that_is_not_automatic():
    desk = Desk(PASSING).put("E1", "A-B/1R")
    desk.states["mode B"] = "manual"
    desk.set("B/1RA")
    desk.at("7:01")
    assert desk.windows() == {"A-B/1R": "E1", "A-B/2R": "(E1)"}


@pytest.mark.parametrize(
    ("rest", "shown"),
    [
        ("", {}),
        (",L2 L2,local,B,,7:30 ,,A,,7:35", {"B/4R": "L2"}),
        (",L2+L3,200 L2,local,B,,7:30,,,100 ,,C,,7:35 L3,local,B,,7:40 ,,C,,7:45", {"B/4R": "L2 L3"}),
        (",L3 L2,local,C,,7:20 ,,B,7:25,,AT,L3 L3,local,B,,7:40,,,200 ,,C,,7:45", {"B/4R": "L3"}),
    ],
    ids=["deleted", "turn back", "split", "join"],
)
def test_at_a_terminus_a_number_is_deleted_on_arrival_or_linked_to_the_next_working(rest, shown):
    desk = Desk(f"L1,local,A,,7:00,AT ,,B,7:05,,AT{rest}")
    desk.put("L1", "B/4R").at("7:04:50")
    assert desk.windows() == {"B/4R": "L1"}
    desk.stand("L1", "B/4R").at("7:05")
    assert desk.windows() == shown
