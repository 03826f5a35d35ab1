"""What differs between two versions, and which checks that touches."""

import pytest

from scenarios.inspection import compare, inspect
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
