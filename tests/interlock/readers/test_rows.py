"""From the rows of a table to routes: names, kinds, dittos, and rows that are not what they seem."""

import pytest

from interlock.station.needs import Lies, Track, While
from tests.interlock.readers.files import CHINESE, HEADER, JUNCTION, barred, findings, read, swapped

NATIVE = "名称,,番号,,鎖錠,,信号制御,進路鎖錠,接近鎖錠,\n"
POINTS = "転てつ器,,21,,,,21T,,,\n同上,,22,,,,22T,,,\n"


def named(folder, *numbers):
    rows = "".join(f"場内信号機,,{number},,,{index}T,,,((9))\n" for index, number in enumerate(numbers))
    return {name: route.signal for name, route in read(folder, NATIVE + rows).routes.items()}


@pytest.mark.parametrize(
    ("numbers", "routes"),
    [
        (["1R,A"], {"1RA": "1R"}),
        (["2L,(T)"], {"2L": "2L"}),
        (["2L,Ⓣ"], {"2L": "2L"}),
        (["2L (T),"], {"2L": "2L"}),
        (["1R,Ⓐ", ",Ⓑ"], {"1RA": "1R", "1RB": "1R"}),
        (["1R,A", "同上,B"], {"1RA": "1R", "1RB": "1R"}),
        (["1R,A", "2R,同上"], {"1RA": "1R", "2RA": "2R"}),
        (["1R,-"], {"1R": "1R"}),
        (["4LZ,(C)"], {"4LZ": "4LZ"}),
        (["1RA,", "north,"], {"1RA": "1R", "north": "north"}),
    ],
)
def test_levers_and_destinations_become_names(tmp_path, numbers, routes):
    assert named(tmp_path, *numbers) == routes


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("home", ["場内信号機", "第2場内", "進站號誌機", "Outer Home", "home."]),
        ("starting", ["出発信号機", "出發號誌機", "Starter"]),
        ("block", ["閉そく信号機", "閉塞號誌機"]),
        ("call-on", ["誘導信号機", "引導號誌機", "Calling-on"]),
        ("shunt", ["入換信号機", "調車號誌機", "入換信号機(入換標識付)"]),
        ("shunt-permission", ["入換標識", "准調車"]),
        ("points", ["転てつ器(2動)", "轉轍器"]),
        ("direction-lever", ["方向てこ", "方向閘柄"]),
        ("overlap-lever", ["開通てこ", "開通閘柄"]),
        ("lever", ["照査てこ", "鎖錠閘柄"]),
    ],
)
def test_kinds(tmp_path, kind, words):
    rows = "".join(f"{word},{number}R,,,AT,,\n" for number, word in enumerate(words, 2))
    assert [row.kind for row in read(tmp_path, f"{HEADER}home,1R,,,AT,,\n{rows}").rows[1:]] == [kind] * len(words)


@pytest.mark.parametrize("word", ["", "同上", "同　上", "〃", "同上(2動)", "(2動)"])
def test_a_kind_goes_on_from_the_row_above(tmp_path, word):
    assert list(read(tmp_path, f"{CHINESE}{word},,12,,,12T,,\n").points) == ["11", "12"]


def test_a_kind_alone_in_its_row_is_a_heading_but_a_note_that_mentions_one_is_not(tmp_path):
    rows = "出発信号機\n,,1R,,,,AT,,((9))\n※ 入換は係員の合図による\n,,2R,,,,BT,,((9))\n"
    station = read(tmp_path, NATIVE + rows)
    assert [route.kind for route in station.routes.values()] == ["starting", "starting"]
    assert [each.place.line for each in station.findings] == [4]


@pytest.mark.parametrize(
    ("above", "own", "tracks", "seconds"),
    [
        ("XT,((60秒))", ",", ["XT"], 60),
        ("XT,((60秒))", "YT,", ["YT"], 60),
        ("XT,((60秒))", ",((30秒))", [], 30),
        ("XT,((60秒))", "(YT 但 (21)),", ["YT"], 60),
        ("60s XT,", "YT,", ["YT"], 60),
        ("XT 但 21,((60秒))", "同上,同上", ["XT"], 60),
    ],
)
def test_a_further_route_of_a_lever_inherits_its_approach_locking(tmp_path, above, own, tracks, seconds):
    station = read(tmp_path, f"{NATIVE}場内,,1R,A,,,AT,,{above}\n,,,B,,,BT,,{own}\n{POINTS}")
    route = station.routes["1RB"]
    assert [each.name for need in route.approach for each in getattr(need, "needs", [need])] == tracks
    assert (route.release_ms, station.findings) == (seconds * 1000, ())


def test_another_lever_inherits_nothing(tmp_path):
    station = read(tmp_path, f"{HEADER}home,1,,,AT,,XT ((60))\npoints,1,,,1T,,\nhome,2,,,BT,,\n")
    assert (station.routes["2"].approach, station.routes["2"].release_ms) == ((), 90_000)
    assert [each.place.line for each in station.findings] == [4]


@pytest.mark.parametrize("cells", ["22 但 (21),XT,AT,,((9))", "22 但 (21),,AT,,((9))\n,,,,XT"], ids=["beside", "below"])
def test_a_condition_does_not_reach_into_the_next_cell(tmp_path, cells):
    route = read(tmp_path, f"{NATIVE}場内,,1R,,{cells}\n{POINTS}").routes["1R"]
    assert route.locks == (While((Lies("22", "normal"),), (Lies("21", "reverse"),)), Track("XT"))


def test_a_restricted_row_gives_the_route_without_its_overlap(tmp_path):
    rows = "場内,,1R,Ⓐ,21,,21T AT 22,(21T),XT,((90秒))\n,同上(警戒),,,,,21T AT,,,\n"
    station = read(tmp_path, NATIVE + rows + POINTS)
    assert (list(station.routes), station.findings) == (["1R"], ())
    assert station.routes["1R"].optional_overlap == (Lies("22", "normal"),)


@pytest.mark.parametrize(
    ("old", "new", "finding", "bars"),
    [
        ("home,1RB", "hoem,1RB", "error: row 3, column kind: unknown kind 'hoem'", ["1RB"]),
        ("1RB,1R", "1RA,1R", "error: row 3: route 1RA is already given", ["1RA"]),
        ("1RB,1R", "1R?,1R", "error: row 3, column name: '1R?' has lost a character", []),
        ("1RB,1R", "2024-01-02,1R", "error: row 3, column name: '2024-01-02' is what a spreadsheet makes", []),
        ("1RB,1R", "1RB,1 R", "error: row 3, column signal: the name '1 R' holds a space", []),
        ("51 52 (53)", "同上", "error: row 2, column locks (D): this repeats the cell above, which is empty", ["1RA"]),
        ("51 52 53,", "51,52 53,", "error: row 3, column H: 'XT ((90))' stands under no header", ["1RB"]),
        ("kind,", "home,9R,,,ZT,,((9))\nkind,", "error: row 1: this row stands above the header", []),
        ("kind,", "home,9R,,51 (52)\nkind,", "error: row 1: this row stands above the header", []),
        ("home,1RB", "shunt,,5R\nhome,1RB", "warning: row 3: 'shunt' is taken for a note", []),
        ("home,1RB", "#home,1RB", "warning: row 3: '#home' is taken for a note", []),
        ("home,1RB,1R", ",,", "warning: row 3, column name: this row has no name", ["1RA"]),
        ("53T,,", "53T,,((9))", "warning: row 11, column approach_locking (G): a row of kind points does not", []),
        ("points,51", "restricted,9R,,,AT,,\npoints,51", "error: row 9: this row gives route 9R without its", []),
        ("points,51", "restricted,2LN,,,,,\n" * 2 + "points,51", "error: row 10: route 2LN is given without", ["2LN"]),
    ],
)
def test_no_row_is_skipped_or_bent_in_silence(tmp_path, old, new, finding, bars):
    station = read(tmp_path, swapped(JUNCTION, old, new))
    assert [each for each in findings(station) if each.startswith(finding)]
    assert barred(station) == bars


def test_locks_under_a_header_that_was_rubbed_out_are_not_lost(tmp_path):
    station = read(tmp_path, swapped(JUNCTION, "locks", ""))
    assert barred(station) == list(station.routes)
    assert findings(station)[0].startswith("error: row 2, column D: '51 52 (53)' stands under no header")


def test_a_ditto_repeats_the_cell_above_though_that_row_is_a_note(tmp_path):
    rows = "場内,,1R,,21,,AT,,((9))\n#場内,,2R,,(21),,BT,,((9))\n場内,,3R,,同上,,CT,,((9))\n"
    assert read(tmp_path, NATIVE + rows + POINTS).routes["3R"].locks == (Lies("21", "reverse"),)


def test_a_track_row_declares_a_name_that_looks_like_a_number(tmp_path):
    station = read(tmp_path, f"{HEADER}home,1R,,,101 102,(101),100 ((60))\ntrack,100\ntrack,101\ntrack,102\n")
    route = station.routes["1R"]
    assert (route.signal_control, route.approach, station.findings) == (("101", "102"), (Track("100"),), ())
