"""Every single error of some kinds that a table can be given. Each is a change to the text of its cells."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from interlock.readers.assembly import assemble
from interlock.station.model import Route, Station
from interlock.station.table import COLUMNS, LEVER_KINDS, Cell, Row

_GROUP = re.compile(r"\([^()]*\)")


class Slip(NamedTuple):
    kind: str
    subject: str  # the route or points whose row has it
    words: str
    cells: Mapping[tuple[str, str], str]  # by row and column

    def planted(self, station: Station) -> Station:
        def spoilt(row: Row) -> Row:
            mine = {column: text for (name, column), text in self.cells.items() if name == _key(row)}
            cells = {column: Cell(text, row.cell(column).place) for column, text in mine.items()}
            return replace(row, cells={**row.cells, **cells}) if cells else row

        signals = station.signals if station.layout else {}
        return assemble(station.name, [*map(spoilt, station.rows)], signals, station.layout)


def slips(station: Station) -> Iterator[Slip]:
    for route in station.routes.values():
        yield from _in_route(station, route)
    for row in (each for each in station.rows if each.kind in ("restricted", *LEVER_KINDS)):
        subject = row.name if row.kind == "restricted" else row.signal
        yield from (each._replace(subject=subject) for each in _tracks_left_out(station, row))
    for name, points in station.points.items():
        for track in points.detector:
            yield _with("detector missing", points.row, "signal_control", track, "")
            for other in (each for each in station.tracks if each not in points.detector):
                slip = _with("detector wrong", points.row, "signal_control", track, other)
                yield slip._replace(words=f"{name}: {other} for {track}")


def _in_route(station: Station, route: Route) -> Iterator[Slip]:
    row, name = route.row, route.name
    for points, position in route.points.items():
        right, wrong = (points, f"({points})")[:: 1 if position == "normal" else -1]
        yield _with("points left out", row, "locks", right, "")
        yield _with("points the wrong way", row, "locks", right, wrong)
    yield from _tracks_left_out(station, row)
    for other in (station.routes[each] for each in row.cell("locks").text.split() if each in station.routes):
        yield (one := _with("opposing lock missing", row, "locks", other.name, ""))
        if other.name > name and name in other.row.cell("locks").text.split():
            back = _with(one.kind, other.row, "locks", name, "")
            yield one._replace(words=f"{one.words}, and back", cells={**one.cells, **back.cells})
    groups = _GROUP.findall(row.cell("route_locking").text)
    for place in range(len(groups) - 1):
        text = "".join([*groups[:place], groups[place + 1], groups[place], *groups[place + 2 :]])
        yield Slip("groups out of order", name, f"{name}: {text}", {(_key(row), "route_locking"): text})


def _tracks_left_out(station: Station, row: Row) -> Iterator[Slip]:
    for column in COLUMNS:
        for track in (each for each in re.findall(r"\w+", row.cell(column).text) if each in station.tracks):
            group = next(
                (each for each in _GROUP.findall(row.cell(column).text) if re.match(rf"\({track}\b", each)), ""
            )
            yield _with("track left out", row, column, group or track, "")


def _with(kind: str, row: Row, column: str, old: str, new: str) -> Slip:
    text, count = re.subn(rf"(?<![\w(]){re.escape(old)}(?![\w)])", new, row.cell(column).text)
    assert count == 1, (row.name, column, old)
    return Slip(kind, row.name, f"{row.name}: {old} in {column}", {(_key(row), column): text})


def _key(row: Row) -> str:
    return f"{row.kind} {row.name}"
