"""The one guard of every CSV file."""

import pytest

from interlock.spreadsheet import as_text, no_formula


@pytest.mark.parametrize("cell", ["=1+1", "+A", "-A", "@A", " =A", "\n=A", "\tA", "\rA", "＝A", "'A"])
def test_a_formula_gets_an_apostrophe(cell):
    assert no_formula(cell) == as_text(cell) == f"'{cell}"


@pytest.mark.parametrize("cell", ["(21)", "061", "1E3", "1.10", "1-2", "5%", "MAR1", "1 PM", "true", "#N/A", "1" * 12])
def test_what_a_spreadsheet_would_alter_gets_one_only_as_text(cell):
    assert (no_formula(cell), as_text(cell)) == (cell, f"'{cell}")


@pytest.mark.parametrize("cell", ["", "0", "21", "21T", "21.WLR", "1RA.HR", "上1R", "<b>=1+1", "set route 1RA"])
def test_other_text_is_left_alone(cell):
    assert no_formula(cell) == as_text(cell) == cell
