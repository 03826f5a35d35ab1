"""A train against its line: passes, tracks, where it comes from and where it goes."""

import pytest

from tests.interlock.readers.timetables.files import calls, read, refusal, trains, warnings


def test_stations_left_out_are_passed_at_times_in_step_with_distance(tmp_path):
    # From berth to berth: 2,170 m out, the section, and 2,570 m in. That is 7,140, 8,340 and 7,140 m, here at 10 m/s.
    [train] = read(tmp_path, "T,local,Alder,,7:00\n,,Damson,7:37:42").services
    assert calls(train) == ["Alder -07:00:00", "Birch -07:11:54", "Cedar -07:25:48", "Damson 07:37:42-"]


@pytest.mark.parametrize("cells", [",7:10", "pass,7:10", "7:10,レ", "…,7:10", "(7:10),", ",pass 7:10", "通過,7:10"])
def test_a_pass(tmp_path, cells):
    [train] = read(tmp_path, f"T,local,Alder,,7:00\n,,Birch,{cells}\n,,Cedar,7:30").services
    assert calls(train)[1] == "Birch -07:10:00"


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        ("Alder,,7:00", "Damson,,7:30", ("outside", "west", "east")),
        ("Damson,6:59,7:00", "Alder,7:30,7:31", ("outside", "east", "west")),
        ("Alder,start,7:00", "Damson,7:30,", ("platform", "", "")),
        ("Alder,始発,7:00", "Damson,7:30,end", ("platform", "", "")),
        ("Birch,,7:00", "Cedar,7:30,", ("platform", "", "")),
    ],
)
def test_where_a_train_comes_from_and_goes(tmp_path, first, last, expected):
    timetable = read(tmp_path, f"T,local,{first}\n,,{last}")
    [train] = timetable.services
    assert (train.origin, train.entry, train.exit) == expected
    assert (train.calls[-1].depart is None) == (not train.exit)
    assert warnings(timetable) == []


def test_a_train_with_no_way_out_ends_on_arrival_with_a_warning(tmp_path):
    timetable = read(tmp_path, "T,local,Birch,6:58,7:00\n,,Cedar,7:10,7:11")
    assert calls(timetable.services[0]) == ["Birch -07:00:00", "Cedar 07:10:00-"]
    assert "taken off the line on arrival" in warnings(timetable)[0]


def test_one_call_is_enough_at_the_end_of_the_line(tmp_path):
    found = trains(tmp_path, "In,local,Damson,7:00,,,Out\nOut,local,Damson,,7:10")
    assert (found["In"].heading, found["In"].onward.how, found["Out"].exit) == ("left", "turn-back", "east")


@pytest.mark.parametrize(
    ("cell", "tracks"),
    [
        ("", ("DT", "MT")),
        ("MT", ("MT", "DT")),
        ("m", ("MT", "DT")),
        ("MT only", ("MT",)),
        ("MT/DT", ("MT", "DT")),
    ],
)
def test_tracks_are_filled_in_with_the_straight_road_first(tmp_path, cell, tracks):
    [train] = read(tmp_path, f"T,local,Port,,7:00\n,,Mid,7:05,7:06,{cell}\n,,Far,7:15", on="branch").services
    assert [call.tracks for call in train.calls] == [("PB", "QT"), tracks, ("AT", "BT")]


def test_only_tracks_that_serve_the_train_are_filled_in(tmp_path):
    found = trains(tmp_path, "T,express,Far,,7:00\n,,Mid,7:05,7:06\n,,Port,7:15", on="branch")
    assert [call.tracks for call in found["T"].calls] == [("AT", "BT"), ("MT",), ("PA",)]


def test_on_a_double_line_each_direction_has_its_own_straight_road(tmp_path):
    found = trains(tmp_path, "D,local,東京,,7:00\n,,品川,,7:10\nU,local,品川,,7:00\n,,東京,,7:10", on="double")
    assert [(each.calls[0].tracks[0], len(each.calls[0].tracks)) for each in found.values()] == [("P4T", 4), ("P5T", 4)]
    assert (found["D"].entry, found["D"].exit, found["U"].entry, found["U"].exit) == (
        "west1",
        "east1",
        "east2",
        "west2",
    )


def test_speed_and_length(tmp_path):
    rows = (
        "A,local,Alder,,7:00\n,,Birch,7:20\nB,,Alder,,8:00,,,80 m,60\n,,Birch,8:20\nC,,Alder,,9:00,,,,160\n,,Birch,9:20"
    )
    assert [(each.kmh, each.metres) for each in read(tmp_path, rows).services] == [(90, 120), (60, 80), (100, 120)]


def test_a_running_time_that_cannot_be_made_is_a_warning(tmp_path):
    # 7,140 m at 90 km/h take 285.6 s.
    assert warnings(read(tmp_path, "T,local,Alder,,7:00\n,,Birch,7:04:46")) == []
    [warning] = warnings(read(tmp_path, "T,local,Alder,,7:00\n,,Birch,7:04:45"))
    assert warning.startswith("row 3: train T has 285 s from Alder to Birch, and 7,140 m take 286 s at 90 km/h")


def test_a_train_longer_than_every_track_may_only_pass(tmp_path):
    timetable = read(tmp_path, "T,freight,Alder,,7:00,,,600\n,,Damson,,7:40")
    assert {call.tracks for call in timetable.services[0].calls} == {("AT",)}
    assert len(warnings(timetable)) == 4


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("T,local,Port,,7:00\n,,Midd,7:10", "row 3, column station: unknown station 'Midd'. Did you mean 'Mid'?"),
        ("T,slow,Port,,7:00\n,,Mid,7:10", "row 2, column class: unknown class 'slow'"),
        ("T,,Port,,7:00\n,,Mid,7:10", "row 2: train T has no class"),
        (
            "T,local,Port,,7:00\n,express,Mid,7:10",
            "row 3, column class: train T has 'express' here, and 'local' in row 2",
        ),
        (
            "T,local,Port,,7:00\n,,Mid,6:59",
            "row 3: train T goes back in time: 06:59:00 at Mid comes after 07:00:00 at Port",
        ),
        ("T,local,Port,,19:05\n,,Mid,7:00", "row 3: train T goes back in time"),
        ("T,local,Port,,7:00\n,,Mid,7:10,7:09\n,,Far,7:20", "row 3: train T goes back in time"),
        ("T,local,Port,,7:00\n,,Far,7:10,7:11\n,,Mid,7:20", "row 4: train T has its stations out of order"),
        ("T,local,Port,,7:00\n,,Mid,7:10\n,,Mid,,7:20", "row 4: train T is at Mid twice"),
        ("T,local,Port,,7:00\n,,Mid,7:10\n,,Far,7:20", "row 3: train T arrives at Mid and never departs"),
        ("T,local,Port,,7:00\n,,Mid,start,7:10\n,,Far,7:20", "row 3: train T can start only at its first station"),
        ("T,local,Port\n,,Mid,7:10", "row 2: train T has no time at Port, its first station"),
        ("T,local,Port,,7:00\n,,Mid,pass,7:10", "row 3: train T ends at Mid, so it cannot pass it"),
        ("T,local,Mid,7:00", "row 2: train T has only one station"),
        (",local,Mid,7:00", "row 2, column train: this row names no train"),
        ("T,local,Port,,7:00,,,,fast\n,,Mid,7:10", "row 2, column speed: 'fast' is not a speed"),
        ("T,local,Port,,7:00,9\n,,Mid,7:10", "row 2, column track: unknown track at Port: '9'. Choose from: PB, QT."),
        ("T,local,Port,,7:00,1T\n,,Mid,7:10", "row 2, column track: track 1T at Port is not a berth"),
        ("T,local,Far,,7:00\n,,Mid,7:10,,YT", "row 3, column track: track YT at Mid cannot be reached from Far"),
        (
            "T,local,Port,,7:00\n,,Mid,,7:10,DT YT\n,,Far,7:20",
            "row 3, column track: track YT at Mid cannot be left towards Far",
        ),
        (
            "T,express,Port,,7:00,QT\n,,Mid,7:10",
            "row 2, column track: track QT at Port is 150 m long, and the train is 200 m",
        ),
        (
            "T,local,Port,,7:00,,,401\n,,Mid,7:10",
            "row 2: the train is 401 m long, and the longest track for it at Port is 400",
        ),
        ("T,local,Port,,7:00,PA PB\n,,Mid,7:10", "row 2, column track: 'PA PB' names a track twice"),
        ("T,local,Port,,7:00\n,,Mid,7:10\nT,local,Far,,8:00\n,,Mid,8:10", "row 4: train T is given twice: see row 2"),
        ("T,local,Port,,7:00\nT,,Mid,7:10\nT,,Port,,8:00\nT,,Mid,8:10", "row 4: train T is given twice: see row 2"),
    ],
)
def test_what_cannot_run_is_refused_with_the_row_and_the_reason(tmp_path, rows, cause):
    assert refusal(tmp_path, rows, on="branch").startswith(cause)


def test_more_than_three_alternatives_are_refused(tmp_path):
    assert "three alternatives" in refusal(tmp_path, "D,local,東京,,7:00,P1 P2 P3 P4 P5\n,,品川,,7:10", on="double")
