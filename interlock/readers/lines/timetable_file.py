"""A timetable from its CSV, TSV or XLSX file, with today's changes laid over it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from interlock.errors import InputError, Place, unknown
from interlock.line.model import Line
from interlock.readers.lines.timetable.berths import Berths
from interlock.readers.lines.timetable.days import DAILY, Days, days_in, days_in_words, days_of_run
from interlock.readers.lines.timetable.drafts import Draft, twice
from interlock.readers.lines.timetable.journeys import Journey, journey
from interlock.readers.lines.timetable.listed import is_listed_header, read_listed
from interlock.readers.lines.timetable.printed import is_printed_header, read_printed
from interlock.readers.lines.timetable.services import service
from interlock.readers.lines.timetable.words import Names, mark_of, role_of
from interlock.readers.lines.timetable.workings import link
from interlock.readers.tables.grid import HEADER_WITHIN, Form
from interlock.readers.tables.sheet import place_of
from interlock.readers.tables.workbook import read_sheets
from interlock.station.table import Finding
from interlock.traffic.timetable import MAX_TRAINS, Timetable

MAX_ROWS = 200_000
MAX_DAYS = 8


def read_timetable(path: Path, line: Line, *, day: str = "", changes: Sequence[Path] = (), days: int = 1) -> Timetable:
    """The trains of `days` days, from one of the type `day`. `changes` alter the first day only.

    A train of the next day has `+1` after its name, and 24 hours on its times.
    """
    if not 1 <= days <= MAX_DAYS:
        raise InputError(Place(str(path)), f"can be read for 1 to {MAX_DAYS} days, not {days}. Shorten the run.")
    findings: list[Finding] = []
    basic, *alterations = (_drafts(each, line, findings) for each in (path, *changes))
    timetable = _timetable(path, line, basic, alterations, days_of_run(day, days, Place("day")), findings)
    return replace(timetable, changes=tuple(changes))


def read_every_day(path: Path, line: Line, *, changes: Sequence[Path] = ()) -> dict[str, Timetable]:
    """A timetable for each group of day types that have the same trains, under words such as `Mon-Fri`."""
    findings: list[Finding] = []
    basic, *alterations = files = [_drafts(each, line, findings) for each in (path, *changes)]
    sets = list({draft.days for drafts in files for draft in drafts})
    groups: dict[tuple[bool, ...], Days] = {}
    for day in sorted(DAILY):
        key = tuple(day in each for each in sets)
        groups[key] = groups.get(key, frozenset()) | {day}
    used = [days for key, days in groups.items() if any(key)] or [DAILY]
    return {days_in_words(days): _timetable(path, line, basic, alterations, [days], [*findings]) for days in used}


def _timetable(
    path: Path,
    line: Line,
    basic: list[Draft],
    alterations: list[list[Draft]],
    days: list[Days],
    findings: list[Finding],
) -> Timetable:
    known = dict.fromkeys(each.name for each in basic)
    classes, berths = Names("class", line.classes), Berths(line)
    journeys: list[dict[str, Journey]] = []
    for number, its_type in enumerate(days):
        running = {each.name: each for each in _running(basic, its_type, number) if not each.cancelled}
        for changes in alterations if number == 0 else ():
            _lay_over(running, _running(changes, its_type, 0), known, findings)
        if len(running) > MAX_TRAINS:
            cause = f"has {len(running):,} trains in a day, and the limit is {MAX_TRAINS:,}. Take some out."
            raise InputError(Place(str(path)), cause)
        names = {name: _later_name(name, number, known) for name in running}
        journeys.append({name: journey(each, names[name], number, line, classes) for name, each in running.items()})
    findings += link(journeys, known, berths)
    if not any(journeys):
        findings.append(Finding("warning", Place(str(path)), "no train runs that day."))
    services = [service(each, line, berths, findings) for its in journeys for each in its.values()]
    services.sort(key=lambda each: each.begins)
    return Timetable(path, tuple(services), tuple(dict.fromkeys(findings)))


def is_timetable(path: Path) -> bool:
    """Whether it has a timetable's header, whatever else may be wrong with it."""
    try:
        return bool(read_sheets(path, Form(_is_header, lambda cell: bool(role_of(cell)), (), MAX_ROWS)))
    except InputError:
        return False


def _is_header(cells: list[str]) -> bool:
    return is_listed_header(cells) or is_printed_header(cells)


def _drafts(path: Path, line: Line, findings: list[Finding]) -> list[Draft]:
    stations = Names("station", line.stops)
    columns = ("train", "class", "station", "arrive", "depart", "track")
    form = Form(
        _is_header,
        lambda cell: bool(role_of(cell) or stations.get(cell)),
        columns,
        MAX_ROWS,
        "Type a passing time as (7:05).",
        lambda word: bool(mark_of(word)),
    )
    sheets, of_workbook = read_sheets(path, form)
    findings += of_workbook
    drafts: list[Draft] = []
    for name, sheet in sheets.items():
        source = f"{path}, sheet {name}" if len(sheets) > 1 else str(path)
        days = len(sheets) > 1 and not name.isdecimal() and days_in(name)
        findings += [replace(each, place=replace(each.place, source=source)) for each in sheet.warnings]
        findings += [Finding("warning", place_of(cell, source), message) for cell, message in sheet.doubts.items()]
        if any(map(is_listed_header, sheet.grid[:HEADER_WITHIN])):
            drafts += read_listed(sheet.grid, source, stations, days or DAILY, findings)
        else:
            drafts += read_printed(sheet, source, stations, days or DAILY, findings)
    by_name: dict[str, list[Draft]] = {}
    for draft in drafts:
        for other in by_name.setdefault(draft.name, []):
            if other.days & draft.days:
                raise twice(draft.name, draft.place, other.place)
        by_name[draft.name].append(draft)
    return drafts


def _running(drafts: Iterable[Draft], day: Days, number: int) -> list[Draft]:
    for draft in (each for each in drafts if each.days & day and not each.days >= day):
        place = draft.facts["days"].place if "days" in draft.facts else draft.place
        fix = "Give each day of the run, as 'day: holiday, Tue'" if number else "Give the day, such as Mon or holiday"
        raise InputError(place, f"train {draft.name} runs on some days only, and the day is not known. {fix}.")
    return [each for each in drafts if each.days >= day]


def _lay_over(running: dict[str, Draft], changes: list[Draft], known: dict[str, None], findings: list[Finding]) -> None:
    for draft in changes:
        before = running.pop(draft.name, None)
        if draft.cancelled and draft.name not in known:
            raise InputError(draft.place, unknown("train", draft.name, known))
        if draft.cancelled and not before:
            findings.append(Finding("warning", draft.place, f"train {draft.name} does not run that day anyway."))
        if not draft.cancelled:
            # A train that is cut short no longer forms what it did.
            same_end = before and [row.station for row in before.rows[-1:]] == [row.station for row in draft.rows[-1:]]
            kept = {fact: cell for fact, cell in (before.facts if before else {}).items() if same_end or fact != "next"}
            draft.facts = kept | draft.facts
            running[draft.name], known[draft.name] = draft, None


def _later_name(name: str, day: int, known: dict[str, None]) -> str:
    later = f"{name}+{day}" if day else name
    while day and later in known:
        later += "+"
    return later
