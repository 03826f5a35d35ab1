"""What differs between two versions, and which checks that touches."""

import pytest

from scenarios.inspection import compare, inspect
from tests.scenarios.short_line import BIRCH, SHORT, write_line
from tests.scenarios.slips import changed


def test_spacing_and_comments_make_no_new_version(tmp_path):
    result = compare("loop", changed(tmp_path, "loop", ("21T AT,", "21T    AT,"), ("# A passing", "# The")))
    assert (result.same, result.checks) == (True, [])
    assert result.old.data_checksum == result.new.data_checksum
    assert result.old.logic_checksum == result.new.logic_checksum


def test_a_new_time_alters_one_equation_and_touches_that_route(tmp_path):
    path = changed(tmp_path, "loop", ("((60))", "((75))"))
    result = compare("loop", path)
    assert result.changes == [("route 2L", "approach_locking", "((60))", "((75))")]
    assert [(each.subject, each.new.rpartition("after ")[2]) for each in result.equations] == [("2L.JR", "75s")]
    assert result.old.data_checksum != result.new.data_checksum
    assert result.old.logic_checksum != result.new.logic_checksum
    touched = {(each.code, each.subject) for each in result.checks}
    assert ("B4-2", "route 2L: a cancel always waits") in touched
    assert ("B4-2", "route 4R: a cancel always waits") not in touched
    made = inspect(path, since="loop", jobs=1)
    assert {(each.check, each.subject) for each in made.checks} == touched
    assert made.left_out == result.all_checks - len(touched)


def test_a_lock_that_others_cover_changes_the_data_and_not_the_logic(tmp_path):
    result = compare("loop", changed(tmp_path, "loop", ("21 2L 6LA", "21 6LA")))
    assert result.old.data_checksum != result.new.data_checksum
    assert (result.old.logic_checksum, result.equations) == (result.new.logic_checksum, [])


def test_a_change_of_the_rails_touches_every_check(tmp_path):
    result = compare("loop", changed(tmp_path, "loop", ("AT, 400", "AT, 300")))
    assert result.changes == [("piece c to e", "metres", "400", "300")]
    assert len(result.checks) == result.all_checks


@pytest.mark.parametrize("equation", ["21T.TCR = 21.WLR", "6LB.FR = 6LA.XR", "AT.TR = AT.TER"])
def test_the_touched_checks_hold_all_that_fail(tmp_path, equation):
    path, keys = changed(tmp_path, "loop", equations=[equation]), {"cycle_ms": 1000}
    whole = inspect(path, architecture="1oo1", checks=["B2", "B3", "c"], jobs=1, **keys)
    failed = {(each.check, each.subject) for each in whole.checks if not each.passed}
    assert set() < failed <= {(each.code, each.subject) for each in compare("loop", path, **keys).checks}


@pytest.mark.parametrize(
    ("keys", "change"),
    [
        ("at: h", ("at", "g", "h")),
        ("at: g, warning: 31", ("warning", "30", "31")),
        ("at: g, barriers: false", ("barriers", "true", "false")),
        ("at: g, overstay: 6", ("overstay", "15", "6")),
        ("at: g, speed: 99", ("speed", "100", "99")),
    ],
)
def test_a_changed_crossing_is_noticed_even_where_no_equation_changes(tmp_path, keys, change):
    path = changed(tmp_path, "crossing-loop", ("High-Street: {at: g}", f"High-Street: {{{keys}}}"))
    result = compare("crossing-loop", path, cycle_ms=1000)
    assert result.changes == [("crossing High-Street", *change)]
    assert result.old.data_checksum != result.new.data_checksum
    assert len(result.checks) == result.all_checks


def test_a_crossing_s_equation_touches_its_checks_and_those_of_the_routes_over_it(tmp_path):
    result = compare("crossing-loop", changed(tmp_path, "crossing-loop", equations=["1 = High-Street.XDR"]))
    touched = {(each.code, each.sheet) for each in result.checks}
    assert touched >= {("X-1", "crossing High-Street"), ("B6", "route 4R"), ("B5", "route 6LA")}
    assert ("B4-4", "route 2L") not in touched


def lines(folder, old, new):
    text = SHORT.replace("birch.yaml}", "birch.yaml, Cedar: loop}") + "  - {from: Birch, to: Cedar, metres: 900}\n"
    (folder / "new").mkdir()
    return write_line(folder, text), write_line(folder / "new", text.replace(old, new), BIRCH.replace(old, new))


def test_a_change_in_a_section_touches_that_section_alone(tmp_path):
    old, new = lines(tmp_path, "{at: 1400}", "{at: 1400, overstay: 6}")
    result = compare(old, new, cycle_ms=1000)
    assert result.changes == [("crossing Mill-Lane", "overstay", "15", "6")]
    altered = [(each["place"], each["relay"][-3:], each["new"][-10:]) for each in result.to_json()["equations"]]
    assert altered == [("Alder-Birch/2", "XTR", "after 360s")] * 2
    assert {each.place for each in result.checks} == {"Alder-Birch"}
    made = inspect(new, since=old, checks=["S-5"], architecture="1oo1", cycle_ms=1000)
    assert [each.subject for each in made.checks] == [each.subject for each in result.checks if each.code == "S-5"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("old", "new", "change", "places"),
    [
        ("metres: 900", "metres: 900, towards: Birch", ("section Birch-Cedar", "towards"), {"Birch-Cedar"}),
        ("metres: 900", "metres: 950", ("section Birch-Cedar", "blocks"), {"Birch-Cedar"}),
        ("900}", "900, detection: axle-counter}", ("section Birch-Cedar", "detection"), {"Birch-Cedar"}),
        ("at: 1400", "at: 1450", ("crossing Mill-Lane", "at"), {"Alder-Birch"}),
        (
            "Cedar: loop",
            "Cedar: {file: loop, architecture: 2oo2}",
            ("station Cedar", "architecture"),
            {"Cedar", "Birch-Cedar"},
        ),
        ("{at: g}", "{at: h}", ("crossing High-Street at Birch", "at"), {"Birch", "Alder-Birch", "Birch-Cedar"}),
    ],
)
def test_each_change_of_a_line_is_noticed(tmp_path, old, new, change, places):
    result = compare(*lines(tmp_path, old, new), cycle_ms=1000)
    assert [each[:2] for each in result.changes] == [change]
    assert result.old.data_checksum != result.new.data_checksum
    assert {each.place for each in result.checks} == places
