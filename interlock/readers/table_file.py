"""A table file, read into rows."""

import csv
import io
import re
from pathlib import Path

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.rows import COLUMNS, ROUTE_KINDS, Cell, Row
from interlock.readers.text import decode, equipment_name, normalise, read_bytes

_HEADERS = ("kind", "name", "signal", *COLUMNS)


def read_table(path: Path) -> list[Row]:
    source = str(path)
    grid, top = _grid(decode(read_bytes(path), source), source)
    headers = [_header(cell) for cell in grid[top]]
    for header in filter(None, headers):
        place = Place(source, top + 1, in_table=True)
        if header not in _HEADERS:
            raise InputError(place, unknown("column", header, _HEADERS))
        if headers.count(header) > 1:
            raise InputError(place, f"the column {quoted(header)} is given twice. Keep one.")
    return [
        _row(headers, cells, Place(source, number, in_table=True))
        for number, cells in enumerate(grid[top + 1 :], top + 2)
        if any(cells)
    ]


def _header(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.lower())


def _grid(text: str, source: str) -> tuple[list[list[str]], int]:
    """The cells, split by whichever separator yields a header, and the index of that header's row."""
    for separator in ",;\t|":
        try:
            rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
            grid = [[normalise(cell) for cell in row] for row in rows]
        except csv.Error:
            continue
        for index, row in enumerate(grid):
            if len({_header(cell) for cell in row} & set(_HEADERS)) >= 2:
                return grid, index
    raise InputError(Place(source), f"has no header row. Add one that names the columns: {', '.join(_HEADERS)}.")


def _row(headers: list[str], cells: list[str], place: Place) -> Row:
    for index, cell in enumerate(cells):
        if cell and not (index < len(headers) and headers[index]):
            raise InputError(place.at(str(index + 1)), f"{quoted(cell)} stands under no header. Check the separators.")
    text = dict.fromkeys(_HEADERS, "") | dict(zip(headers, cells, strict=False))
    kind = text["kind"].lower() or "home"
    if kind not in (*ROUTE_KINDS, "points"):
        raise InputError(place.at("kind"), unknown("kind", kind, (*ROUTE_KINDS, "points")))
    name = equipment_name(text["name"], place.at("name"))
    lever = re.match(r"\d+[LR]", name)
    signal = equipment_name(text["signal"] or (lever[0] if lever else name), place.at("signal"))
    return Row(kind, name, signal, {column: Cell(text[column], place.at(column)) for column in COLUMNS}, place)
