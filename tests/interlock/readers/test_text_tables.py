"""A table saved another way gives the same station, or a message that names the place and the cause."""

import re

import pytest

from interlock import InputError, summarise
from tests.interlock.readers.files import (
    CHINESE,
    HEADER,
    JAPANESE,
    JUNCTION,
    barred,
    findings,
    read,
    swapped,
    understood,
)

FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F) if chr(code) != ","} | {0x20: 0x3000}


@pytest.mark.parametrize("text", [JAPANESE, CHINESE], ids=["ja", "zh"])
def test_a_japanese_or_chinese_table_is_read(tmp_path, text):
    summary = summarise(read(tmp_path, text))
    keys = ("kind", "signal", "normal", "reverse", "signal_control", "route_locking", "approach", "release_s")
    assert {name: [route[key] for key in keys] for name, route in summary["routes"].items()} == {
        "7RA": ["home", "7R", [], ["11"], ["11T", "HT"], [["11T"]], ["K2T", "K1T"], 90],
        "7RB": ["home", "7R", ["11"], [], ["11T", "FT"], [["11T"], ["FT"]], ["K2T", "K1T"], 90],
        "8L": ["starting", "8L", [], ["11"], ["11T", "K1T"], [["11T"]], ["HT"], 60],
        "9L": ["starting", "9L", ["11"], [], ["11T", "K1T"], [["11T"]], [], 60],
    }
    assert (summary["points"], summary["findings"]) == (["11"], [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "legacy"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(("text", "legacy"), [(JAPANESE, "cp932"), (CHINESE, "big5")], ids=["ja", "zh"])
def test_encodings_and_separators(tmp_path, text, legacy, separator, encoding):
    saved = text.replace(",", separator).replace("\n", "\r\n")
    station = read(tmp_path, saved, encoding=legacy if encoding == "legacy" else encoding)
    assert understood(station) == understood(read(tmp_path, text))
    assert station.findings == ()


def _repeated_header(text):
    lines = text.splitlines(keepends=True)
    return "".join([*lines[:2], lines[0], *lines[2:]])


def _empty_column(index):
    return lambda text: "".join(
        ",".join([*cells[:index], "", *cells[index:]]) + "\n"
        for cells in (each.split(",") for each in text.split("\n"))
    )


SAVED = {
    "titles": lambda text: f"Interlocking table\nStation:,Upper (No. 2),,2024-04-01\n\n{text}",
    "sep": lambda text: f"sep=;\n{text.replace(',', ';')}",
    "empty rows": lambda text: text.replace("\n", "\n,,,\n\n"),
    "many empty rows at the end": lambda text: text + ",,,,,,\n" * 100_000,
    "old mac": lambda text: text.replace("\n", "\r"),
    "quoted": lambda text: "\n".join('"' + line.replace(",", '","') + '"' for line in text.splitlines()),
    "padded": lambda text: text.replace(",", " , "),
    "full width": lambda text: text.translate(FULL_WIDTH),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "repeated header": _repeated_header,
    "fenced": lambda text: f"```\n{text}```\n",
    "dashes for nothing": lambda text: text.replace(",,\n", ",-,none\n"),
    **{f"empty column {index}": _empty_column(index) for index in range(11)},
}


@pytest.mark.parametrize("change", SAVED)
@pytest.mark.parametrize("text", [JUNCTION, JAPANESE, CHINESE], ids=["en", "ja", "zh"])
def test_a_table_saved_another_way_reads_the_same(tmp_path, text, change):
    station = read(tmp_path, SAVED[change](text))
    assert station.findings == ()
    assert understood(station) == understood(read(tmp_path, text))


def test_kinds_may_stand_in_the_second_column_under_their_header(tmp_path):
    header, rows = CHINESE.split("\n", 1)
    moved = swapped(header, ",", ",,") + "\n" + "".join(f",{row}\n" for row in rows.splitlines())
    assert understood(read(tmp_path, moved)) == understood(read(tmp_path, CHINESE))


def test_a_cell_may_have_several_lines(tmp_path):
    station = read(tmp_path, swapped(JUNCTION, "51T 52T 54T CT", '"51T,52T,\n54T,CT,"'))
    assert understood(station) == understood(read(tmp_path, JUNCTION))


def test_kana_in_track_names_tell_shift_jis_under_an_english_header(tmp_path):
    station = read(tmp_path, "name,signal_control,approach_locking\n1R,5ｲT 5ﾛT,((9))\n", encoding="cp932")
    assert station.tracks == ("5イT", "5ロT")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "has no header"),
        (HEADER, "has 0 routes"),
        (swapped(JUNCTION, "locks", "lcoks"), "row 1: unknown column 'lcoks'. Did you mean 'locks'?"),
        (swapped(JUNCTION, "route_locking", "locks"), "row 1: the column 'locks' is given twice"),
        (swapped(JUNCTION, "1RB,1R,", '1RB,1R,"'), "row 3: a quote opens here"),
        (swapped(JUNCTION, ",54T,,", ',"54T'), "row 12: a quote opens here"),
        ('name,signal_control,locks\n1R,AT,"\n2R,BT,"\n', "row 2: a quote opens here"),
        (swapped(JUNCTION, "AT", "上りT").encode() + b"\xe9", "line 13: byte 0xE9 is not UTF-8"),
        (swapped(JUNCTION, "AT", "上AT").encode("cp932"), "do not tell its code page. Save it as UTF-8"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "is an old or a password-protected workbook"),
        (HEADER + "home,,,,AT,,\n", "row 2, column name: this row has no name"),
    ],
    ids=lambda each: each[:40] if isinstance(each, str) and "\n" not in each else "",
)
def test_a_file_that_cannot_be_used_is_refused(tmp_path, data, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(tmp_path, data)


@pytest.mark.parametrize(
    "make",
    [
        lambda: HEADER + "\n" * 8_000_000 + "home,1R,,,AT,,\n",
        lambda: HEADER + "," * 300 + "x\n",
        lambda: HEADER + "home,1R,,," + "あ" * 2_000_000,
        lambda: HEADER + "".join(f"home,{number}R,,,{number}T,,((9))\n" for number in range(2001)),
    ],
    ids=["rows", "columns", "cell", "routes"],
)
def test_input_past_a_limit_is_refused(tmp_path, make):
    text = make()
    with pytest.raises(InputError, match="limit"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "cell", ["あ" * 100_000, "(" * 13 + "51" + ")" * 13, "51" + " or 52" * 51], ids=["length", "nesting", "choices"]
)
def test_a_cell_past_a_limit_bars_its_route(tmp_path, cell):
    station = read(tmp_path, swapped(JUNCTION, "51 52 53", cell))
    assert barred(station) == ["1RB"]
    assert "limit" in findings(station)[0]


def test_dittos_cannot_grow_a_cell_without_end(tmp_path):
    rows = "".join(f"{number}R,同上 同上,((9))\n" for number in range(2, 80))
    assert "79R" in barred(read(tmp_path, f"name,signal_control,approach_locking\n1R,AT,((9))\n{rows}"))
