"""Locks in several columns: points under "reverse" are reverse, and where no header says which way, a message asks."""

import pytest

from interlock import InputError, table_csv
from tests.interlock.readers.files import barred, findings, read, read_yaml, understood

POINTS = "points,101,,,,101T,,\npoints,102,,,,102T,,\n"
RIGHT = {"1A": {"101": "normal"}, "2A": {"102": "reverse"}}


def table(header, second="", first_row="101,", second_row=",102"):
    return (
        f"Kind,Route,Signal,{header},Signal control,Route locking,Approach locking\n"
        + (f",,,{second},,,\n" if second else "")
        + f"home,1A,1,{first_row},101T AT,(101T),WT ((90))\nhome,2A,2,{second_row},102T BT,(102T),ET ((90))\n{POINTS}"
    )


def lies(station):
    return {name: dict(route.points) for name, route in station.routes.items()}


PAIRS = [
    ("Normal", "Reverse"),
    ("NORMAL", "reversed"),
    ("Norm.", "Rev."),
    ("Points normal", "Points reverse"),
    ("定位", "反位"),
    ("定　位", "反位 Reverse"),
]


@pytest.mark.parametrize(("normal", "reverse"), [*PAIRS, ("N", "R")])
@pytest.mark.parametrize(
    ("header", "second"),
    [("Locks ({}),Locks ({})", ""), ("Locks {},Locks - {}", ""), ("Locks,", "{},{}"), ("鎖錠,鎖錠", "{},{}")],
)
def test_points_under_reverse_are_reverse(tmp_path, header, second, normal, reverse):
    one = read(tmp_path, table(header.format(normal, reverse), second.format(normal, reverse)))
    other = read(tmp_path, table(header.format(reverse, normal), second.format(reverse, normal), ",101", "102,"))
    assert (lies(one), one.findings) == (lies(other), other.findings) == (RIGHT, ())


@pytest.mark.parametrize("header", [*map(",".join, PAIRS), "Locks,Locks (reverse)", "定位鎖錠,反位鎖錠"])
def test_other_headers_that_say_which_way(tmp_path, header):
    station = read(tmp_path, table(header))
    assert (lies(station), station.findings) == (RIGHT, ())
    assert understood(read(tmp_path, table_csv(station))) == understood(station)


@pytest.mark.parametrize(
    "text",
    [
        table("Locks,", "Points,\n,,,Normal,Reverse"),
        table("Locks,", "Normal,Reverse").replace(",,,Normal", ",No.,,Normal"),
        table("Locks,", "Normal,Reverse").replace("home,2A", table("Locks,").split("\n")[0] + "\nhome,2A"),
        ",,,Normal,Reverse\n" + table("Locks,Locks"),
    ],
    ids=["three rows", "a word under the name", "repeated without its second row", "above"],
)
def test_headers_of_several_rows(tmp_path, text):
    station = read(tmp_path, text)
    assert (lies(station), station.findings) == (RIGHT, ())


@pytest.mark.parametrize(
    ("header", "second", "asked"),
    [
        ("Locks,", "", ["1A", "2A"]),
        ("Locks,Locks", "", ["1A", "2A"]),
        ("Locks (normal/reverse),", "", ["1A", "2A"]),
        ("Locks,", "Grundstellung,Umgelegt", ["1A", "2A"]),
        ("Locks,", "+,-", ["1A", "2A"]),
        ("Locks (normal),", "", ["2A"]),
        ("Locks (normal),Locks (revrese)", "", ["2A"]),
        ("Locks (normal),Locks (normal)", "Normal,Reverse", ["2A"]),
    ],
)
def test_where_no_header_says_which_way_a_message_asks(tmp_path, header, second, asked):
    station = read(tmp_path, table(header, second))
    assert barred(station) == asked
    assert "column locks (E): are points 102 normal or reverse?" in findings(station)[-1]
    assert barred(read(tmp_path, table_csv(station))) == asked


def test_points_in_one_column_and_routes_in_the_other_need_no_more_header(tmp_path):
    station = read(tmp_path, table("鎖錠,", "", "101,2A", "(102),1A"))
    assert (lies(station), station.findings) == (RIGHT, ())
    assert understood(read(tmp_path, table("鎖錠,", "転てつ器,信号機", "101,2A", "(102),1A"))) == understood(station)


@pytest.mark.parametrize(
    ("cells", "cause"), [("(102),", "the header says normal"), (",102 1A", "'1A' stands under reverse")]
)
def test_a_cell_at_odds_with_its_header_is_an_error(tmp_path, cells, cause):
    station = read(tmp_path, table("Normal,Reverse", second_row=cells))
    assert barred(station) == ["2A"]
    assert cause in findings(station)[-1]


@pytest.mark.parametrize(
    ("cell", "plain"), [("(102)", "(102)"), ("101 102", "(101) (102)"), ("102 if 101", "(102) if 101")]
)
def test_notation_under_reverse(tmp_path, cell, plain):
    station = read(tmp_path, table("Normal,Reverse", second_row=f",{cell}"))
    assert understood(station) == understood(read(tmp_path, table("Locks,", second_row=f"{plain},")))


def test_points_under_reverse_in_the_signal_control_are_not_taken_for_normal(tmp_path):
    text = "Route,Signal control,,Approach locking\n,Tracks,Reverse,\n1R,AT,21,((9))\n"
    (tmp_path / "t.csv").write_text(text)
    station = read_yaml(tmp_path, "format: 1\ntable: t.csv\npoints: {21: {detector: 21T}}")
    assert (barred(station), "only locks can be headed reverse" in findings(station)[0]) == (["1R"], True)


def test_points_that_only_the_station_file_gives(tmp_path):
    (tmp_path / "t.csv").write_text(table("Normal,Reverse").replace(POINTS, ""))
    station = read_yaml(tmp_path, "format: 1\ntable: t.csv\npoints: {101: {detector: 101T}, 102: {detector: 102T}}")
    assert (lies(station), station.findings) == (RIGHT, ())


def test_a_lever_that_is_described_as_normal_is_no_header(tmp_path):
    text = "kind,description,name,signal_control,approach_locking\nhome,,1R,AT,((9))\nlever,Normal,98N,,\n"
    assert list(read(tmp_path, text).levers) == ["98"]


def test_a_second_row_may_name_the_columns(tmp_path):
    text = "Route,Signal control,Locking,\n,,Route locking,Approach locking\n1R,AT,(AT),XT ((30))\n"
    route = read(tmp_path, text).routes["1R"]
    assert (route.locks, route.groups[0].tracks, route.release_ms) == ((), ("AT",), 30_000)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("name,locks (released by),signal_control,approach_locking", "the header's 'released by' is not understood"),
        ("name,locks,signal_control,approach_locking (min)", "the header's 'min' is not understood"),
        ("name,flank,signal_control,approach_locking,locks,route_locking", "the column 'flank'"),
    ],
)
def test_what_is_passed_over_in_a_header_is_named(tmp_path, header, words):
    [warning] = findings(read(tmp_path, f"{header}\n1R,BT,AT,2\n"))
    assert words in warning


def test_locks_whose_blank_header_follows_a_description_are_not_lost_in_silence(tmp_path):
    [warning] = findings(read(tmp_path, "name,description,,signal_control,approach_locking\n1R,Up,(21),AT,((9))\n"))
    assert "'(21)' is not used" in warning


def test_an_english_table_with_columns_that_are_not_known_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 1: unknown column 'Tracks clear'"):
        read(tmp_path, "Route,From,To,Points Normal,Points Reverse,Tracks clear\nS1B,S1,S5,,101,101T\n")


@pytest.mark.parametrize("header", ["鎖錠,", "Locks,"])
def test_only_japanese_headers_say_that_points_in_square_brackets_are_a_neighbours(tmp_path, header):
    station = read(tmp_path, table(header, "", "101 [102],", "{(102)},"))
    assert barred(station) == ([] if header == "鎖錠," else ["1A", "2A"])
    if not barred(station):
        assert lies(station) == RIGHT
        assert understood(read(tmp_path, table_csv(station))) == understood(station)
