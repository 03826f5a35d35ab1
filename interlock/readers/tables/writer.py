"""A station's table as English CSV that reads back the same."""

import csv
import io
from contextlib import suppress

from interlock.readers.cells.notation import NotationError, parse, written
from interlock.station.model import Station
from interlock.station.table import COLUMNS, EXTRA_COLUMNS, POINTS_KINDS, Row


def write_table(station: Station) -> str:
    """What only a layout knows of a route, its exit and its best aspect, gets columns of its own."""
    records: list[dict[str, str]] = []
    points: dict[str, dict[str, str]] = {}
    for row in station.rows:
        record = _record(station, row)
        if row.kind in POINTS_KINDS and points.setdefault(row.name, record) is not record:
            _merge(points[row.name], record)
        else:
            records.append(record)
    extras = [column for column in (*EXTRA_COLUMNS, "destination") if any(each.get(column) for each in records)]
    text = io.StringIO()
    writer = csv.DictWriter(text, ["kind", "name", "signal", *COLUMNS, *extras], lineterminator="\n")
    writer.writeheader()
    writer.writerows({column: _as_text(cell) for column, cell in each.items() if cell} for each in records)
    return text.getvalue()


def _record(station: Station, row: Row) -> dict[str, str]:
    record = {"kind": row.kind or "home", "name": row.name, "signal": "" if row.kind in POINTS_KINDS else row.signal}
    record |= {column: _english(cell.text) for column, cell in row.cells.items() if column != "indicator"}
    record |= {"indicator": row.cell("indicator").text, "destination": row.destination and f"({row.destination})"}
    if row.is_route:
        route = station.routes[row.name]
        record["signal"] = route.signal
        if station.layout:
            record |= {"exit": route.exit, "aspect": route.best if route.is_main else ""}
        # Its error may lie in what the CSV does not keep.
        if not route.usable and (station.layout or not row.readable):
            record["locks"] = f"{record.get('locks', '')} ??".strip()
        # Left blank, it would inherit that of the row above.
        if route.stick and route.row.cell("approach_locking").text == "":
            record["approach_locking"] = f"(({route.release_ms / 1000:g}))"
    return record


def _merge(record: dict[str, str], more: dict[str, str]) -> None:
    """Points that both a station file and its table give."""
    for column, text in more.items():
        if column in COLUMNS and record.get(column, "") not in ("", text):
            record[column] = f"{record[column]} {text}".strip()
        elif text and text != "points":
            record[column] = text


def _english(text: str) -> str:
    with suppress(NotationError):
        return written(parse(text)).replace(") (", ")(").replace("秒", "s")
    return text


def _as_text(cell: str) -> str:
    """A spreadsheet must not take a name for a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
