"""An XLSX workbook as a grid of cells."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from interlock.errors import InputError, Place
from interlock.readers.tables.grid import HEADER_WITHIN, Form, Grid, no_header, text_grid
from interlock.readers.tables.survey import surveyed_parts
from interlock.readers.text import normalise, read_bytes
from interlock.station.table import Finding

MERGED = "\0merged"
"""Stands in a cell that is merged with the one above."""

# By the part of the archive: what changes the meaning of a cell to the eye, and is not in its text.
_UNSEEN = (
    ("drawings/", rb'prst="(?:ellipse|flowChartConnector)"', "circles drawn over cells are not read. Type (21) or ㉑"),
    ("styles", rb'formatCode="[^";(]{0,9}(?:&quot;)?(?<!_)\(', "brackets from a number format are not read. Type them"),
    ("", rb'<strike(?: val="(?:1|true)")? ?/>', "text that is struck out is read like any other. Delete it"),
)


def read_sheets(path: Path, form: Form) -> tuple[dict[str, Grid], list[Finding]]:
    """By name, each visible sheet that has a header. Separated text is one sheet with no name."""
    data, source = read_bytes(path), str(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Place(source), "is an old or a password-protected workbook. Save it as plain XLSX or as CSV.")
    return _workbook(data, source, form) if data.startswith(b"PK\3\4") else ({"": text_grid(data, source, form)}, [])


def _workbook(data: bytes, source: str, form: Form) -> tuple[dict[str, Grid], list[Finding]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    tables: dict[str, Grid] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            findings = _unseen(surveyed_parts(archive, source, form.max_rows), source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                grid = [["" if cell == "" else _text(cell) for cell in row] for row in sheet.to_python(False)]
                for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                    for row in grid[top + 1 : bottom + 1]:
                        if left < len(row) and grid[top][left] and not row[left]:
                            row[left] = MERGED
                if any(map(form.is_header, grid[:HEADER_WITHIN])):
                    tables[about.name] = grid
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(Place(source), f"cannot be read as a workbook: {error}. Save it again as XLSX.") from None
    if not tables:
        raise no_header(source, form)
    return tables, findings


def _text(cell: object) -> str:
    return f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else normalise(str(cell))


def _unseen(parts: dict[str, bytes], source: str) -> list[Finding]:
    return [
        Finding("warning", Place(source), f"{message}, if the table has any.")
        for where, sign, message in _UNSEEN
        if any(name.endswith(".xml") and where in name and re.search(sign, part) for name, part in parts.items())
    ]
