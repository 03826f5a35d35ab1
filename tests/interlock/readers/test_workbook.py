import datetime
import re

import openpyxl
import pytest
from openpyxl.styles import Font

from interlock import InputError
from scenarios import load_station
from tests.interlock.readers.files import JAPANESE, JUNCTION, barred, findings, read, understood


def book(text, top=1, left=1):
    """As a spreadsheet holds it: what looks like a number is one."""
    made = openpyxl.Workbook()
    for row, line in enumerate(text.splitlines(), top):
        for column, cell in enumerate(line.split(","), left):
            made.active.cell(row, column, int(cell) if cell.isascii() and cell.isdigit() else cell or None)
    return made


def saved(folder, made):
    made.save(folder / "table.xlsx")
    return load_station(folder / "table.xlsx")


@pytest.mark.parametrize("text", [JUNCTION, JAPANESE], ids=["en", "ja"])
def test_a_workbook_reads_as_its_csv_does(tmp_path, text):
    made = book(text, top=4, left=2)
    made.active["B1"], made.active["E2"] = "連動表", datetime.date(2024, 4, 1)
    made.active["Z900"].font = Font(bold=True)
    made.create_sheet("cover", 0)["A1"] = "Upper station"
    made.copy_worksheet(made.worksheets[1]).sheet_state = "hidden"
    station = saved(tmp_path, made)
    assert (understood(station), station.findings) == (understood(read(tmp_path, text)), ())


def test_merged_cells_count_for_each_of_their_rows(tmp_path):
    made = book(JAPANESE.replace("\n", "\n\n", 1))
    header = ["A1:B2", "C1:C2", "D1:E2", "F1:F2", "G1:G2", "H1:H2", "I1:J2"]
    for cells in (*header, "A3:A4", "D3:D4", "I3:I4", "J3:J4", "A5:A6", "E5:E6", "G5:G6", "H5:H6", "J5:J6"):
        made.active.merge_cells(cells)
    station = saved(tmp_path, made)
    assert (understood(station), station.findings) == (understood(read(tmp_path, JAPANESE)), ())


def test_a_merged_destination_and_a_route_on_two_lines(tmp_path):
    made = book("番号,,信号制御,接近鎖錠\n1R,A,1T,((9))\n2R,,2T,((9))\n,,AT,")
    for cells in ("B2:B4", "A3:A4", "D3:D4"):
        made.active.merge_cells(cells)
    station = saved(tmp_path, made)
    assert {name: each.signal_control for name, each in station.routes.items()} == {"1RA": ("1T",), "2RA": ("2T", "AT")}
    assert station.findings == ()


@pytest.mark.parametrize(
    ("cell", "value", "cause"), [("D3", -51, "a number in brackets"), ("E3", datetime.date(2024, 1, 2), "a date")]
)
def test_what_the_spreadsheet_changed_is_an_error_in_its_cell(tmp_path, cell, value, cause):
    made = book(JUNCTION)
    made.active[cell] = value
    station = saved(tmp_path, made)
    assert barred(station) == ["1RB"]
    assert re.match(rf"error: row 3, column \w+ \({cell[0]}\): .*{cause}", findings(station)[0])


@pytest.mark.parametrize(
    ("style", "value", "cause"),
    [
        ("font", Font(strike=True), "struck out"),
        *(("number_format", each, "number format") for each in ('"("0")"', r"\(0\)")),
    ],
)
def test_formatting_that_changes_the_meaning_is_warned_of(tmp_path, style, value, cause):
    made = book(JUNCTION)
    setattr(made.active["D3"], style, value)
    [warning] = findings(saved(tmp_path, made))
    assert cause in warning


def test_the_usual_format_for_negative_numbers_is_no_finding(tmp_path):
    made = book(JUNCTION)
    made.active["B9"].number_format = r"0_);[Red]\(0\)"
    made.active["B10"].number_format = r"_(* #,##0.0_);_(* \(#,##0.0\)"
    assert saved(tmp_path, made).findings == ()


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("D3", "=D2", "cell D3 holds a formula that was never calculated"),
        ("D3", "#REF!", "cell D3 shows an error"),
        ("XFD1048576", "x", "cell XFD1048576 is past the limit"),
        ("D1", "lcoks", "unknown column 'lcoks'"),
    ],
)
def test_a_workbook_that_cannot_be_used_is_refused(tmp_path, cell, value, message):
    made = book(JUNCTION)
    made.active[cell] = value
    with pytest.raises(InputError, match=message):
        saved(tmp_path, made)


def test_two_tables_are_not_chosen_between(tmp_path):
    made = book(JUNCTION)
    made.copy_worksheet(made.active).title = "old"
    with pytest.raises(InputError, match="'Sheet' and 'old'"):
        saved(tmp_path, made)


def test_a_damaged_workbook_is_refused_or_reads_the_same(tmp_path):
    whole = understood(saved(tmp_path, book(JUNCTION)))
    data = (tmp_path / "table.xlsx").read_bytes()
    for at in range(4, len(data), 61):
        for damaged in (data[:at], data[:at] + b"\xff" + data[at + 1 :]):
            try:
                station = read(tmp_path, damaged, "damaged.xlsx")
            except InputError:
                continue
            assert understood(station) == whole
