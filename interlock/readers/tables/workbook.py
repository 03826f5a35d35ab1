"""A file's sheets, from an XLSX workbook or from separated text."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path

from interlock.errors import InputError, Place, quoted
from interlock.readers.tables.grid import HEADER_WITHIN, Form, no_header, text_grid
from interlock.readers.tables.sheet import Sheet, as_it_shows
from interlock.readers.tables.survey import survey, unpacked
from interlock.readers.text import read_bytes
from interlock.station.table import Finding

_DRAWN = re.compile(rb'prst="(?:ellipse|flowChartConnector|donut|(?:left|right)Bracket|bracketPair)"|<v:oval')
_FEWEST_IN_A_ROW = 3  # a sheet with no row of as many cells is a cover or a note


def read_sheets(path: Path, form: Form) -> tuple[dict[str, Sheet], list[Finding]]:
    """By name, each visible sheet that has a header. Separated text is one sheet with no name."""
    data, source = read_bytes(path), str(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Place(source), "is an old or a password-protected workbook. Save it as plain XLSX or as CSV.")
    if data.startswith(b"PK\3\4"):
        return _workbook(data, source, form)
    return {"": Sheet(text_grid(data, source, form))}, []


def _workbook(data: bytes, source: str, form: Form) -> tuple[dict[str, Sheet], list[Finding]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    visible: dict[str, Sheet] = {}
    hidden: dict[str, Sheet] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = unpacked(archive, source)
        looks = survey(parts, source, form.max_rows)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in (each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
            if about.name not in looks:
                raise ValueError(f"the cells of the sheet {quoted(about.name)} are missing")
            cells = book.get_sheet_by_name(about.name)
            sheet = as_it_shows(cells.to_python(False), cells.merged_cell_ranges or (), looks[about.name], source, form)
            (visible if about.visible == SheetVisibleEnum.Visible else hidden)[about.name] = sheet
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(Place(source), f"cannot be read as a workbook: {error}. Save it again as XLSX.") from None
    tables = {name: sheet for name, sheet in visible.items() if _has_header(sheet, form)}
    if not tables:
        raise no_header(source, form)
    messages = list(_left_out(visible, hidden, tables, form))
    if any("drawings/" in name and _DRAWN.search(part) for name, part in parts.items()):
        messages.append(f"circles and brackets that are drawn over cells are not read. {form.in_brackets}")
    return tables, [Finding("warning", Place(source), message) for message in messages]


def _has_header(sheet: Sheet, form: Form) -> bool:
    return any(map(form.is_header, sheet.grid[:HEADER_WITHIN]))


def _left_out(
    visible: Mapping[str, Sheet], hidden: Mapping[str, Sheet], tables: Mapping[str, Sheet], form: Form
) -> Iterator[str]:
    for name, sheet in visible.items():
        if name not in tables and any(sum(map(bool, row)) >= _FEWEST_IN_A_ROW for row in sheet.grid):
            yield f"the sheet {quoted(name)} has no header, so it is not read. Hide it if it is not needed."
    for name, sheet in hidden.items():
        if _has_header(sheet, form) and all(sheet.grid != each.grid for each in tables.values()):
            yield f"the sheet {quoted(name)} is hidden, so its rows are not read. Delete it if it is not needed."
