"""What a row's columns hold, once dittos, merged cells and inherited approach locking are filled in."""

from collections.abc import Mapping, Sequence

from interlock.errors import Place
from interlock.readers.cells.notation import MAX_CELL_LENGTH, joined, release_time
from interlock.readers.tables.header import Header
from interlock.readers.tables.lock_columns import LockCell
from interlock.readers.tables.sheet import MERGED
from interlock.readers.tables.vocabulary import BLANK, DITTO
from interlock.station.table import COLUMNS, EXTRA_COLUMNS, Cell, Finding, column_letter

CONTENT = (*COLUMNS, *EXTRA_COLUMNS)
_APPROACH = "approach_locking"


class Filler:
    """It takes the rows under one header, in order."""

    def __init__(self, header: Header, findings: list[Finding], before: "Filler | None" = None) -> None:
        """Dittos reach back past a header that only spells the columns of the one `before` otherwise."""
        self._header, self._findings = tuple(header), findings
        self._above: dict[int, str] = {}
        self._columns: dict[str, list[int]] = {}
        for index, column in enumerate(header):
            self._columns.setdefault(column.role, []).append(index)
        self._meanings: list[tuple[str, str]] = [(column.role, column.position) for column in header]
        if before and before._meanings == self._meanings:
            self._above = before._above

    def under(self, cells: Sequence[str], *roles: str) -> list[str]:
        return [cells[index] for role in roles for index in self._columns.get(role, ()) if index < len(cells)]

    def pass_over(self, cells: Sequence[str]) -> None:
        """A row that is not used still holds the cells that a ditto or a merge below it repeats."""
        for index, text in enumerate(cells):
            if text and text != MERGED and not DITTO.search(text):
                self._above[index] = text

    def content(
        self, cells: Sequence[str], place: Place, *, continues: bool, same_lever: bool
    ) -> tuple[dict[str, Cell], list[LockCell]]:
        """The cells by their roles, and the locks by their columns. `continues`: it is a further line of a row."""
        given, locks = {}, []
        for role in (each for each in CONTENT if each in self._columns):
            parts = []
            for index in self._columns[role]:
                text, above = cells[index], self._above.get(index, "")
                if text == MERGED:
                    text = "" if continues else above
                elif DITTO.search(text):
                    if not above:
                        message = "this repeats the cell above, which is empty. Write it out."
                        self._findings.append(Finding("error", cell_place(place, role, index), message))
                    # Cut just past the limit: dittos in pairs would double at every row.
                    text = above.join(DITTO.split(text, 10))[: MAX_CELL_LENGTH + 1]
                if continues:
                    self._above[index] = joined([above, text])
                elif text or not (same_lever and role == _APPROACH):
                    self._above[index] = text
                if not BLANK.fullmatch(text):
                    parts.append(text)
                    if role == "locks":
                        locks.append(LockCell(Cell(text, cell_place(place, role, index)), index, self._header))
            if parts or role in COLUMNS:
                given[role] = Cell(joined(parts), cell_place(place, role, self._columns[role][0]))
        return given, locks


def inherited(own: Mapping[str, Cell], earlier: Mapping[str, Cell]) -> dict[str, Cell]:
    """A further route of a lever takes the approach locking of the one before, or just the time that it lacks."""
    if _APPROACH not in own or _APPROACH not in earlier:
        return {}
    cell, above = own[_APPROACH], earlier[_APPROACH].text
    text = above if not cell.text else cell.text if release_time(cell.text) else f"{cell.text} {release_time(above)}"
    return {_APPROACH: Cell(text.strip(), cell.place)}


def cell_place(place: Place, role: str, index: int) -> Place:
    return Place(place.source, place.line, f"{role} ({column_letter(index)})", in_table=True)
