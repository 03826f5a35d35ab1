"""A look through a workbook's XML, before the library reads it.

The library holds every cell up to the furthest, and each with its own copy of the text that cells share. It ends the
process when memory runs out. And it gives a formula without a value as an empty cell.
"""

import re
import zipfile
from collections.abc import Callable, Mapping
from xml.parsers import expat

from interlock.errors import InputError, Place
from interlock.readers.tables.grid import MAX_COLUMNS
from interlock.station.table import column_letter

MAX_UNPACKED_BYTES = 64 * 2**20
MAX_CELLS = 4_000_000

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,9})")
_COLUMNS = {column_letter(index): index + 1 for index in range(MAX_COLUMNS)}
_TOO_LARGE = f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB."


def surveyed_parts(archive: zipfile.ZipFile, source: str, max_rows: int) -> dict[str, bytes]:
    """The archive's parts by name, if the library can be trusted with them."""
    if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(Place(source), _TOO_LARGE)
    parts = {name: archive.read(name) for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:
        raise InputError(Place(source), "is an archive, but not an XLSX workbook. Save it as XLSX or as CSV.")
    survey = _Survey(Place(source), max_rows)
    for part in (part for name, part in parts.items() if name.lower().endswith("sharedstrings.xml")):
        survey.shared_texts(part)
    for part in (part for part in parts.values() if b"sheetData" in part):
        survey.sheet(part)
    return parts


class _Survey:
    def __init__(self, place: Place, max_rows: int) -> None:
        self._place, self._max_rows = place, max_rows
        self._lengths: list[int] = []  # of the shared texts
        self._letters = self._cells = 0  # of all sheets so far
        self._rows = self._columns = 0  # of this sheet, as far as its cells hold anything
        self._row = self._column = 0
        self._cell: Mapping[str, str] = {}
        self._text: list[str] = []
        self._is_formula = False

    def shared_texts(self, part: bytes) -> None:
        def end(tag: str) -> None:
            if tag.rpartition(":")[2] == "si":
                self._lengths.append(sum(map(len, self._text)))
                self._text.clear()

        self._parse(part, None, end)

    def sheet(self, part: bytes) -> None:
        self._rows = self._columns = self._row = 0
        self._parse(part, self._start, self._end)
        self._cells += self._rows * self._columns

    def _parse(
        self, part: bytes, start: Callable[[str, dict[str, str]], None] | None, end: Callable[[str], None]
    ) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(part, True)
        except (expat.ExpatError, LookupError) as error:
            raise ValueError(error) from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        """A row or a cell that does not say where it is follows the one before."""
        match tag.rpartition(":")[2]:
            case "c":
                self._cell, self._is_formula = attributes, False
                self._column += 1
                if "r" in attributes:
                    self._row, self._column = _position(attributes["r"])
                self._text.clear()
            case "row":
                self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            case "mergeCell":
                top, _, bottom = attributes.get("ref", "").partition(":")
                self._cells += max(min(_position(bottom or top)[0], self._rows) - _position(top)[0], 0)
                self._count()

    def _end(self, tag: str) -> None:
        match tag.rpartition(":")[2]:
            case "f":
                self._is_formula = True
                self._text.clear()
            case "c":
                text, kind = "".join(self._text).strip(), self._cell.get("t")
                if kind == "e":
                    raise self._error("shows an error in place of a value. Make the cell text, and retype it.")
                if self._is_formula and not text and kind != "str":
                    raise self._error(
                        "holds a formula that was never calculated. Open the workbook, and save it again."
                    )
                if kind == "s" and text:
                    if not (text.isdecimal() and int(text) < len(self._lengths)):
                        raise ValueError("a cell's text is missing")
                    self._letters += self._lengths[int(text)]
                if text or kind in ("str", "inlineStr"):
                    self._filled()

    def _filled(self) -> None:
        if self._row > self._max_rows or self._column > MAX_COLUMNS:
            raise self._error(f"is past the limit of {self._max_rows:,} rows and {MAX_COLUMNS} columns. Empty it.")
        if self._letters > MAX_UNPACKED_BYTES:
            raise InputError(self._place, _TOO_LARGE)
        self._rows, self._columns = max(self._rows, self._row), max(self._columns, self._column)
        self._count()

    def _count(self) -> None:
        if self._cells + self._rows * self._columns > MAX_CELLS:
            cause = f"takes the sheets past the limit of {MAX_CELLS:,} cells, counting empty and merged ones"
            raise self._error(f"{cause}. Delete what lies far off, and the sheets that are not needed.")

    def _error(self, cause: str) -> InputError:
        name = self._cell.get("r") or f"{column_letter(self._column - 1)}{self._row}"
        return InputError(self._place, f"cell {name} {cause}")


def _position(reference: str) -> tuple[int, int]:
    """Its row and its column, from 1. Every column past the limit is the first one past it."""
    if not (match := _REFERENCE.fullmatch(reference)):
        raise ValueError("a cell has no address")
    return int(match[2]), _COLUMNS.get(match[1], MAX_COLUMNS + 1)
