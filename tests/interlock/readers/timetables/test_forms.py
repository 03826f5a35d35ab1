"""The same trains, as people and spreadsheets write them."""

import re
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from interlock import InputError
from interlock.readers.lines.timetable_file import read_timetable
from tests.interlock.readers.timetables.files import calls, line, read, refusal, trains, warnings

PLAIN = ["Alder 07:00:00-07:05:00", "Birch 07:15:00-"]


def workbook(folder, merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("7:05", "07:15:30", ("07:05:00", "07:15:30")),
        ("23:50", "25:10", ("23:50:00", "25:10:00")),
        ("23:58", "0:08", ("23:58:00", "24:08:00")),
        ("24:05", "0:20", ("24:05:00", "24:20:00")),
        ("0705", "071530", ("07:05:00", "07:15:30")),
        ("5", "105", ("00:05:00", "01:05:00")),
        ("7.05", "7.2", ("07:05:00", "07:20:00")),
        ("0.25", "0.295138888888889", ("06:00:00", "07:05:00")),
        ("0.999305556", "1.048611111", ("23:59:00", "25:10:00")),
        ("11:55 am", "12:10 PM", ("11:55:00", "12:10:00")),
        ("11:55 PM", "12:10 a.m.", ("23:55:00", "24:10:00")),
        ("７：０５", "7時15分30秒", ("07:05:00", "07:15:30")),
        ("7h05", "07:15½", ("07:05:00", "07:15:30")),
        ("2026-05-01 23:50", "2026-05-02T09:10:00", ("23:50:00", "33:10:00")),
        ("23:50", "1900-01-01 09:10:00", ("23:50:00", "33:10:00")),
        ("1900-01-01 07:05:00", "1900-01-01 07:15:00", ("07:05:00", "07:15:00")),
        ("23:05", "1904-01-02 00:30:00", ("23:05:00", "24:30:00")),
        ("1904-01-02 00:30:00", "1904-01-02 00:40:00", ("24:30:00", "24:40:00")),
        ("46143.25", "46143.5", ("06:00:00", "12:00:00")),
    ],
)
def test_times(tmp_path, first, second, expected):
    [train] = read(tmp_path, f"T,local,Alder,,{first}\n,,Birch,{second}").services
    assert calls(train) == [f"Alder -{expected[0]}", f"Birch {expected[1]}-"]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        *((each, "is not a time") for each in ("7:65", "soon", "13:05 pm", "-7:05", "2026-13-01 07:05", "٧:٠٥")),
        *((each, "could mean more than one time") for each in ("0.25", "7", "7.5")),
        ("48:00", "past the limit"),
    ],
)
def test_a_cell_that_is_no_clear_time_is_refused(tmp_path, cell, cause):
    message = refusal(tmp_path, f"T,local,Alder,,0:01\n,,Birch,{cell}")
    assert message.startswith("row 3, column arrive")
    assert cause in message


@pytest.mark.parametrize(
    ("header", "rows", "encoding"),
    [
        ("Train No.;Type;Location;Arr.;Dep.\n", "T;Local;alder;7:00;7:05\n〃;〃;BIRCH;7:15;--", "utf-8-sig"),
        ("Down trains\n\ndep\tarr\tstation\ttrain\tclass\n", "7:05\t7:00\tAlder\tT\tlocal\n\t7:15\tBirch", "utf-16"),
        ("列車番号,種別,駅名,着,発\n", "T,普通,Alder,7:00,7:05\n,,Birch,7:15,", "cp932"),
        ("車次,車種,站名,到達時間,開車時間\n", "T,區間車,Alder,7:00,7:05\n,,Birch,7:15,", "cp950"),
        ("车次,等级,车站,到达,出发\n", "T,慢车,Alder,7:00,7:05\n,,Birch,7:15,", "gb18030"),
        ("train,class,station,到着 Arrival,Departure (hh:mm)\n", "T,local\n,,Alder,7:00,7:05\n,,Birch,7:15", "utf-8"),
    ],
)
def test_headers_separators_and_encodings(tmp_path, header, rows, encoding):
    [train] = read(tmp_path, rows, header=header, encoding=encoding).services
    assert (train.name, train.kind.name, calls(train)) == ("T", "local", PLAIN)


def test_a_class_carries_down_to_the_next_train_and_rows_may_be_sorted_by_time(tmp_path):
    found = trains(tmp_path, "IC 1,express,Alder,7:00,7:05\n2,,Cedar,,7:06\nIC 1,,Birch,7:15\n2,,Birch,7:16")
    assert calls(found["IC1"]) == PLAIN
    assert (found["2"].kind.name, found["2"].heading) == ("express", "left")


def test_notes_and_unknown_columns_are_reported_and_not_used(tmp_path):
    rows = "# a comment\nT,local,Alder,7:00,7:05,Jones\n,,Birch,7:15\nAll trains carry bicycles"
    assert warnings(read(tmp_path, rows, header="train,class,station,arrive,depart,driver\n")) == [
        "row 1: the column 'driver' is not known, so it is not used.",
        "row 5: 'All trains carry bicycles' is taken for a note, and is not used.",
    ]


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("train,class,station,arive,depart\n", "row 1: unknown column 'arive'. Did you mean 'arrive'?"),
        ("train,class,station,dep,depart\n", "row 1: the column 'depart' is given twice"),
        ("train,class,station,arrive\n", "row 2, column E: '7:05' stands under no header"),
        ("S,local,Alder,6:00,6:05\ntrain,class,station,arrive,depart\n", "row 1: this row stands above the header"),
    ],
)
def test_a_header_that_would_lose_times_is_refused(tmp_path, header, cause):
    assert refusal(tmp_path, "T,local,Alder,7:00,7:05\n,,Birch,7:15", header=header).startswith(cause)


def test_a_workbook_with_merged_names_and_every_type_of_time_cell(tmp_path):
    rows = [
        ["train", "class", "station", "arrive", "depart"],
        [101, "local", "Alder", time(23, 30), 23.5 / 24 + 1 / 1440],
        [None, None, "Birch", timedelta(hours=23, minutes=45), 2346],
        [None, None, "Cedar", timedelta(hours=24), timedelta(hours=25, minutes=10)],
        [None, None, "Damson", datetime(1900, 1, 1, 9, 30)],
    ]
    [train] = read_timetable(workbook(tmp_path, ["A2:A5", "B2:B5"], Sheet=rows), line()).services
    assert train.name == "101"
    assert calls(train) == [
        "Alder 23:30:00-23:31:00",
        "Birch 23:45:00-23:46:00",
        "Cedar 24:00:00-25:10:00",
        "Damson 33:30:00-",
    ]


def formatted(folder, code, trains, epoch=CALENDAR_WINDOWS_1900):
    """Each train leaves Alder at its time, and is at Birch by 25:00."""
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["train", "class", "station", "arrive", "depart"])
    for name, value in trains.items():
        book.active.append([name, "local", "Alder", None, value])
        book.active.cell(book.active.max_row, 5).number_format = code
        book.active.append([name, "local", "Birch", "25:00"])
    book.save(folder / "book.xlsx")
    return read_timetable(folder / "book.xlsx", line())


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904], ids=["1900", "1904"])
@pytest.mark.parametrize("code", ["h:mm", "[h]:mm:ss", 'h"時"mm"分発"', "[$-F400]h:mm:ss AM/PM", "yyyy-mm-dd h:mm"])
def test_a_time_after_midnight_in_either_date_system(tmp_path, code, epoch):
    timetable = formatted(tmp_path, code, {"L1": 23.5 / 24, "L2": 24.5 / 24}, epoch)
    assert {each.name: calls(each)[0] for each in timetable.services} == {
        "L1": "Alder -23:30:00",
        "L2": "Alder -24:30:00",
    }


def test_a_time_that_was_copied_from_a_workbook_of_1904(tmp_path):
    [train] = formatted(tmp_path, "h:mm", {"L2": datetime(1904, 1, 2, 0, 30)}).services
    assert calls(train)[0] == "Alder -24:30:00"


@pytest.mark.parametrize(("value", "code"), [(48.5 / 24, "h:mm"), (7.05, "h:mm")])
def test_a_time_that_hides_more_days_is_refused(tmp_path, value, code):
    with pytest.raises(InputError, match="row 2, column depart"):
        formatted(tmp_path, code, {"L1": value})


def test_a_time_that_shows_as_another_is_warned_of(tmp_path):
    [warning] = warnings(formatted(tmp_path, "mm:ss", {"L1": time(0, 7, 5)}))
    assert warning.startswith("row 2: the cell holds '00:07:05', but its number format")


@pytest.mark.parametrize(("code", "stops"), [("h:mm", True), (r"\(h:mm\)", False), ('h:mm"レ"', False)])
def test_a_pass_that_is_marked_by_a_number_format(tmp_path, code, stops):
    rows = [["Train", "T"], ["class", "local"], ["Alder", "7:00"], ["Birch", time(7, 10)], ["Cedar", "7:20"]]
    book = openpyxl.load_workbook(path := workbook(tmp_path, Sheet=rows))
    book.active["B4"].number_format = code
    book.save(path)
    assert read_timetable(path, line()).services[0].calls[1].stops is stops


def test_days_that_are_merged_across_trains_count_for_each(tmp_path):
    rows = [["Train", "A", "B", "C"], ["class", "local"], ["days", "Sun"]]
    rows += [["Alder", "7:00", "8:00", "9:00"], ["Birch", "7:10", "8:10", "9:10"]]
    path = workbook(tmp_path, ["B2:D2", "B3:C3"], Sheet=rows)
    assert [each.name for each in read_timetable(path, line(), day="Mon").services] == ["C"]


@pytest.mark.parametrize("column", ["speed (mph)", "Length [ft]"])
def test_a_unit_that_is_not_metric_is_refused(tmp_path, column):
    header = f"train,class,station,arrive,depart,{column}\n"
    assert "has a unit that is not read" in refusal(tmp_path, "T,local,Alder,,7:05,60\n,,Birch,7:15", header=header)


def test_every_sheet_is_read_and_one_named_for_days_runs_on_those(tmp_path):
    def sheet(name, last="Birch"):
        return [
            ["train", "class", "station", "arr", "dep"],
            [name, "local", "Alder", "", "7:05"],
            ["", "", last, "7:15"],
        ]

    path = workbook(tmp_path, Down=sheet("A"), Weekdays=sheet("B"), Sunday=sheet("C", "Elm"), Cover=[["Timetable"]])
    with pytest.raises(InputError, match="sheet Sunday, row 3, column station: unknown station 'Elm'"):
        read_timetable(path, line(), day="Mon")
    path = workbook(tmp_path, Down=sheet("A"), Weekdays=sheet("B"), Sunday=sheet("C"))
    assert [each.name for each in read_timetable(path, line(), day="Sun").services] == ["A", "C"]


PRINTED = """
    Train,km,,E1,L2,L3
    Class,,,express,local,local
    Next,,,,L3,
    Alder,0,dep,7:00,...,
    Birch,7.1,arr,レ,7:19,
    ,,dep,レ,,7:25
    ,,track,,BT,
    Cedar,15.5,,レ,7:12,7:33
    Damson,22.6,arr,7:16,7:04,7:47
    Damson,,dep,7:17,7:05,

    Station,,,U4
    class,,,freight
    Cedar 発,,,23:55
    Birch,,,0:10
    """


def test_the_printed_layout(tmp_path):
    found = trains(tmp_path, PRINTED, header="")
    assert [call.stops for call in found["E1"].calls] == [False, False, False, True]
    # It is read upwards, and at Cedar's one time it has stood for the 20 s of its class.
    assert calls(found["L2"]) == ["Damson 07:04:00-07:05:00", "Cedar 07:11:40-07:12:00", "Birch 07:19:00-"]
    assert (found["L3"].origin, found["L3"].calls[0].tracks[0]) == ("train", "BT")
    assert (found["U4"].kind.name, calls(found["U4"])) == ("freight", ["Cedar -23:55:00", "Birch 24:10:00-"])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("7:33", "7:23", "row 8, column F: train L3 goes back in time"),
        ("Cedar,15", "Cedra,15", "row 8: unknown station 'Cedra'"),
        ("L2,L3\n", "L2,\n", "row 2, column F: 'local' stands under no train"),
        ("Damson,,dep", "Damson,,arr", "row 10: Damson has two rows alike"),
        ("U4", "E1", "row 12, column D: train E1 is given twice"),
    ],
)
def test_the_printed_layout_is_refused_by_row_and_column(tmp_path, old, new, cause):
    assert refusal(tmp_path, PRINTED.replace(old, new), header="").startswith(cause)


@pytest.mark.long
def test_three_thousand_trains_are_read_and_one_more_is_refused(tmp_path):
    def rows(count):
        return "\n".join(f"T{n},local,Alder,,7:00\n,,Birch,7:10,7:11\n,,Damson,7:40" for n in range(count))

    assert len(read(tmp_path, rows(3000), days=2).services) == 6000
    with pytest.raises(InputError, match="3,001 trains in a day, and the limit is 3,000"):
        read(tmp_path, rows(3001))


def test_the_manuals_examples_are_read_without_a_warning(tmp_path):
    manual = (Path(__file__).parents[4] / "docs" / "timetables.md").read_text(encoding="utf-8")
    examples = [
        read(tmp_path, each, header="", day="Mon") for each in re.findall(r"```csv\n(.*?)```", manual, re.DOTALL)
    ]
    assert [(len(each.services), warnings(each)) for each in examples] == [(3, []), (1, []), (2, [])]
