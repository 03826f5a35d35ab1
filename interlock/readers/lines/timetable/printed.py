"""The printed layout: stations down the side, and a column for each train."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from interlock.errors import InputError, Place, quoted
from interlock.readers.lines.timetable.days import Days
from interlock.readers.lines.timetable.drafts import FACTS, Draft, Row, train_name
from interlock.readers.lines.timetable.times import Times, Timing
from interlock.readers.lines.timetable.words import BLANK, DITTO, NOTE, Names, check_unit, mark_of, role_of
from interlock.readers.tables.sheet import MERGED, Sheet
from interlock.station.table import Finding, column_letter
from interlock.traffic.timetable import DAY_S

_AT_STATION = ("arrive", "depart", "pass", "track")
_LETTERS = {"a": "arrive", "d": "depart", "p": "pass"}
_NO_TIME = Timing(None, "")


class _Line(NamedTuple):
    """A row of the sheet, by what its label says."""

    station: str  # empty if it tells of the whole train
    role: str  # empty if the station has this one row of times
    cells: list[str]
    place: Place


def is_printed_header(cells: Sequence[str]) -> bool:
    roles = [role_of(cell) for cell in cells if cell and cell != MERGED]
    labels = set(takewhile(bool, roles))
    return "" in roles and bool(labels - {"remarks"}) and {*roles} <= {"train", "station", "remarks", ""}


def read_printed(sheet: Sheet, source: str, stations: Names, days: Days, findings: list[Finding]) -> list[Draft]:
    """A sheet may hold several blocks, such as one for each direction, each under its own row of names."""
    drafts, grid = [], sheet.grid
    tops = [number for number, cells in enumerate(grid) if is_printed_header(cells)]
    for top, bottom in pairwise([*tops, len(grid)]):
        names = [_text(cell) for cell in grid[top]]
        first = next(index for index, cell in enumerate(names) if cell and not role_of(cell))
        unused = {index for index, cell in enumerate(names) if role_of(cell) == "remarks"}
        block = {
            Place(source, number + 1, in_table=True): ["" if at in unused else _text(it) for at, it in enumerate(cells)]
            for number, cells in enumerate(grid[top + 1 : bottom], top + 1)
        }
        lines = list(_lines(block, first, stations, findings))
        for line in (each for each in lines if not each.station or each.role == "track"):
            _spread(line, sheet, first)
        times = Times(cell for each in lines if each.station and each.role != "track" for cell in each.cells[first:])
        for index in range(first, max(len(each) for each in grid[top:bottom])):
            filled = [each for each in lines if _cell(each, index)]
            place = Place(source, top + 1, column_letter(index), in_table=True)
            if index < len(names) and names[index] and index not in unused:
                drafts.append(Draft(train_name(names[index], place), place, days))
                _fill(drafts[-1], lines, index, times)
            elif filled:
                message = f"{quoted(_cell(filled[0], index))} stands under no train. Name the train above it."
                raise InputError(filled[0].place.at(place.part), message)
    return drafts


def _spread(line: _Line, sheet: Sheet, first: int) -> None:
    """A class, a day type or a track that is merged across several trains counts for each."""
    for index in range(first, len(line.cells)):
        for covered in sheet.spans.get(((line.place.line or 0) - 1, index), ()):
            line.cells[covered] = line.cells[index]


def _text(cell: str) -> str:
    return "" if cell == MERGED or BLANK.fullmatch(cell) else cell.removeprefix("'")


def _cell(line: _Line, index: int) -> str:
    return line.cells[index] if index < len(line.cells) else ""


def _lines(block: dict[Place, list[str]], first: int, stations: Names, findings: list[Finding]) -> Iterator[_Line]:
    station = ""
    for place, cells in block.items():
        label = " ".join(each for each in cells[:first] if each and each not in DITTO)
        name, role = _label(label, stations)
        if label.startswith(NOTE) or role == "remarks" or not any(cells):
            continue
        if not any(cells[first:]) and not stations.get(name):
            if name:
                findings.append(Finding("warning", place, f"{quoted(label)} is taken for a note, and is not used."))
        elif role in FACTS and not name:
            check_unit(label, place)
            yield _Line("", role, cells, place)
        elif name or (station and role in _AT_STATION):
            station = stations.find(name, place) if name else station
            yield _Line(station, role, cells, place)
        else:
            raise InputError(place, "this row names no station. Name it, or delete the row.")


def _label(label: str, stations: Names) -> tuple[str, str]:
    """The station and the role, from such as `Birch arr`, `dep` or `class`."""
    if stations.get(label):
        return label, ""
    if role := _LETTERS.get(label.lower()) or role_of(label):
        return "", role
    match = re.fullmatch(r"(.+) \(?(\S+?)\)?", label) or re.fullmatch(r"(.+)([^\0-\x7f])", label)
    role = (_LETTERS.get(match[2].lower()) or role_of(match[2])) if match else ""
    return (match[1], role) if match and role in _AT_STATION else (label, "")


def _fill(draft: Draft, lines: list[_Line], index: int, times: Times) -> None:
    column = column_letter(index)
    for line in lines:
        if not line.station and _cell(line, index):
            draft.take(line.role, _cell(line, index), line.place.at(column))
    rows = []
    for station, its in groupby((each for each in lines if each.station), lambda each: each.station):
        own = list(its)
        given = {each.role: each for each in own if _cell(each, index)}
        if len(given) < sum(bool(_cell(each, index)) for each in own):
            raise InputError(own[-1].place, f"{station} has two rows alike. Label them 'arr' and 'dep'.")
        if any(mark_of(_cell(each, index)) == "cancel" for each in own):
            draft.cancelled = True
        elif given:
            rows.append(_row(station, own, given, index, times))
    seconds = [time for row in rows if (time := _first(row)) is not None]
    # Trains of the other direction are often printed to be read upwards.
    steps = [(later - earlier) % DAY_S for earlier, later in pairwise(seconds)]
    if sum(step > DAY_S / 2 for step in steps) > len(steps) / 2:
        rows.reverse()
    if rows and rows[-1].stops and rows[-1].arrive == _NO_TIME:
        rows[-1] = rows[-1]._replace(arrive=rows[-1].depart, depart=_NO_TIME)
    draft.rows = rows


def _first(row: Row) -> int | None:
    return row.depart.seconds if row.arrive.seconds is None else row.arrive.seconds


def _row(station: str, own: list[_Line], given: dict[str, _Line], index: int, times: Times) -> Row:
    column = column_letter(index)
    read = {role: times.read(_cell(each, index), each.place, column) for role, each in given.items() if role != "track"}
    arrive, depart = read.get("arrive", _NO_TIME), read.get("depart") or read.get("", _NO_TIME)
    if "pass" in read:
        depart = Timing(read["pass"].seconds if depart.seconds is None else depart.seconds, "pass")
    # Where a station has one row of times, as in a public timetable, a time is a stop, whatever the row's label.
    stops = sum(each.role in ("", "arrive", "depart") for each in own) == 1 and "pass" not in (arrive.mark, depart.mark)
    if stops and depart == _NO_TIME:
        arrive, depart = _NO_TIME, arrive
    track = _cell(given["track"], index) if "track" in given else ""
    return Row(station, arrive, depart, track, next(iter(given.values())).place.at(column), stops)
