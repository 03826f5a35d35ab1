"""Separated text as a grid of cells. The encoding and the separator are those that yield a header."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from interlock.errors import InputError, Place
from interlock.readers.tables.header import is_header
from interlock.readers.tables.vocabulary import header_of, kind_of
from interlock.readers.text import CIRCLED, decode, normalise, unicode_encoding
from interlock.station.table import COLUMNS

MAX_ROWS = 20_000
MAX_COLUMNS = 200
HEADER_WITHIN = 100

Grid = list[list[str]]

_SEPARATORS = ",;\t|，；"
_CODE_PAGES = ("cp932", "shift_jis_2004", "cp950", "big5hkscs", "gb18030", "euc_jis_2004", "cp1252")
_END = "\0end"
_SPACE = " \t\r\n"
_OPEN_QUOTE = "a quote opens here, and takes in the rows below. Close it, or take it out."
_NOTATION = ("秒", "但", "同上", "又は", "或", "警戒")


class Form(NamedTuple):
    """What tells one sort of table from anything else."""

    is_header: Callable[[list[str]], bool]
    is_word: Callable[[str], bool]  # of its vocabulary, which tells one code page from another
    columns: tuple[str, ...]
    max_rows: int
    in_brackets: str = ""  # how to type what brackets mean in it
    is_mark: Callable[[str], bool] = lambda _: False  # a word beside a time that changes what the time means


CONTROL_TABLE = Form(
    is_header,
    lambda cell: bool(header_of(cell) or kind_of(cell)),
    ("kind", "name", "signal", *COLUMNS),
    MAX_ROWS,
    "Type reverse points as (21) or ㉑.",
)


def text_grid(data: bytes, source: str, form: Form) -> Grid:
    text = _text(data, source, form)
    separator = _separator(text, form)
    if separator is None:
        raise no_header(source, form)
    # A spreadsheet may save a million empty rows. A quote that is never closed takes in the mark at the end.
    lines = io.StringIO(f"{text.rstrip(separator + _SPACE)}\n{_END}", newline="")
    grid: Grid = []
    width = 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            place = Place(source, len(grid) + 1, in_table=True)
            if row == [_END]:
                break
            if any(_holds_rows(cell, separator, width) for cell in row if "\n" in cell or "\r" in cell):
                raise InputError(place, _OPEN_QUOTE)
            if len(grid) == form.max_rows:
                raise InputError(place, f"the table is longer than the limit of {form.max_rows:,} rows.")
            if "".join(row[MAX_COLUMNS:]).strip():
                raise InputError(place, f"the table is wider than the limit of {MAX_COLUMNS} columns.")
            grid.append([cell and normalise(cell) for cell in row[:MAX_COLUMNS]])
            width = width or (len(row) if form.is_header(grid[-1]) else 0)
    except csv.Error:
        cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters, or {_OPEN_QUOTE}"
        raise InputError(Place(source, len(grid) + 1, in_table=True), cause) from None
    return grid


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """A cell may have several lines, but not a row's worth of separators."""
    return cell.endswith(_END) or cell.count(separator) >= (min(width - 1, 6) if width else 6)


def no_header(source: str, form: Form) -> InputError:
    names = ", ".join(form.columns)
    return InputError(Place(source), f"has no header in its first {HEADER_WITHIN} rows. Name the columns: {names}.")


def _text(data: bytes, source: str, form: Form) -> str:
    try:
        return decode(data, source)
    except InputError:
        if unicode_encoding(data) != "utf-8" or _is_damaged_utf8(data):
            raise
        readings: dict[str, tuple[int, int]] = {}
        for encoding in (*_CODE_PAGES, "utf-16-le", "utf-16-be"):
            with suppress(UnicodeDecodeError):
                text = data.decode(encoding).rstrip("\x1a")
                if text not in readings and _separator(text, form):
                    readings[text] = _sense(text, form)
        if not readings:
            raise
    best = max(readings.values())
    texts = [text for text, sense in readings.items() if sense == best]
    if len(texts) > 1 and not best[0]:
        raise InputError(Place(source), "is not Unicode, and its words do not tell its code page. Save it as UTF-8.")
    return texts[0]


def _is_damaged_utf8(data: bytes) -> bool:
    """Read in a code page, its sound characters would turn into others."""
    text = data[:200_000].decode(errors="replace")
    bad = text.count("\ufffd")
    return text.startswith("\ufeff") or len(re.findall(r"[^\0-\x7f]", text)) - bad > bad


def _sense(text: str, form: Form) -> tuple[int, int]:
    """How many words of a table, and how many circled numbers, this reading of the bytes gives."""
    head = _head(text, _separator(text, form) or ",")
    cells = [normalise(cell) for row in head for cell in row[:MAX_COLUMNS] if not cell.isascii()]
    words = sum(form.is_word(cell) and not cell.isascii() for cell in cells)
    # Japanese tables tell the ends of a crossover apart by kana: 22ｲT, 22ﾛT.
    ends = all(re.search(rf"\d[{kana}]T", text) for kana in ("ｲイ", "ﾛロ"))
    return words + ends + sum(map(text.count, _NOTATION)), len(CIRCLED.findall(text))


def _separator(text: str, form: Form) -> str | None:
    for separator in _SEPARATORS:
        if any(form.is_header([normalise(cell) for cell in row[:MAX_COLUMNS]]) for row in _head(text, separator)):
            return separator
    return None


def _head(text: str, separator: str) -> Grid:
    rows: Grid = []
    with suppress(csv.Error):
        for row in csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=separator, skipinitialspace=True):
            rows.append(row)
            if len(rows) == HEADER_WITHIN:
                break
    return rows
