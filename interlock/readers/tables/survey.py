"""A look through a workbook's XML, before the library reads it.

The library holds every cell up to the furthest, and each with its own copy of the text that cells share. It ends the
process when memory runs out. It gives a formula without a value as an empty cell, and it knows nothing of looks.
"""

import re
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from posixpath import join, normpath

from interlock.errors import InputError, Place
from interlock.readers.tables.grid import MAX_COLUMNS
from interlock.readers.tables.styles import (
    GENERAL,
    PLAIN,
    Area,
    Attributes,
    Looks,
    Style,
    Styles,
    is_strike,
    is_true,
    parse_xml,
)
from interlock.station.table import column_letter

MAX_UNPACKED_BYTES = 64 * 2**20
MAX_CELLS = 4_000_000

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,9})")
_COLUMNS = {column_letter(index): index + 1 for index in range(MAX_COLUMNS)}
_TOO_LARGE = f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB."


def unpacked(archive: zipfile.ZipFile, source: str) -> dict[str, bytes]:
    """The archive's parts, by their names in lower case."""
    if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(Place(source), _TOO_LARGE)
    parts = {name.lower(): archive.read(name) for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:
        raise InputError(Place(source), "is an archive, but not an XLSX workbook. Save it as XLSX or as CSV.")
    if len(parts) < len(archive.namelist()):
        raise ValueError("two of its parts have one name")
    return parts


def survey(parts: Mapping[str, bytes], source: str, max_rows: int) -> dict[str, Looks]:
    """The looks of each sheet by its name, if the library can be trusted with the workbook."""
    contents = _Contents(parts)
    surveyor = _Surveyor(Place(source), max_rows, Styles(parts.get(contents.styles)), contents.uncalculated)
    for part in (part for name, part in parts.items() if name.endswith("sharedstrings.xml")):
        surveyor.shared_texts(part)
    looks = {name: surveyor.sheet(part) for name, part in parts.items() if b"sheetData" in part}
    return {sheet: looks[part] for sheet, part in contents.sheets.items() if part in looks}


class _Contents:
    """Which part of the archive holds what."""

    def __init__(self, parts: Mapping[str, bytes]) -> None:
        self.sheets: dict[str, str] = {}
        self.styles = "xl/styles.xml"
        self.uncalculated = False  # it was written by a program that leaves its formulas to the spreadsheet
        self._targets: dict[str, str] = {}
        for name in ("xl/_rels/workbook.xml.rels", "xl/workbook.xml"):
            parse_xml(parts.get(name, b""), self._start)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "Relationship":
            target = attributes.get("Target", "").lower()
            target = normpath(join("/" if target.startswith("xl/") else "/xl", target)).lstrip("/")
            self._targets[attributes.get("Id", "")] = target
            if attributes.get("Type", "").endswith("/styles"):
                self.styles = target
        elif tag == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            self.sheets[attributes.get("name", "")] = self._targets.get(link, "")
        elif tag == "calcPr":
            self.uncalculated = is_true(attributes.get("fullCalcOnLoad"))


class _Surveyor:
    def __init__(self, place: Place, max_rows: int, styles: Styles, uncalculated: bool) -> None:
        self._place, self._max_rows, self._styles, self._uncalculated = place, max_rows, styles, uncalculated
        self._lengths: list[int] = []  # of the shared texts
        self._struck_texts: set[int] = set()  # the shared texts of which a part is struck out
        self._letters = self._cells = 0  # of all sheets so far
        self._rows = self._columns = 0  # of this sheet, as far as its cells hold anything
        self._row = self._column = 0
        self._cell: Attributes = {}
        self._text: list[str] = []
        self._is_formula = self._has_value = self._is_struck = False
        self._looks = Looks()
        self._row_style: Style | None = None
        self._column_styles: dict[int, Style] = {}
        self._rules: list[Style] = []  # of the conditional format that is open
        self._ruled = ""  # the cells that it is for

    def shared_texts(self, part: bytes) -> None:
        def start(tag: str, attributes: Attributes) -> None:
            if is_strike(tag, attributes):
                self._struck_texts.add(len(self._lengths))

        def end(tag: str) -> None:
            if tag == "si":
                self._lengths.append(sum(map(len, self._text)))
                self._text.clear()

        parse_xml(part, start, end, self._text.append)

    def sheet(self, part: bytes) -> Looks:
        self._rows = self._columns = self._row = 0
        self._looks, self._column_styles = Looks(), {}
        parse_xml(part, self._start, self._end, self._text.append)
        self._cells += self._rows * self._columns
        return self._looks

    def _start(self, tag: str, attributes: Attributes) -> None:
        """A row or a cell that does not say where it is follows the one before."""
        match tag:
            case "c":
                self._cell = attributes
                self._is_formula = self._has_value = self._is_struck = False
                self._column += 1
                if "r" in attributes:
                    self._row, self._column = _position(attributes["r"])
                self._text.clear()
            case "v":
                self._has_value = True
            case "row":
                self._row, self._column = int(attributes.get("r", self._row + 1)), 0
                self._row_style = self._styles.of_cells.get(attributes.get("s", ""))
                if _is_hidden(attributes, "ht") and self._row <= self._max_rows:
                    self._looks.hidden_rows.add(self._row - 1)
            case "col":
                columns = range(max(int(attributes.get("min", 1)) - 1, 0), int(attributes.get("max", 0)))[:MAX_COLUMNS]
                style = self._styles.of_cells.get(attributes.get("style", ""), PLAIN)
                self._column_styles |= dict.fromkeys(columns, style)
                self._looks.hidden_columns.update(columns if _is_hidden(attributes, "width") else ())
            case "mergeCell":
                self._area(attributes.get("ref", ""))
            case "conditionalFormatting":
                self._rules, self._ruled = [], attributes.get("sqref", "")
            case "cfRule":
                known = self._styles.conditional
                number = int(attributes.get("dxfId", len(known)))
                self._rules.append(known[number] if 0 <= number < len(known) else PLAIN)
            case "sqref":
                self._text.clear()
            case "strike" | "numFmt":
                self._is_struck |= is_strike(tag, attributes)
                self._rules[-1:] = [each.changed_by(tag, attributes) for each in self._rules[-1:]]

    def _end(self, tag: str) -> None:
        match tag:
            case "f":
                self._is_formula = True
                self._text.clear()
            case "c":
                self._end_cell("".join(self._text).strip(), self._cell.get("t", "n"))
            case "sqref":
                self._ruled = "".join(self._text)
            case "conditionalFormatting":
                for style in dict.fromkeys(each for each in self._rules if each != PLAIN):
                    self._looks.possible += [(self._area(each), style) for each in self._ruled.split()]

    def _end_cell(self, text: str, kind: str) -> None:
        if kind == "e":
            raise self._error("shows an error in place of a value. Make the cell text, and retype it.")
        # A formula may give empty text. Programs that cannot calculate store no value, or a nought.
        has_result = (text or (kind == "str" and self._has_value)) and not (self._uncalculated and text == "0")
        if self._is_formula and not has_result:
            raise self._error("holds a formula that was never calculated. Open the workbook, and save it again.")
        if kind == "s" and text:
            if not (text.isdecimal() and int(text) < len(self._lengths)):
                raise ValueError("a cell's text is missing")
            self._letters += self._lengths[int(text)]
            self._is_struck = int(text) in self._struck_texts
        if text or kind in ("str", "inlineStr"):
            self._filled()
            self._keep_looks(text if kind == "n" else "")

    def _keep_looks(self, number: str) -> None:
        row, column = self._row - 1, self._column - 1
        style = self._styles.of_cells.get(self._cell.get("s", "0"), PLAIN)
        if self._is_struck or style != PLAIN:
            self._looks.styles[row, column] = style._replace(struck=True) if self._is_struck else style
        if "s" not in self._cell and (around := self._row_style or self._column_styles.get(column, PLAIN)) != PLAIN:
            self._looks.possible.append((Area(range(row, row + 1), range(column, column + 1)), around))
        if number and style.number_format != GENERAL:
            with suppress(ValueError):
                self._looks.numbers[row, column] = float(number)

    def _area(self, reference: str) -> Area:
        """As much of a range such as A1:C9 or D:D as holds anything. Its cells count towards the limit."""
        first, _, last = reference.replace("$", "").partition(":")
        if first.isalpha():
            first, last = f"{first}1", f"{last}{self._rows}"
        elif first.isdecimal():
            first, last = f"A{first}", f"XFD{last}"
        (top, left), (bottom, right) = _position(first), _position(last or first)
        area = Area(range(top - 1, min(bottom, self._rows)), range(left - 1, min(right, self._columns)))
        self._cells += len(area.rows) * len(area.columns)
        self._count()
        return area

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


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return is_true(attributes.get("hidden")) or attributes.get(size) in ("0", "0.0")


def _position(reference: str) -> tuple[int, int]:
    """Its row and its column, from 1. Every column past the limit is the first one past it."""
    if not (match := _REFERENCE.fullmatch(reference)):
        raise ValueError("a cell has no address")
    return int(match[2]), _COLUMNS.get(match[1], MAX_COLUMNS + 1)
