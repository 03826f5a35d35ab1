"""One sheet of a workbook as a person sees it, and where that is in doubt."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, product

from interlock.errors import Place, quoted
from interlock.readers.tables.grid import Form, Grid
from interlock.readers.tables.number_format import UnclearFormatError, brackets_numbers, shown_number, shown_text
from interlock.readers.tables.styles import GENERAL, Looks, Position
from interlock.readers.text import normalise
from interlock.station.table import Finding, column_letter

MERGED = "\0merged"
"""Stands in a cell that is merged with the one above."""

Values = Sequence[Sequence[object]]

_RETYPE = "Make the cell text, and type what it should show."
_MOST_LISTED = 12


@dataclass
class Sheet:
    grid: Grid
    # The cells that may show something other than their text here, each with its message.
    doubts: dict[Position, str] = field(default_factory=dict)
    # The cells that are merged with others to their right, each with the columns that it covers.
    spans: dict[Position, range] = field(default_factory=dict)
    warnings: list[Finding] = field(default_factory=list)


def as_it_shows(
    values: Values,
    merges: Iterable[tuple[Position, Position]],
    looks: Looks,
    source: str,
    form: Form,
) -> Sheet:
    sheet = Sheet([["" if cell == "" else _text(cell) for cell in row] for row in values])
    for first, last in merges:
        _merge(sheet, first, last)
    _Formatter(sheet, values, looks, source, form).apply()
    sheet.warnings += _hidden(sheet.grid, looks, source)
    return sheet


def _text(cell: object) -> str:
    return f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else normalise(str(cell))


def _at(grid: Grid, position: Position) -> str:
    row, column = position
    text = grid[row][column] if 0 <= row < len(grid) and 0 <= column < len(grid[row]) else ""
    return "" if text == MERGED else text


def _merge(sheet: Sheet, first: Position, last: Position) -> None:
    """Only the first cell shows. The others may still hold what they held before they were merged."""
    (top, left), (bottom, right) = first, last
    shows = _at(sheet.grid, first)
    for number, row in enumerate(sheet.grid[top : bottom + 1]):
        covered = range(left, min(right + 1, len(row)))
        for column in covered:
            row[column] = "" if column > left or not shows else MERGED if number else shows
        if shows and len(covered) > 1:
            sheet.spans[top + number, left] = covered


class _Formatter:
    def __init__(self, sheet: Sheet, values: Values, looks: Looks, source: str, form: Form) -> None:
        self._sheet, self._values, self._looks, self._source, self._form = sheet, values, looks, source, form
        self._struck: set[Position] = set()

    def apply(self) -> None:
        grid, doubts = self._sheet.grid, self._sheet.doubts
        shown: dict[Position, str] = {}
        for position, style in self._looks.styles.items():
            if held := _at(grid, position):
                self._struck.update([position] * style.struck)
                text = self._shown(position, style.number_format)
                if text is None:
                    cause = f"its number format {quoted(style.number_format)} hides it or shows it otherwise"
                    doubts[position] = f"the cell holds {quoted(held)}, but {cause}. {_RETYPE}"
                elif text != held:
                    shown[position] = text
                elif "(" not in held and brackets_numbers(style.number_format):
                    cause = "the brackets of its number format do not show, and are not read"
                    self._warn(position, f"{quoted(held)} is read as it stands: {cause}. Type them if they are meant.")
        for area, style in self._looks.possible:
            for position in (each for each in product(*area) if _at(grid, each)):
                self._struck.update([position] * style.struck)
                text, code = shown.get(position, _at(grid, position)), style.number_format
                if code != GENERAL and self._shown(position, code) != text:
                    cause = f"the number format {quoted(code)} of its row, its column or a condition"
                    doubts[position] = f"{quoted(text)} may show otherwise, by {cause}. {_RETYPE}"
        for (row, column), text in shown.items():
            grid[row][column] = text
        for _, cells in groupby(sorted(self._struck), lambda each: each[0]):
            first, *others = cells
            where = f", as in {_listed('column', [column_letter(each) for _, each in others])}," if others else ""
            self._warn(first, f"text that is struck out here{where} is read like any other. Delete it.")

    def _shown(self, position: Position, code: str) -> str | None:
        held, value = _at(self._sheet.grid, position), self._values[position[0]][position[1]]
        number = self._looks.numbers.get(position, value if isinstance(value, float) else None)
        if code == GENERAL:
            return held
        try:
            text = shown_text(held, code) if number is None else shown_number(number, held, code, self._form.is_mark)
        except UnclearFormatError:
            return None
        return normalise(text)

    def _warn(self, position: Position, message: str) -> None:
        self._sheet.warnings.append(Finding("warning", place_of(position, self._source), message))


def place_of(position: Position, source: str) -> Place:
    return Place(source, position[0] + 1, column_letter(position[1]), in_table=True)


def _hidden(grid: Grid, looks: Looks, source: str) -> Iterator[Finding]:
    rows = [str(row + 1) for row, cells in enumerate(grid) if row in looks.hidden_rows and any(cells)]
    columns = [
        column_letter(column)
        for column in sorted(looks.hidden_columns)
        if any(_at(grid, (row, column)) for row in range(len(grid)))
    ]
    for what, names in (("row", rows), ("column", columns)):
        if names:
            message = f"what is hidden in {_listed(what, names)} is read like the rest. Show it, or delete it."
            yield Finding("warning", Place(source), message)


def _listed(what: str, names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return f"{what}{'s' * (len(names) > 1)} {', '.join(names[:_MOST_LISTED])}{more}"
