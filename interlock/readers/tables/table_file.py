"""A table file, read into rows: kinds are filled in, and levers and destinations become names."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.cells.notation import joined
from interlock.readers.tables.brackets import is_japanese_notation, unambiguous
from interlock.readers.tables.filling import CONTENT, Filler, cell_place, inherited
from interlock.readers.tables.grid import CONTROL_TABLE
from interlock.readers.tables.header import (
    UNKNOWN,
    Header,
    is_further_row,
    is_header,
    read_header,
    with_further_row,
    with_row_above,
)
from interlock.readers.tables.lock_columns import LockCell, LockColumns
from interlock.readers.tables.sheet import MERGED, Sheet
from interlock.readers.tables.vocabulary import BLANK, DITTO, NOTATION, RESTRICTED, kind_of, position_of
from interlock.readers.tables.workbook import read_sheets
from interlock.readers.text import damage, equipment_name
from interlock.station.table import (
    COLUMNS,
    KINDS,
    LEVER_KINDS,
    POINTS_KINDS,
    ROUTE_KINDS,
    Cell,
    Finding,
    Level,
    Row,
    column_letter,
)

_NOTE = ("#", "※", "//", "```")
_UNUSED = " The row is not used."
_LIKE_LOCKS = re.compile(r"[\s(]*[0-9][0-9A-Z/()\s]*")
_NOT_READ = ("", UNKNOWN, "description", "remarks")


def read_table(path: Path, points: Collection[str] = ()) -> tuple[list[Row], list[Finding]]:
    """`points` are those that a station file gives, which need no row."""
    source = str(path)
    sheets, findings = read_sheets(path, CONTROL_TABLE)
    if len(sheets) > 1:
        names = " and ".join(map(quoted, sheets))
        raise InputError(Place(source), f"has a table on each of the sheets {names}. Hide or delete all but one.")
    [sheet] = sheets.values()
    findings += sheet.warnings
    reader = _Reader(sheet, findings)
    for number, cells in enumerate(sheet.grid, 1):
        if any(cells):
            reader.read(cells, Place(source, number, in_table=True))
    rows = reader.rows(points)
    if not any(row.is_route for row in rows):
        for cause in (each for each in findings if each.level == "error"):
            raise InputError(cause.place, f"{cause.message} No route is left.")
    return rows, findings


@dataclass
class _Draft:
    kind: str
    lever: str
    destination: str  # in brackets if it may be left out
    signal: str
    place: Place
    cells: dict[str, Cell] = field(default_factory=dict)
    locks: list[LockCell] = field(default_factory=list)
    readable: bool = True

    @property
    def is_route(self) -> bool:
        return self.kind in ROUTE_KINDS or self.kind not in KINDS


class _Reader:
    def __init__(self, sheet: Sheet, findings: list[Finding]) -> None:
        self._sheet, self._findings = sheet, findings
        self._header: Header = []
        self._first_header_row: Header = []
        self._open_header: Header = []  # the header so far, while the next row may go on with it
        self._titles: list[tuple[list[str], Place]] = []
        self._filler = Filler([], findings)
        self._kind, self._indent = "", 0
        self._further: list[str] = []  # the cells after the lever, in the last row that has a name
        self._drafts: list[_Draft] = []
        self._unread: set[int] = set()

    def read(self, cells: list[str], place: Place) -> None:
        # A spreadsheet's mark for text is no part of the text.
        cells = [cell[1:] if cell[:1] == "'" and cell != "''" else cell for cell in cells]
        filled = [cell for cell in cells if _is_filled(cell)]
        above, self._open_header = self._open_header, []
        # Some railways head the two positions + and -. Otherwise a dash is a blank.
        words = (
            [cell if cell in filled or ("+" in filled and cell != MERGED) else "" for cell in cells] if above else []
        )
        if above and filled and not filled[0].startswith(_NOTE) and is_further_row(above, words):
            self._open_header = with_further_row(above, words)
            self._use(self._open_header)
        elif is_header(cells):
            self._take_header(read_header([each.replace(MERGED, "") for each in cells], place))
        elif not self._header:
            self._titles.append((cells, place))
        elif filled:
            self._row(cells + [""] * (len(self._header) - len(cells)), filled[0], place)

    def rows(self, points: Collection[str]) -> list[Row]:
        points = {*points, *(it.lever + it.destination for it in self._drafts if it.kind in POINTS_KINDS)}
        self._join_locks(points)
        if is_japanese_notation(self._header):
            self._settle_brackets(points)
        destinations = Counter(
            lever for lever, _ in {(each.lever, each.destination) for each in self._drafts if each.is_route}
        )
        rows = []
        for each in self._drafts:
            bare, here = re.sub(r"[()]", "", each.destination), each.place.at("name")
            left_out = bare != each.destination and destinations[each.lever] == 1 and each.kind not in LEVER_KINDS
            name = each.lever if left_out else each.lever + bare
            try:
                if message := damage(name):
                    raise InputError(here, message)
                equipment_name(name, here)
                signal = equipment_name(each.signal, each.place.at("signal"))
            except InputError as error:
                self._find("error", error.place if isinstance(error.place, Place) else here, error.message + _UNUSED)
                continue
            rows.append(Row(each.kind, name, signal, each.place, each.cells, bare if left_out else "", each.readable))
        return rows

    def _join_locks(self, points: Collection[str]) -> None:
        columns = LockColumns((lock for each in self._drafts for lock in each.locks), points)
        for draft in (each for each in self._drafts if each.locks):
            text, errors = columns.text(draft.locks)
            alone = len(draft.locks) == 1 and draft.locks[0].header[draft.locks[0].column].position
            draft.cells["locks"] = Cell(text, (draft.locks[0].cell if alone else draft.cells["locks"]).place)
            draft.readable = draft.readable and not errors
            self._findings += errors

    def _settle_brackets(self, points: Collection[str]) -> None:
        for draft in self._drafts:
            for column in draft.cells.keys() & {"locks", "signal_control"}:
                draft.cells[column] = Cell(unambiguous(draft.cells[column].text, points), draft.cells[column].place)

    def _take_header(self, header: Header) -> None:
        # A header that is repeated without its second row means what it did with it.
        if header != self._first_header_row:
            self._first_header_row = header
            header = with_row_above(header, self._titles[-1][0]) if self._titles else header
            self._use(header)
        self._open_header = header
        # Sorting a sheet can leave rows above its header.
        under = self._filler.under
        for cells, above in self._titles:
            content = " ".join(under(cells, *CONTENT)).strip()
            is_row = NOTATION.search(content) or _LIKE_LOCKS.fullmatch(content)
            if any(under(cells, "name")) and is_row:
                self._find("error", above, f"this row stands above the header. Move it below.{_UNUSED}")
        self._titles = []

    def _use(self, header: Header) -> None:
        if header != self._header:
            self._header, self._filler, self._unread = header, Filler(header, self._findings, self._filler), set()

    def _row(self, cells: list[str], first: str, place: Place) -> None:
        found, under = len(self._findings), self._filler.under
        number = under(cells, "name", "destination")
        named, content = any(map(_is_filled, number)), any(under(cells, *CONTENT))
        marked = first.startswith(_NOTE) and (first == cells[0] or not (named and content)) and not damage(first)
        if marked or not (content or named) or (not content and number[0].count(" ") > 1):
            self._filler.pass_over(cells)
            if not (first.startswith("```") and not content):
                self._note(first, place, may_be_heading=not (marked or named or any(under(cells, "signal"))))
            return
        self._check_strays(cells, place)
        self._check_looks(cells, place)
        last = self._drafts[-1] if self._drafts else None
        draft = self._named(cells, place) if named else None
        if RESTRICTED.search(" ".join(under(cells, "kind", "description"))) and (like := draft or last):
            draft = _Draft("restricted", like.lever, like.destination, like.signal, place)
        same_lever = not draft or bool(last and last.signal == draft.signal)
        given, locks = self._filler.content(cells, place, continues=draft is None, same_lever=same_lever)
        if draft is None:
            draft = self._continued(given, place, merged=MERGED in number)
        else:
            draft.cells |= given
            earlier = next((each for each in reversed(self._drafts) if each.kind != "restricted"), None)
            if same_lever and draft.is_route and earlier and earlier.is_route:
                draft.cells |= inherited(draft.cells, earlier.cells)
            self._drafts.append(draft)
        if draft:
            draft.locks += locks
            draft.readable = draft.readable and not any(each.level == "error" for each in self._findings[found:])

    def _note(self, text: str, place: Place, *, may_be_heading: bool) -> None:
        """A kind alone in its row is the heading of those below. A sentence that mentions one is not."""
        if may_be_heading and len(text) <= 24 and not re.search(r"[。、,:]|^[注註]", text) and (kind := kind_of(text)):
            self._kind = kind if kind != "restricted" else self._kind
        else:
            self._find("warning", place, f"{quoted(text)} is taken for a note, and the row is not used.")

    def _read_kind(self, cells: list[str], place: Place) -> str:
        kinds = self._filler.under(cells, "kind") or [""]
        if not self._drafts:
            # The header may reach over an empty column to the left of the kinds.
            self._indent = next((index for index, cell in enumerate(kinds) if kinds[0] or kind_of(cell)), 0)
        first = kinds[min(self._indent, len(kinds) - 1)]
        word = DITTO.sub("", first).strip() if _is_filled(first) else ""
        aside = bool(DITTO.search(first) or re.fullmatch(r"\(.*\)", word) or RESTRICTED.search(word))
        kind = kind_of(word)
        if word and kind != "restricted" and (kind or not aside):
            self._kind = kind or word
        if self._kind and self._kind not in KINDS:
            self._find("error", place.at("kind"), unknown("kind", self._kind, KINDS))
        return self._kind

    def _named(self, cells: list[str], place: Place) -> _Draft:
        kind = self._read_kind(cells, place)
        first, *rest = self._filler.under(cells, "name", "destination")
        first = DITTO.sub("", first) if _is_filled(first) else ""
        lever, destination = re.fullmatch(r"(?s)([^\s(]*)\s*(.*)", first).groups()  # type: ignore[union-attr]
        if destination and not re.fullmatch(r"\(.+\)|[^\W\d]{1,3}", destination):
            lever, destination = first, ""
        self._further = [
            above if cell == MERGED or DITTO.search(cell) else cell
            for cell, above in zip(rest, self._further + [""] * len(rest), strict=False)
        ]
        further = [cell for cell in self._further if _is_filled(cell)]
        destination += further[-1].replace(" ", "") if further else ""
        lever = lever or (self._drafts[-1].lever if self._drafts else "")
        stem = re.match(r"(.+)(?=[LRN]$)" if kind in LEVER_KINDS else r"\d+[LR]", lever)
        signal = lever if destination or not stem else stem[0]
        for given in self._filler.under(cells, "signal")[:1]:
            repeats = self._drafts and (given == MERGED or DITTO.search(given))
            signal = self._drafts[-1].signal if repeats else given if _is_filled(given) else signal
        draft = _Draft(kind, lever, destination, signal, place)
        if len(further) > 1:
            draft.cells["indicator"] = Cell(further[0], place.at("indicator"))
        return draft

    def _continued(self, given: dict[str, Cell], place: Place, *, merged: bool) -> _Draft | None:
        if not self._drafts:
            self._find("error", place.at("name"), "this row has no name. Give it one.")
            return None
        draft = self._drafts[-1]
        if not merged:
            self._find("warning", place.at("name"), "this row has no name, so it is taken to go on with the row above.")
        for role, cell in given.items():
            before = draft.cells.get(role, Cell("", cell.place))
            draft.cells[role] = Cell(joined([before.text, cell.text]), before.place)
        return draft

    def _check_strays(self, cells: list[str], place: Place) -> None:
        header = self._header
        for index in (index for index, cell in enumerate(cells) if _is_filled(cell)):
            if index >= len(header) or (index and header[index].role == header[index - 1].role == "signal"):
                message = f"{quoted(cells[index])} stands under no header. Check the header and the row's separators."
                self._find("error", place.at(column_letter(index)), message)
                return
            if header[index].role == "signal_control" and position_of(header[index].unread) == "reverse":
                message = "only locks can be headed reverse. Move this under them, or write it as (21) in one column."
                self._find("error", place.at(column_letter(index)), message)
            elif index not in self._unread and (message := self._passed_over(index, cells[index])):
                self._unread.add(index)
                self._find("warning", place.at(column_letter(index)), message)

    def _passed_over(self, index: int, text: str) -> str:
        """What is not read of a column or of its header, unless the header asks for that."""
        column = self._header[index]
        if column.unread:
            return f"the header's {quoted(column.unread)} is not understood, so this is read as plain {column.role}."
        if column.role in ("", UNKNOWN):
            which = f"the column {quoted(column.title)}" if column.title else "this column"
            return f"{which} has no header that is known, so it is not used."
        if column.role in ("kind", *_NOT_READ) and not column.title:
            missing = [each for each in COLUMNS if all(each != other.role for other in self._header)]
            if missing and (NOTATION.search(text) or _LIKE_LOCKS.fullmatch(text)):
                return f"this column has no header, so {quoted(text)} is not used. Is it {' or '.join(missing)}?"
        return ""

    def _check_looks(self, cells: list[str], place: Place) -> None:
        row, header = (place.line or 0) - 1, self._header
        for index, column in enumerate(header):
            message = self._sheet.doubts.get((row, index), "")
            if (span := self._sheet.spans.get((row, index))) and not BLANK.fullmatch(cells[index]):
                covered = {(each.role, each.position) for each in header[index : span.stop] if each.role in CONTENT}
                if column.role in CONTENT and len(covered) > 1:
                    message = "this cell is merged across columns that mean different things. Give each its own."
            if message and column.role not in _NOT_READ:
                self._find("error", cell_place(place, column.role, index), message)

    def _find(self, level: Level, place: Place, message: str) -> None:
        self._findings.append(Finding(level, place, message))


def _is_filled(cell: str) -> bool:
    return bool(cell) and cell != MERGED and not BLANK.fullmatch(cell)
