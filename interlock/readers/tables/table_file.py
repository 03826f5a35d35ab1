"""A table file, read into rows: dittos and blanks are filled in, and levers and destinations become names."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.tables.grid import text_grid
from interlock.readers.tables.header import UNKNOWN, Header, is_header, read_header
from interlock.readers.tables.vocabulary import DITTO, RESTRICTED, header_of, kind_of
from interlock.readers.tables.workbook import MERGED, workbook_grid
from interlock.readers.text import equipment_name, read_bytes
from interlock.station.table import COLUMNS, EXTRA_COLUMNS, KINDS, LEVER_KINDS, Cell, Finding, Level, Row, column_letter

_CONTENT = (*COLUMNS, *EXTRA_COLUMNS)
_BLANK = re.compile(r"[\s\-—―–ー:=]*")
_TIME = re.compile(r"\(+\s*\d[\d.]*\s*(?:s|sec|秒)?\s*\)+\s*$|(?<!\S)\d[\d.]*\s*(?:s|sec|秒)?\s*$")


def read_table(path: Path) -> tuple[list[Row], list[Finding]]:
    data, source = read_bytes(path), str(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Place(source), "is an old or a password-protected workbook. Save it as plain XLSX or as CSV.")
    reader = _Reader()
    for number, cells in enumerate((workbook_grid if data.startswith(b"PK\3\4") else text_grid)(data, source), 1):
        reader.read(cells, Place(source, number, in_table=True))
    return reader.rows(), reader.findings


@dataclass
class _Draft:
    kind: str
    lever: str
    destination: str  # in brackets if it may be left out
    signal: str
    place: Place
    cells: dict[str, Cell] = field(default_factory=dict)
    readable: bool = True


class _Reader:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self._header: Header = []
        self._columns: dict[str, list[int]] = {}
        self._above: dict[int, str] = {}
        self._kind = ""
        self._drafts: list[_Draft] = []
        self._unread: set[int] = set()

    def read(self, cells: list[str], place: Place) -> None:
        # A spreadsheet's guard against formulas is no part of the text.
        cells = [re.sub(r"^'(?=[=+\-@(])", "", cell) if cell[:1] == "'" else cell for cell in cells]
        filled = [cell for cell in cells if cell != MERGED and not _BLANK.fullmatch(cell)]
        if not filled:
            return
        if is_header(cells):
            self._header, self._columns = read_header([each.replace(MERGED, "") for each in cells], place), {}
            for index, role in enumerate(self._header):
                self._columns.setdefault(role, []).append(index)
        elif self._header and not (len(filled) > 1 and all(map(header_of, filled))):
            self._row(cells + [""] * (len(self._header) - len(cells)), filled[0], place)

    def rows(self) -> list[Row]:
        destinations = Counter(
            lever
            for lever, _ in {(each.lever, each.destination) for each in self._drafts if each.kind not in LEVER_KINDS}
        )
        rows = []
        for each in self._drafts:
            bare = each.destination.strip("()")
            left_out = bare != each.destination and destinations[each.lever] == 1 and each.kind not in LEVER_KINDS
            name = each.lever if left_out else each.lever + bare
            try:
                equipment_name(name, each.place.at("name"))
                signal = equipment_name(each.signal, each.place.at("signal"))
            except InputError as error:
                self.findings.append(Finding("error", each.place.at("name"), f"{error.message} The row is not used."))
                continue
            rows.append(Row(each.kind, name, signal, each.place, each.cells, bare if left_out else "", each.readable))
        return rows

    def _row(self, cells: list[str], first: str, place: Place) -> None:
        found = len(self.findings)
        number = [cells[index] for role in ("name", "destination") for index in self._columns.get(role, ())]
        named = any(cell and cell != MERGED for cell in number)
        content = any(cells[index] for role in _CONTENT for index in self._columns.get(role, ()))
        about = [cells[index] for role in ("kind", "description") for index in self._columns.get(role, ())]
        restricted = bool(RESTRICTED.search(" ".join(about)))
        if first.startswith(("#", "※", "//")) or not (content or named) or (not content and number[0].count(" ") > 1):
            self._kind = kind_of(first) or self._kind
            if not kind_of(first):
                self._find("warning", place, f"{quoted(first)} is taken for a note, and the row is not used.")
            return
        self._check_strays(cells, place)
        draft = self._named(cells, place) if named else None
        if restricted and (draft or self._drafts):
            like = draft or self._drafts[-1]
            draft = _Draft("restricted", like.lever, like.destination, like.signal, place)
        same_lever = not draft or bool(self._drafts and self._drafts[-1].signal == draft.signal)
        given = self._content(cells, place, continues=draft is None, same_lever=same_lever)
        if draft is None:
            draft = self._continued(given, place)
        else:
            draft.cells |= given
            if same_lever and draft.kind != "restricted":
                self._inherit_approach(draft)
            self._drafts.append(draft)
        if draft and any(each.level == "error" for each in self.findings[found:]):
            draft.readable = False

    def _named(self, cells: list[str], place: Place) -> _Draft:
        kinds = [cells[index] for index in self._columns.get("kind", ())]
        word = "" if not kinds or kinds[0] == MERGED else DITTO.sub("", kinds[0]).strip()
        if word and not RESTRICTED.search(word) and not (DITTO.search(kinds[0]) and not kind_of(word)):
            self._kind = kind_of(word) or word
        kind = self._kind
        if kind and kind not in KINDS:
            self._find("error", place.at("kind"), unknown("kind", kind, KINDS))
        first, *rest = (cells[index] for role in ("name", "destination") for index in self._columns.get(role, ()))
        first = "" if first == MERGED else DITTO.sub("", first)
        lever, destination = re.fullmatch(r"(?s)([^\s(]*)\s*(.*)", first).groups()  # type: ignore[union-attr]
        further = [cell for cell in rest if cell and cell != MERGED]
        if destination and not re.fullmatch(r"\(.+\)|[^\W\d]{1,3}", destination):
            lever, destination = first, ""
        destination += further[-1].replace(" ", "") if further else ""
        lever = lever or (self._drafts[-1].lever if self._drafts else "")
        stem = re.match(r"(.+)(?=[LRN]$)" if kind in LEVER_KINDS else r"\d+[LR]", lever)
        signal = lever if destination or not stem else stem[0]
        for given in (cells[index] for index in self._columns.get("signal", ())[:1]):
            repeats = self._drafts and (given == MERGED or DITTO.search(given))
            signal = self._drafts[-1].signal if repeats else given or signal
        draft = _Draft(kind, lever, destination, signal, place)
        if len(further) > 1:
            draft.cells["indicator"] = Cell(further[0], place.at("indicator"))
        return draft

    def _content(self, cells: list[str], place: Place, *, continues: bool, same_lever: bool) -> dict[str, Cell]:
        given = {}
        for role in _CONTENT:
            columns = self._columns.get(role, ())
            parts = []
            for index in columns:
                here, text, above = (
                    place.at(f"{role} ({column_letter(index)})"),
                    cells[index],
                    self._above.get(index, ""),
                )
                if text == MERGED:
                    text = "" if continues else above
                elif DITTO.search(text):
                    if not above:
                        self._find("error", here, "this repeats the cell above, which is empty. Write it out.")
                    text = above.join(DITTO.split(text))
                if text or not (continues or (same_lever and role == "approach_locking")):
                    self._above[index] = text
                parts += [] if _BLANK.fullmatch(text) else [text]
            if columns:
                given[role] = Cell(" ".join(parts), place.at(f"{role} ({column_letter(columns[0])})"))
        return {role: cell for role, cell in given.items() if cell.text or role in COLUMNS}

    def _continued(self, given: dict[str, Cell], place: Place) -> _Draft | None:
        if not self._drafts:
            self._find("error", place.at("name"), "this row has no name. Give it one.")
            return None
        draft = self._drafts[-1]
        self._find("warning", place.at("name"), "this row has no name, so it is taken to go on with the row above.")
        for role, cell in given.items():
            before = draft.cells.get(role, Cell("", cell.place))
            draft.cells[role] = Cell(f"{before.text} {cell.text}".strip(), before.place)
        return draft

    def _inherit_approach(self, draft: _Draft) -> None:
        role = "approach_locking"
        earlier = next((each for each in reversed(self._drafts) if each.kind != "restricted"), None)
        if earlier and role in draft.cells and role in earlier.cells:
            own, above = draft.cells[role], earlier.cells[role].text
            time = _TIME.search(above)
            if not own.text:
                draft.cells[role] = Cell(above, own.place)
            elif time and not re.search(r"秒|\(\(\s*\d[\d.]*\s*s?\)\)", own.text) and not _TIME.search(own.text):
                draft.cells[role] = Cell(f"{own.text} {time[0]}", own.place)

    def _check_strays(self, cells: list[str], place: Place) -> None:
        for index, cell in enumerate(cells):
            role, here = self._header[index] if index < len(self._header) else None, place.at(column_letter(index))
            if cell and role is None:
                self._find("error", here, f"{quoted(cell)} stands under no header. Check the row's separators.")
            elif cell and role in ("", UNKNOWN) and index not in self._unread:
                self._unread.add(index)
                self._find("warning", here, "this column has no header that is known, so it is not used.")

    def _find(self, level: Level, place: Place, message: str) -> None:
        self.findings.append(Finding(level, place, message))
