import datetime
import re
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.cell_range import CellRange

from interlock import InputError
from scenarios import load_station
from tests.interlock.readers.files import HEADER, JAPANESE, JUNCTION, barred, findings, read, understood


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


SMALL = f"{HEADER}home,1RA,1R,21,21T AT,(21T),XT ((90))\nhome,2L,2L,21,21T XT,(21T),((60))\npoints,21,,,21T,,"


def formatted(folder, value, code, cell="D3"):
    made = book(SMALL)
    made.active[cell], made.active[cell].number_format = value, code
    return saved(folder, made)


@pytest.mark.parametrize(
    ("value", "code", "shows"),
    [
        (21, '"（"0"）"', "(21)"),
        (21, r"[$-411][Red]\(0\)", "(21)"),
        (21, "(#)", "(21)"),
        (21, r"\(General\)", "(21)"),
        (21, r"\[0\]", "[21]"),
        (21, '"○"0', "(21)"),
        (21, r"[>20]\(0\);0", "(21)"),
        (21, r"[>30]\(0\);0", "21"),
        (21, r"[<10]0;[<20]0;\(0\)", "(21)"),
        (21, '";"0', ";21"),
        (21, "000", "021"),
        (21, "@", "21"),
        (21, "#,##0.00", "21"),
        (2.1, "0.00", "2.10"),
        (2122, r'00" ("00\)', "21 (22)"),
        (-21, r"0_);[Red]\(0\)", "(21)"),
        (-21, r'_ * #,##0_ ;_ * \(#,##0\)_ ;_ * "-"_ ;_ @_ ', "(21)"),
        (0, "0;-0;;@", ""),
        ("21", r"\(@\)", "(21)"),
        ("21", r"0;0;0;\(@\)", "(21)"),
    ],
)
def test_a_cell_is_read_as_its_number_format_shows_it(tmp_path, value, code, shows):
    assert formatted(tmp_path, value, code).rows[1].cell("locks").text == shows


def test_brackets_from_a_number_format_make_points_reverse(tmp_path):
    station = formatted(tmp_path, 21, '"（"0"）"')
    assert (station.routes["2L"].points, station.findings) == ({"21": "reverse"}, ())


@pytest.mark.parametrize(
    ("value", "code"),
    [(21, ";;;"), ("21", ";;;"), (21, "0%"), (21, "0.00E+00"), (21, "0,"), (1 / 3, "# ?/?"), (-21, "#,##0_);(#,##0)")],
)
def test_a_format_that_hides_or_changes_a_value_is_an_error_in_its_cell(tmp_path, value, code):
    station = formatted(tmp_path, value, code)
    assert barred(station) == ["2L"]
    assert findings(station)[0].startswith("error: row 3, column locks (D)")


def test_a_release_time_that_became_a_time_of_day_is_no_track(tmp_path):
    assert barred(formatted(tmp_path, datetime.time(1, 30), "h:mm", "G3")) == ["2L"]


@pytest.mark.parametrize("where", ["row", "column", "condition"])
def test_brackets_that_may_or_may_not_show_are_an_error(tmp_path, where):
    made, code = book(SMALL.replace("1R,21,", "1R,,")), r"\(0\)"
    if where == "condition":
        style = DifferentialStyle(numFmt=NumberFormat(200, code))
        made.active.conditional_formatting.add("D1:D1048576", Rule("expression", formula=["$B1>0"], dxf=style))
    else:
        (made.active.row_dimensions[3] if where == "row" else made.active.column_dimensions["D"]).number_format = code
    station = saved(tmp_path, made)
    assert barred(station) == ["2L"]
    assert "'21' may show otherwise" in "".join(findings(station))


def test_a_value_hidden_under_a_merge_is_not_read(tmp_path):
    made = book(SMALL)
    made.active["D3"], made.active["H3"] = "(21)", "ZT"
    # Unlike `merge_cells`, this leaves the covered cells' values in the file, as LibreOffice can.
    made.active.merged_cells.ranges |= {CellRange("D2:D3"), CellRange("G3:H3")}
    station = saved(tmp_path, made)
    assert (station.routes["2L"].points, station.routes["2L"].approach, station.findings) == ({"21": "normal"}, (), ())


def test_a_value_hidden_under_an_empty_merge_is_not_read(tmp_path):
    made = book(SMALL.replace("1R,21,", "1R,,"))
    made.active.merged_cells.add("D2:D3")
    assert saved(tmp_path, made).routes["2L"].locks == ()


def test_a_merged_header_over_normal_and_reverse_and_a_cell_merged_across_both(tmp_path):
    rows = "home,1R,,21,AT,((9))\nhome,2R,21,,BT,((9))\npoints,21,,,21T"
    made = book(f"kind,name,locks,,signal_control,approach_locking\n,,N,R\n{rows}")
    for cells in ("A1:A2", "B1:B2", "C1:D1", "E1:E2", "F1:F2", "C4:D4"):
        made.active.merge_cells(cells)
    station = saved(tmp_path, made)
    assert (station.routes["1R"].points, barred(station)) == ({"21": "reverse"}, ["2R"])


def test_what_is_hidden_struck_out_or_on_another_sheet_is_named(tmp_path):
    made = book(SMALL)
    made.copy_worksheet(made.active).sheet_state = "hidden"
    made.worksheets[1]["D2"] = "(21)"
    made.create_sheet("page 2").append(["home", "3L", "3L", 21])
    made.active.row_dimensions[3].hidden = made.active.column_dimensions["F"].hidden = True
    made.active["E2"] = CellRichText("21T ", TextBlock(InlineFont(strike=True), "AT"))
    struck = Rule("expression", formula=["TRUE"], dxf=DifferentialStyle(font=Font(strike=True)))
    made.active.conditional_formatting.add("B3", struck)
    said = "\n".join(map(str, findings(saved(tmp_path, made))))
    for words in ("'page 2' has no header", "'Sheet Copy' is hidden", "hidden in row 3", "hidden in column F"):
        assert words in said
    assert re.findall(r"row \d, column \w(?=: text that is struck out)", said) == ["row 2, column E", "row 3, column B"]


@pytest.mark.parametrize("cell", ['<c r="D3" t="str"><f>D2</f></c>', '<c r="D3"><f>D2</f><v>0</v></c>'])
def test_other_ways_to_store_a_formula_that_was_never_calculated(tmp_path, cell):
    book(SMALL).save(tmp_path / "plain.xlsx")
    with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain, zipfile.ZipFile(tmp_path / "table.xlsx", "w") as changed:
        for name in plain.namelist():
            changed.writestr(name, re.sub('<c r="D3".*?</c>', cell, plain.read(name).decode()))
    with pytest.raises(InputError, match="cell D3 holds a formula that was never calculated"):
        load_station(tmp_path / "table.xlsx")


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
