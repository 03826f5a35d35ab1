"""Separated text as a grid of cells. The encoding and the separator are those that yield a header."""

import csv
import io
from contextlib import suppress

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
_NOTATION = ("秒", "但", "同上", "又は", "或", "警戒")


def text_grid(data: bytes, source: str) -> Grid:
    text = _text(data, source)
    separator = _separator(text)
    if separator is None:
        raise no_header(source)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    grid: Grid = []
    try:
        for row in reader:
            place = Place(source, len(grid) + 1, in_table=True)
            if any("\n" in cell.replace("\r", "\n") and cell.count(separator) > 3 for cell in row):
                raise InputError(place, "a quote opens here, and takes in the rows below. Close it, or take it out.")
            grid.append(checked_row([normalise(cell) for cell in row[: MAX_COLUMNS * 100]], place))
    except csv.Error as error:
        raise InputError(Place(source, reader.line_num), f"is not CSV: {error}. Check the quotes.") from None
    return grid


def checked_row(cells: list[str], place: Place) -> list[str]:
    if (place.line or 0) > MAX_ROWS and any(cells):
        raise InputError(place, f"the table is longer than the limit of {MAX_ROWS:,} rows.")
    if any(cells[MAX_COLUMNS:]):
        raise InputError(place, f"the table is wider than the limit of {MAX_COLUMNS} columns.")
    return cells[:MAX_COLUMNS]


def no_header(source: str) -> InputError:
    names = ", ".join(("kind", "name", "signal", *COLUMNS))
    return InputError(Place(source), f"has no header in its first {HEADER_WITHIN} rows. Name the columns: {names}.")


def _text(data: bytes, source: str) -> str:
    try:
        return decode(data, source)
    except InputError:
        if unicode_encoding(data) != "utf-8" or data.startswith(b"\xef\xbb\xbf"):
            raise
        readings: dict[str, tuple[int, int]] = {}
        for encoding in _CODE_PAGES:
            with suppress(UnicodeDecodeError):
                text = data.decode(encoding).rstrip("\x1a")
                if text not in readings and _separator(text):
                    readings[text] = _sense(text)
        if not readings:
            raise
    best = max(readings.values())
    texts = [text for text, sense in readings.items() if sense == best]
    if len(texts) > 1 and not best[0]:
        raise InputError(Place(source), "is not Unicode, and its words do not tell its code page. Save it as UTF-8.")
    return texts[0]


def _sense(text: str) -> tuple[int, int]:
    """How many words of a table, and how many circled numbers, this reading of the bytes gives."""
    cells = [normalise(cell) for row in _head(text, _separator(text) or ",") for cell in row if not cell.isascii()]
    words = sum(bool(header_of(cell) or kind_of(cell)) and not cell.isascii() for cell in cells)
    return words + sum(map(text.count, _NOTATION)), len(CIRCLED.findall(text))


def _separator(text: str) -> str | None:
    for separator in _SEPARATORS:
        if any(is_header([normalise(cell) for cell in row[:MAX_COLUMNS]]) for row in _head(text, separator)):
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
