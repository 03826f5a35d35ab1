"""A station's table as English CSV that reads back the same."""

import csv
import io
import re
from contextlib import suppress

from interlock.readers.cells.names import Names
from interlock.readers.cells.notation import NotationError, joined, parse, release_time, written
from interlock.spreadsheet import as_text, no_formula
from interlock.station.model import LINE, Route, Station
from interlock.station.needs import all_tracks
from interlock.station.table import COLUMNS, EXTRA_COLUMNS, POINTS_KINDS, Row

Record = dict[str, str]

_BARRED = "??"
"""Stands in the locks of a row whose error lies in what a table does not keep, so that it stays barred."""


def write_table(station: Station, *, separator: str = ",", for_spreadsheet: bool = False) -> str:
    """An apostrophe keeps a cell from being taken for a formula, and for a spreadsheet also for a number."""
    records = table_records(station)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(records[0] if records else ("kind", "name", "signal", *COLUMNS))
    guard = as_text if for_spreadsheet else no_formula
    writer.writerows(map(guard, record.values()) for record in records)
    return text.getvalue()


def table_records(station: Station) -> list[Record]:
    """What only a layout knows of a route, its exit and its best aspect, gets columns of its own."""
    records: list[Record] = []
    points: dict[str, Record] = {}
    above: Record = {}
    for row in station.rows:
        record = _record(station, row)
        if row.is_route:
            _keep_stick(record, station.routes[row.name], above)
            above = record
        if row.kind in POINTS_KINDS and points.setdefault(row.name, record) is not record:
            _merge(points[row.name], record)
        elif row.kind != "repeater" or station.routes_from.get(row.signal, True):
            records.append(record)
    for name, record in points.items():
        if not station.points[name].usable and (station.layout or not station.points[name].row.readable):
            _bar(record)
    records += [{"kind": "track", "name": track} for track in _undeclared(station)]
    extras = [column for column in (*EXTRA_COLUMNS, "destination") if any(each.get(column) for each in records)]
    columns = ("kind", "name", "signal", *COLUMNS, *extras)
    return [{column: each.get(column, "") for column in columns} for each in records]


def _record(station: Station, row: Row) -> Record:
    record = {"kind": row.kind or "home", "name": row.name, "signal": "" if row.kind in POINTS_KINDS else row.signal}
    record |= {column: _english(cell.text) if column in COLUMNS else cell.text for column, cell in row.cells.items()}
    record["destination"] = row.destination and f"({row.destination})"
    if row.is_route:
        _complete(record, station, station.routes[row.name])
    if not row.readable:
        _bar(record)
    return record


def _complete(record: Record, station: Station, route: Route) -> None:
    if station.layout:
        record |= {"exit": route.exit, "aspect": route.best if route.is_main else ""}
    # A table knows a signal only by its routes.
    if route.exit and route.exit != LINE and not station.routes_from.get(route.exit):
        record["exit"] = ""
    if not route.usable and station.layout:
        _bar(record)


def _keep_stick(record: Record, route: Route, above: Record) -> None:
    """A route with no release time is stick locked, but would inherit that of its lever's row above."""
    own = record.get("approach_locking", "")
    inherits = above.get("signal") == route.signal and release_time(above.get("approach_locking", ""))
    if not release_time(own) and (not own or (route.usable and inherits)):
        record["approach_locking"] = f"(({route.release_ms / 1000:g}))"


def _bar(record: Record) -> None:
    if _BARRED not in record.get("locks", ""):
        record["locks"] = joined([record.get("locks", ""), _BARRED])


def _merge(record: Record, more: Record) -> None:
    """Points that both a station file and its table give."""
    for column, text in more.items():
        if column in COLUMNS and record.get(column, "") not in ("", text):
            record[column] = joined([record[column], text])
        elif text and text != "points":
            record[column] = text


def _undeclared(station: Station) -> list[str]:
    """The layout's tracks that the rows use, and that nothing in a table alone would show to be tracks."""
    if not station.layout:
        return []
    used = {track for each in station.points.values() for track in all_tracks(each.locking)}
    used |= {track for each in station.areas.values() for track in all_tracks(each.needs)}
    for lever in station.levers.values():
        used |= {track for side in lever.sides.values() for track in all_tracks(side.locks)}
    for route in station.routes.values():
        used |= {*route.tracks, *all_tracks(route.locks + route.control + route.optional_overlap + route.approach)}
    alone = Names(station.rows, None)
    return [
        track
        for track in station.layout.tracks
        if track in used and not (track.endswith("T") and (alone.is_track(track) or alone.track(track)))
    ]


def _english(text: str) -> str:
    """A cell stays as it is if other spacing would make a name of it a word of the notation, as in `AT 但+ 30秒`."""
    with suppress(NotationError):
        if parse(english := written(parse(text))) == parse(text):
            return re.sub(r"(?<=\d)秒(?!\w)", "s", english.replace(") (", ")("))
    return text
