"""The listed layout: a row for each call."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.lines.timetable.days import Days, days_in
from interlock.readers.lines.timetable.drafts import FACTS, Draft, Row, train_name, twice
from interlock.readers.lines.timetable.times import Times, Timing
from interlock.readers.lines.timetable.words import BLANK, COLUMNS, DITTO, NOTE, Names, check_unit, mark_of, role_of
from interlock.readers.tables.grid import Grid
from interlock.readers.tables.sheet import MERGED
from interlock.readers.text import damage
from interlock.station.table import Finding, column_letter

_TIMES = ("arrive", "depart", "pass")
_CHANGES = ("add", "added", "new", "extra", "replace", "replaced", "change", "changed", "retimed", "runs")

Record = dict[str, str]
"""The filled cells of a row, by their columns' roles."""


def is_listed_header(cells: Sequence[str]) -> bool:
    roles = {role_of(cell) for cell in cells if cell}
    return ("train" in roles and not roles.isdisjoint(("station", "change", *_TIMES))) or roles >= {"station", "depart"}


def read_listed(grid: Grid, source: str, stations: Names, days: Days, findings: list[Finding]) -> list[Draft]:
    records = list(_records(grid, source, stations, findings))
    times = Times(record.get(role, "") for record, _ in records for role in _TIMES)
    drafts: list[Draft] = []
    latest: dict[str, Draft] = {}
    draft, written, kind, named_above = None, "", "", False
    for record, place in records:
        runs_on = named_above and record.get("train") == written
        named_above = "train" in record
        if record.get("train", written) != written:
            written = record["train"]
            draft = latest.get(name := train_name(written, place.at("train")))
        elif not written:
            raise InputError(place.at("train"), "this row names no train, and neither does one above. Name it.")
        if draft is None or ("days" in record and _is_another(draft, record)):
            draft = latest[name] = Draft(name, place, days)
            drafts.append(draft)
        elif "train" in record and _begins_afresh(draft, stations.get(record.get("station", "")), runs_on=runs_on):
            raise twice(name, place, draft.place)
        kind = record.get("class", kind)
        if kind and not draft.rows:
            draft.take("class", kind, place)
        for fact in FACTS:
            if fact in record:
                draft.take(fact, record[fact], place)
        if _cancels(record, place, stations):
            draft.cancelled = True
        elif not draft.cancelled and not record.keys() <= {"train", *FACTS}:
            draft.rows.append(_row(record, place, stations, times))
    return drafts


def _is_another(draft: Draft, record: Record) -> bool:
    """One name may stand for different trains on different days."""
    return "days" in draft.facts and days_in(record["days"]) != draft.days


def _begins_afresh(draft: Draft, station: str, *, runs_on: bool) -> bool:
    """Rows may be sorted by time, so a name that comes again after others may still be the same train."""
    if runs_on or not draft.rows:
        return len(draft.rows) > 1 and station == draft.rows[0].station
    last = draft.rows[-1]
    has_ended = last.depart == Timing(None, "") and last.arrive.seconds is not None and not last.arrive.mark
    return has_ended or any(row.station == station for row in draft.rows)


def _cancels(record: Record, place: Place, stations: Names) -> bool:
    change, station = record.get("change", ""), record.get("station", "")
    if change and mark_of(change) != "cancel" and change.lower() not in _CHANGES:
        raise InputError(place.at("change"), unknown("change", change, ("add", "replace", "cancel")))
    return bool(change and mark_of(change)) or (not stations.get(station) and mark_of(station) == "cancel")


def _row(record: Record, place: Place, stations: Names, times: Times) -> Row:
    if "station" not in record:
        raise InputError(place.at("station"), "this row names no station. Name it, or delete the row.")
    station = stations.get(record["station"]) or stations.find(record["station"], place.at("station"))
    arrive = times.read(record.get("arrive", ""), place, "arrive")
    depart = times.read(record.get("depart", ""), place, "depart")
    if "pass" in record:
        if arrive.seconds is not None or depart.seconds is not None:
            if mark_of(record["pass"]) != "pass":
                raise InputError(place.at("pass"), "a train either passes or stops. Empty this cell, or the others.")
            depart = Timing(depart.seconds, "pass")
        else:
            depart = Timing(times.read(record["pass"], place, "pass").seconds, "pass")
    track = f"{record.get('track', '')} {record['alternatives']}" if "alternatives" in record else record.get("track")
    return Row(station, arrive, depart, track or "", place)


def _records(grid: Grid, source: str, stations: Names, findings: list[Finding]) -> Iterator[tuple[Record, Place]]:
    header: list[str] = []
    titles: list[str] = []
    above: Record = {}
    for number, cells in enumerate(grid, 1):
        first, place = next(filter(None, cells), ""), Place(source, number, in_table=True)
        if not first or (header and first.startswith(NOTE) and not damage(first)):
            continue
        if (not header or first in titles or role_of(first)) and is_listed_header(cells):
            header, titles = _header(cells, place, [] if cells == titles else findings), cells
        elif header:
            record = _record(cells, header, above, place)
            if len(record) == 1 and _is_note(record, stations):
                findings.append(Finding("warning", place, f"{quoted(first)} is taken for a note, and is not used."))
            elif record:
                above = {**above, **record}
                yield record, place
        elif any(map(stations.get, cells)) and any(":" in cell and cell[0].isdecimal() for cell in cells):
            raise InputError(place, "this row stands above the header. Move it below.")


def _is_note(record: Record, stations: Names) -> bool:
    """A train's name may stand on a row of its own, above its calls."""
    [(role, text)] = record.items()
    is_sentence = text.count(" ") > 1 or ":" in text or "。" in text
    return role in ("train", "station") and is_sentence and not stations.get(text)


def _record(cells: list[str], header: list[str], above: Record, place: Place) -> Record:
    record: Record = {}
    for index, cell in enumerate(cells):
        role = header[index] if index < len(header) else ""
        if not cell or role == "remarks" or (not cell[0].isdecimal() and BLANK.fullmatch(cell)):
            continue
        if not role:
            message = f"{quoted(cell)} stands under no header. Check the header and the row's separators."
            raise InputError(place.at(column_letter(index)), message)
        if cell == MERGED or cell in DITTO:
            # The rows of a merged name are one train, like those of a name given once.
            if role != "train" and role in above:
                record[role] = above[role]
        else:
            # A spreadsheet's mark for text is no part of the text.
            text = cell.removeprefix("'")
            record[role] = f"{record[role]} {text}" if role in record else text
    return record


def _header(cells: list[str], place: Place, findings: list[Finding]) -> list[str]:
    header: list[str] = []
    roles = [role_of(cell) for cell in cells]
    missing = [each for each in COLUMNS if each not in roles and each != "remarks"]
    for index, (cell, role) in enumerate(zip(cells, roles, strict=True)):
        if role in header and role not in ("remarks", "alternatives"):
            raise InputError(place, f"the column {quoted(cell)} is given twice. Keep one.")
        check_unit(cell, place.at(column_letter(index)))
        if cell and not role:
            # A misspelt header must not turn every stop into a pass.
            if get_close_matches(cell.lower()[:40], missing, cutoff=0.75):
                raise InputError(place, unknown("column", cell, missing))
            message = f"the column {quoted(cell)} is not known, so it is not used."
            findings.append(Finding("warning", place.at(column_letter(index)), message))
        # What stands to the left of the first header, such as the rows' numbers, is no part of the table.
        header.append(role or ("remarks" if cell or not any(cells[:index]) else ""))
    for needed in ("train",) if "change" in header else ("train", "station"):
        if needed not in header:
            raise InputError(place, f"there is no column '{needed}'. Add it to the header.")
    return header
