"""What a row's columns hold, once dittos, merged cells and inherited approach locking are filled in."""

from collections.abc import Mapping, Sequence

from interlock.errors import Place
from interlock.readers.cells.notation import MAX_CELL_LENGTH, joined, release_time
from interlock.readers.tables.header import Header
from interlock.readers.tables.vocabulary import BLANK, DITTO
from interlock.readers.tables.workbook import MERGED
from interlock.station.table import COLUMNS, EXTRA_COLUMNS, Cell, Finding, column_letter

CONTENT = (*COLUMNS, *EXTRA_COLUMNS)
_APPROACH = "approach_locking"


class Filler:
    """It takes the rows under one header, in order."""

    def __init__(self, header: Header, findings: list[Finding]) -> None:
        self._findings = findings
        self._above: dict[int, str] = {}
        self._columns: dict[str, list[int]] = {}
        for index, role in enumerate(header):
            self._columns.setdefault(role, []).append(index)

    def under(self, cells: Sequence[str], *roles: str) -> list[str]:
        return [cells[index] for role in roles for index in self._columns.get(role, ()) if index < len(cells)]

    def content(self, cells: Sequence[str], place: Place, *, continues: bool, same_lever: bool) -> dict[str, Cell]:
        """`continues`: the row is a further line of the one above."""
        given = {}
        for role in (each for each in CONTENT if each in self._columns):
            parts = []
            for index in self._columns[role]:
                text, above = cells[index], self._above.get(index, "")
                if text == MERGED:
                    text = "" if continues else above
                elif DITTO.search(text):
                    if not above:
                        message = "this repeats the cell above, which is empty. Write it out."
                        self._findings.append(Finding("error", _at(place, role, index), message))
                    # Cut just past the limit: dittos in pairs would double at every row.
                    text = above.join(DITTO.split(text, 10))[: MAX_CELL_LENGTH + 1]
                if continues:
                    self._above[index] = joined([above, text])
                elif text or not (same_lever and role == _APPROACH):
                    self._above[index] = text
                parts += [] if BLANK.fullmatch(text) else [text]
            if parts or role in COLUMNS:
                given[role] = Cell(joined(parts), _at(place, role, self._columns[role][0]))
        return given


def inherited(own: Mapping[str, Cell], earlier: Mapping[str, Cell]) -> dict[str, Cell]:
    """A further route of a lever takes the approach locking of the one before, or just the time that it lacks."""
    if _APPROACH not in own or _APPROACH not in earlier:
        return {}
    cell, above = own[_APPROACH], earlier[_APPROACH].text
    text = above if not cell.text else cell.text if release_time(cell.text) else f"{cell.text} {release_time(above)}"
    return {_APPROACH: Cell(text.strip(), cell.place)}


def _at(place: Place, role: str, index: int) -> Place:
    return Place(place.source, place.line, f"{role} ({column_letter(index)})", in_table=True)
