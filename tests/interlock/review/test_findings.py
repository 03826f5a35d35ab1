"""What `check` finds, in a table alone and against a layout."""

import re

import pytest

from scenarios import load_station
from scenarios.files.bundled import bundled
from tests.interlock.readers.files import HEADER, JAPANESE, JUNCTION, LOOP, barred, findings, read, read_yaml, swapped
from tests.interlock.review import layouts


@pytest.mark.parametrize("name", bundled("station"))
def test_a_correct_table_gives_no_finding(name):
    assert load_station(name).findings == ()


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("21 2L 6LA", "2L 6LA", r"error: line 39, locks: .*runs over points 21 normal, and does not lock them"),
        ("21 2L 6LA", "(21) 2L 6LA", r"error: line 39, locks: .*holds points 21 the wrong way"),
        ("21 2L 6LA", "21 2L", r"warning: line 39, locks: one-sided lock: 6LA locks out 1RA"),
        ("21T AT", "21T", r"error: line 39, signal_control: .*runs over AT, which is not in its signal control"),
        ("6LA, signal_control: 21T AT", "6LA AT, signal_control: 21T", r"error: line 39, signal_control: .*over AT"),
        ("21T AT", "AT 21T", r"error: line 39, signal_control: .*not in order of travel"),
        ("21T AT", "21T AT W2T", r"warning: line 39, signal_control: .*does not run over W2T"),
        ("route_locking: (21T), ", "", r"error: line 39, route_locking: .*21T, which is not in its route locking"),
        ("(21T)", "(AT)(21T)", r"error: line 39, route_locking: .*releases AT before 21T"),
        ("W2T W1T ((90))", "W2T ((90))", r"error: line 39, approach_locking: W1T lies just before signal 1R"),
        ("W2T W1T ((90))", "E1T W1T ((90))", r"warning: line 39, approach_locking: no train comes .* of E1T"),
        ("(21T), approach_locking: ((60))", "(21T), approach_locking: E1T AT ((60))", r"error: line 41, .*not seen"),
        ("1RA: {", "1RA: {exit: (line), ", r"error: line 39, exit: route 1RA ends at 4R"),
        ("{detector: 21T}", "{}", r"error: line 27, .*points 21 lie in 21T, which is not among their detector"),
        ("{detector: 21T}", "{detector: 21T E2T}", r"warning: line 27, detector: .*E2T is nowhere near"),
    ],
)
def test_a_slip_against_the_layout_is_found_and_the_table_still_runs(tmp_path, old, new, finding):
    station = read_yaml(tmp_path, swapped(LOOP, old, new))
    [found] = findings(station)
    assert re.match(finding, found)
    assert barred(station) == []


def test_every_finding_comes_in_one_pass(tmp_path):
    text = swapped(swapped(swapped(LOOP, "21 2L 6LA", "2X 2L 6LA"), "21T AT", "21T"), "(22) 6LB", "22 6LB")
    places = {(each.place.line, each.place.part) for each in read_yaml(tmp_path, text).findings}
    assert places == {(39, "locks"), (39, "signal_control"), (44, "locks")}


def test_routes_over_a_diamond_must_be_kept_apart(tmp_path):
    text = layouts.two_lines("a d XT 80, b c YT 80") + "diamonds: [[a, b]]\nroutes:\n"
    text += "  1R: {signal_control: XT SET, route_locking: XT, approach_locking: ((90))}\n"
    text += "  2R: {signal_control: YT NET, route_locking: YT, approach_locking: ((90))}\n"
    assert ["nothing keeps them apart" in each for each in findings(read_yaml(tmp_path, text))] == [True, True]


def test_a_route_that_is_freed_before_an_opposing_one_can_see_its_train(tmp_path):
    text = layouts.OPPOSED + "routes:\n"
    text += "  1R: {signal_control: AT BT CT, route_locking: AT, approach_locking: ((90))}\n"
    text += "  2L: {signal_control: CT, route_locking: CT, approach_locking: ((90))}\n"
    [found] = findings(read_yaml(tmp_path, text))
    assert "route_locking: route 1R is freed before its train reaches CT, where 2L opposes it. Add BT." in found


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("51 52 53,", "51 52,", r"row 3, column locks \(D\): .*does not lock points 53"),
        ("51 52 53,", "51 52 53 3LN,", r"row 7, column locks \(D\): one-sided lock: 1RB locks out 3LN"),
        ("51T 53T BT", "51T BT", r"row 3, column signal_control \(E\): .*53T.* never checked"),
        ("53,51T 53T BT", "53 53T,51T BT", r"row 3, column signal_control \(E\): .*53T.* only once"),
        ("51T 53T BT", "", r"row 3, column signal_control \(E\): .*checks no track"),
        ("BT,(51T)(53T)", "BT,", r"row 3, column route_locking \(F\): .*has no route locking"),
        ("AT,(51T)(53T)", "AT,(51T)", r"row 2, column route_locking \(F\): .*points 53 in 53T"),
        ("BT,(51T)(53T)", "BT,(53T)(51T)", r"row 3, column route_locking \(F\): .*releases 53T before 51T"),
        ("53,,,53T", "53,,,", r"row 11, column signal_control \(E\): points 53 have no detector"),
        ("51 52 53,", "51 52 (53),", r"row 3, column locks \(D\): routes 1RA and 1RB .* no points in opposite ways"),
        ("53,,,53T", "53,,,BT", r"row 11, column signal_control \(E\): routes 1RA and 1RB can part only at points 53"),
        ("52T NT", "52T Nt", r"row 6, column signal_control \(E\): 'Nt' is taken for another track than 'NT'"),
        ("53T BT", "53T BT 2LX", r"row 3, column signal_control \(E\): '2LX' is taken for a track"),
    ],
)
def test_a_slip_in_a_table_alone_is_warned_of(tmp_path, old, new, finding):
    [found] = findings(read(tmp_path, swapped(JUNCTION, old, new)))
    assert re.match(f"warning: {finding}", found)


def test_a_route_that_turns_off_before_some_of_a_tracks_points_need_not_hold_them(tmp_path):
    rows = [
        f"home,1R{end},,{locks},5T {end}T,5T,((9))" for end, locks in zip("ABC", ["5", "(5) 6", "(5)(6)"], strict=True)
    ]
    text = HEADER + "\n".join([*rows, "points,5,,,5T", "points,6,,,5T"])
    assert read(tmp_path, text).findings == ()
    assert (
        "route 1RB runs over 5T and does not lock points 6"
        in findings(read(tmp_path, swapped(text, "(5) 6", "(5)")))[0]
    )


def test_words_in_an_approach_that_further_routes_inherit_are_not_taken_for_tracks_in_silence(tmp_path):
    [found] = findings(read(tmp_path, swapped(JAPANESE, "K2T K1T", "K2T K1T Tunnel")))
    assert found.startswith("warning: row 2, column approach_locking (I): 'Tunnel' is taken for a track")


def test_an_unknown_name_does_not_hide_the_rest_of_its_row(tmp_path):
    station = read(tmp_path, swapped(JUNCTION, "51 52 53,51T 53T BT", "51 52 59,51T BT"))
    assert [(each.level, each.place.part) for each in station.findings] == [
        ("error", "locks (D)"),
        ("warning", "signal_control (E)"),
    ]
