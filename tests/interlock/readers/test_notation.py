"""Each form of the table notation, in each column."""

import csv
import io
import random
import re

import pytest

from interlock import equations, table_csv
from interlock.station.model import Group
from interlock.station.needs import Either, Input, LeverAt, Lies, Routes, SetBy, Track, While
from interlock.station.table import COLUMNS
from tests.interlock.readers.files import HEADER, barred, read

REST = """\
home,1RA,,,1AT,,((9))
home,1RB,,,1BT,,((9))
points,21,,,21T,,
points,22,,,22T,,
direction-lever,14L,,,,,
direction-lever,14R,,,,,
overlap-lever,61R,,,,,
input,gate,,,,,
"""
N21, R21, N22, R22 = (Lies(name, lie) for name in ("21", "22") for lie in ("normal", "reverse"))
A, B = Track("AT"), Track("BT")
BY_A, BY_B = SetBy(("1RA",)), SetBy(("1RB",))


def with_cell(folder, column, text, kind="home"):
    cells = {"locks": "", "signal_control": "AT", "route_locking": "", "approach_locking": "((9))", column: text}
    row = io.StringIO()
    csv.writer(row).writerow([kind, "9L", "", *cells.values()])
    return read(folder, HEADER + row.getvalue() + REST)


def route(folder, column, text):
    station = with_cell(folder, column, text)
    assert barred(station) == [], station.findings
    return station.routes["9L"]


@pytest.mark.parametrize(
    ("texts", "needs"),
    [
        (["21 (22)", "21㉒", "２１　（２２）", "21, 22\u20dd", "21 ○22", "21、(22)", "21 and (22)"], (N21, R22)),
        (["1R"], (Routes("1R", ("1RA", "1RB"), False),)),
        (["1RA"], (Routes("1RA", ("1RA",), False),)),
        (["(14R)"], (LeverAt("14", "R"),)),
        (["[(7R)]", "[[(7R)]]"], (Input("7R"),)),
        (["[｢7R｣]", "「7R」"], (Input("7R", holds=True),)),
        (["21T"], (Track("21T"),)),
        (["21 但 (22)", "{21 但(22)}", "(21 if ㉒)", "{21 IF (22)}"], (While((N21,), (R22,)),)),
        (["{21 但 (1RA)}"], (While((N21,), (Routes("1RA", ("1RA",), True),)),)),
        (["21 又は (22)", "21或(22)", "{21 or (22)}"], (Either(((N21,), (R22,))),)),
        (["{21 但 {22 又は (21)}}"], (While((N21,), (Either(((N22,), (R21,))),)),)),
        (["{21 但 [(7R)]}"], (N21,)),
        (["", "-", "なし"], ()),
    ],
)
def test_locks(tmp_path, texts, needs):
    assert [route(tmp_path, "locks", text).locks for text in texts] == [needs] * len(texts)


@pytest.mark.parametrize(
    ("text", "control", "set_by", "overlap"),
    [
        *((text, (A, B), (), ()) for text in ("AT BT", "AT・BT", "AT→BT", "AT and BT", "AT; BT", "AT [BT]")),
        ("AT (BT 但 (22))", (A, While((B,), (R22,))), (), ()),
        ("gate AT", (Input("gate"), A), (), ()),
        ("AT ((1RA)) ((1RB))", (A,), (BY_A, BY_B), ()),
        ("AT {((1RA)) 又は ((1RB))}", (A,), (Either(((BY_A,), (BY_B,))),), ()),
        ("AT {BT ((1RA)) 但 21}", (A, While((B,), (N21,))), (While((BY_A,), (N21,)),), ()),
        ("AT 21 (22)", (A,), (), (N21, R22)),
        ("AT {BT 22 但 21}", (A, While((B,), (N21,))), (), (While((N22,), (N21,)),)),
        ("AT ((61R))", (A,), (), (LeverAt("61R", "on"),)),
    ],
)
def test_signal_control(tmp_path, text, control, set_by, overlap):
    found = route(tmp_path, "signal_control", text)
    assert (found.control, found.set_by, found.optional_overlap) == (control, set_by, overlap)


@pytest.mark.parametrize(
    ("texts", "groups"),
    [
        (["(AT)(BT CT)", "AT (BT CT)"], (Group(("AT",)), Group(("BT", "CT")))),
        (["AT BT"], (Group(("AT",)), Group(("BT",)))),
        (
            ["(AT)(BT 但 90秒)", "(AT)({BT 但90 秒})", "AT (BT if 90)", "AT {BT if 90 s}", "(AT {BT if 1.5min})"],
            (Group(("AT",)), Group(("BT",), 90_000)),
        ),
        (["(AT)((BT))"], (Group(("AT",)), Group(("BT",), frees_opposing=True))),
        (["(AT {BT 但 21})", "(AT)(BT 但 21)"], (Group(("AT",), also=(While((B,), (N21,)),)),)),
    ],
)
def test_route_locking(tmp_path, texts, groups):
    assert [route(tmp_path, "route_locking", text).groups for text in texts] == [groups] * len(texts)


@pytest.mark.parametrize(
    ("texts", "approach"),
    [
        (["BT AT ((120秒))", "BT AT((120 秒))", "BT AT 120s", "BT AT 120", "BT AT (120)"], (B, A)),
        (["BT AT 120 seconds", "BT AT 2 min", "BT AT ((2分))", "[BT] AT ((120))"], (B, A)),
        (["((120))", "120"], ()),
        (["{BT 但 21} AT ((120))", "(BT 但 21) AT ((120))"], (While((B,), (N21,)), A)),
        (["BT 但 21 ((120秒))"], (While((B,), (N21,)),)),
    ],
)
def test_approach_locking(tmp_path, texts, approach):
    for found in (route(tmp_path, "approach_locking", text) for text in texts):
        assert (found.approach, found.release_ms, found.stick) == (approach, 120_000, not approach)


def test_a_neighbours_track_is_not_ours_of_the_same_name(tmp_path):
    assert route(tmp_path, "approach_locking", "[21T] ((9))").approach == (Track("[21T]"),)


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("locks", "21 (22", "a ')' is missing"),
        ("locks", "21 22)", "closes nothing"),
        ("locks", "21 但", "a name is missing"),
        ("locks", "21 (21)", "both normal and reverse"),
        ("locks", "1RC", "unknown points or route '1RC'"),
        ("locks", "((21))", "not a form that is known here"),
        ("locks", "-21", "how a spreadsheet shows a number in brackets"),
        ("locks", "21 ?", "has lost a character"),
        ("locks", "{21 但 AT}", "cannot be a condition"),
        *(("locks", text, "looks like this station's points") for text in ("[21]", "[(21)]", "【21】", "[(5/7)]")),
        *(("locks", text, "called and not locked") for text in ("22 {21}", "{(21)}")),
        ("locks", "21R", "unknown points or route '21R'"),
        ("locks", "Jan-03", "looks like a date"),
        ("signal_control", "AT [(21)]", "looks like this station's points"),
        *(("signal_control", text, "kind of bracket") for text in ("<1/3>1DG", "＜21＞BT", "《BT》", "[<21>BT]")),
        ("route_locking", "(AT <21>BT)", "kind of bracket"),
        ("approach_locking", "BT 1:30", "looks like a time of day"),
        ("signal_control", "AT 5?T", "has lost a character"),
        ("signal_control", "AT [5?T]", "has lost a character"),
        ("signal_control", "#REF!", "a spreadsheet's error"),
        ("signal_control", "AT-BT", "looks like two tracks"),
        ("signal_control", "21T22T", "looks like two tracks"),
        ("signal_control", "AT 23", "unknown points or track '23'"),
        ("signal_control", "AT 1RA", "is a route, and a track is needed"),
        ("signal_control", "AT ((1RC))", "unknown route or overlap lever"),
        ("signal_control", "AT ((1RA)) 又は ((1RB))", "Put the choice in { }"),
        ("route_locking", "(21)", "is points, and a track is needed"),
        ("route_locking", "(AT) BT 但 30秒", "is not clear"),
        ("route_locking", "({AT {BT 但 21} 但 30秒})", "has a condition under its time"),
        ("route_locking", "(AT 但 21)", "no track here counts always"),
        ("approach_locking", "((60)) ((90))", "two release times"),
        ("approach_locking", "((0))", "is not a time"),
        ("approach_locking", "((soon))", "is not a time"),
        ("approach_locking", "-90", "how a spreadsheet shows"),
    ],
)
def test_a_cell_that_is_not_understood_is_an_error_with_its_place(tmp_path, column, text, cause):
    station = with_cell(tmp_path, column, text)
    [error] = [each for each in station.findings if each.level == "error"]
    assert (error.place.line, error.place.part.split()[0], barred(station)) == (2, column, ["9L"])
    assert cause in error.message


@pytest.mark.parametrize("text", ["21 22 1RA 又は 1RB", "1RA 但 21 1RB 但 22"])
def test_a_cell_that_reads_two_ways_is_warned_of(tmp_path, text):
    assert [each for each in with_cell(tmp_path, "locks", text).findings if "in { }" in each.message]


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        ("locks", "[(5)]", "looks like points with no row"),
        ("locks", "[1RA]", "this station has one of that name"),
        ("signal_control", "AT [21T]", "this station has one of that name"),
        ("signal_control", "AT *CT", "holds a mark"),
        ("signal_control", "AT 21T/3DG", "several names"),
        ("signal_control", "AT 21_R", "points 21 and their position"),
    ],
)
def test_a_name_that_would_be_new_equipment_by_a_slip_is_warned_of(tmp_path, column, text, words):
    [warning] = with_cell(tmp_path, column, text).findings
    assert (warning.level, warning.place.line, words in warning.message) == ("warning", 2, True)


def test_a_neighbours_name_that_is_also_ours_stands_in_two_brackets(tmp_path):
    station = with_cell(tmp_path, "locks", "[[21]] [[1RA]]")
    assert (station.routes["9L"].locks, station.findings) == ((Input("21"), Input("1RA")), ())


WORDS = re.split(" ", "21 22 ㉑ 1R 1RA 9L 14 14R 61R gate AT 21T 90 30秒 ٣ 但 又は if or 同上 ' - ? \0 \n")


def _any_text(rng, depth=0):
    def term():
        if depth < 3 and rng.random() < 0.35:
            opening, closing = rng.choice([("(", ")"), ("((", "))"), "{}", "[]", "「」", ("(", "")])
            return opening + _any_text(rng, depth + 1) + closing
        return rng.choice(WORDS[:14] if rng.random() < 0.9 else WORDS)

    text = " ".join(term() for _ in range(rng.randint(1, 2)))
    return f"{text} {rng.choice(['但', 'or'])} {term()}" if rng.random() < 0.3 else text


@pytest.mark.parametrize("seed", range(4))
def test_any_text_in_a_cell_gives_logic_or_a_finding(tmp_path, seed):
    rng = random.Random(seed)
    for _ in range(60):
        kind = rng.choice(["home", "home", "shunt", "call-on", "points", "direction-lever", "shunting-area"])
        station = with_cell(tmp_path, rng.choice(COLUMNS), _any_text(rng), kind)
        assert not barred(station) or any(each.level == "error" for each in station.findings)
        assert equations(read(tmp_path, table_csv(station))) == equations(station)
