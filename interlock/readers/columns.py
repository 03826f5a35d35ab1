"""What each column of a table means. A cell that is not understood becomes a finding, and bars its route."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal

from interlock.errors import quoted, unknown
from interlock.readers.notation import NotationError, Term, Terms, inside, parse, written
from interlock.readers.rows import Cell, Row
from interlock.station.layout import Position
from interlock.station.model import Finding, Route

DEFAULT_RELEASE_MS = 90_000
MAX_RELEASE_S = 3600


class Columns:
    """Reads cells against a station's names. With no layout, a track exists by being named."""

    def __init__(self, rows: Sequence[Row], points: Collection[str], tracks: Collection[str] | None) -> None:
        self.findings: list[Finding] = []
        self.tracks = dict.fromkeys(tracks or ())
        self._any_track = tracks is None
        self._points = points
        self._levers: dict[str, list[str]] = {}
        for row in rows:
            self._levers.setdefault(row.signal, []).append(row.name)
        for row in rows:
            self._levers.setdefault(row.name, [row.name])

    def route(self, row: Row) -> Route:
        before = len(self.findings)
        points, locked_out = self._locks(row.cells["locks"])
        signal_control = self.track_list(row.cells["signal_control"])
        route_locking = self._groups(row.cells["route_locking"])
        approach, release_ms = self._approach(row.cells["approach_locking"])
        usable = len(self.findings) == before
        if release_ms is None:
            approach, release_ms = (), DEFAULT_RELEASE_MS
            message = f"route {row.name} has no release time, so it gets 90 s of stick locking. Add one, as ((90))."
            self.findings.append(Finding("warning", row.cells["approach_locking"].place, message))
        return Route(
            row.name, row.signal, points, locked_out, signal_control, route_locking, approach, release_ms, usable
        )

    def track_list(self, cell: Cell) -> tuple[str, ...]:
        tracks: list[str] = []
        self._each(cell, lambda term: tracks.append(self._track(term)))
        return tuple(dict.fromkeys(tracks))

    def _locks(self, cell: Cell) -> tuple[Mapping[str, Position], tuple[str, ...]]:
        points: dict[str, Position] = {}
        locked_out: list[str] = []

        def hold(name: str, position: Position) -> None:
            if name not in self._points:
                raise NotationError(unknown("points or route", name, [*self._points, *self._levers]))
            if points.setdefault(name, position) != position:
                raise NotationError(f"points {name} are wanted both normal and reverse. Keep one.")

        def read(term: Term) -> None:
            if reverse := inside(term, "("):
                for each in reverse:
                    hold(_name(each), "reverse")
            elif _name(term) in self._levers and term not in self._points:
                locked_out.extend(self._levers[_name(term)])
            else:
                hold(_name(term), "normal")

        self._each(cell, read)
        return points, tuple(dict.fromkeys(locked_out))

    def _groups(self, cell: Cell) -> tuple[tuple[str, ...], ...]:
        groups: list[tuple[str, ...]] = []
        self._each(cell, lambda term: groups.append(tuple(map(self._track, inside(term, "(") or (term,)))))
        return tuple(groups)

    def _approach(self, cell: Cell) -> tuple[tuple[str, ...], int | None]:
        tracks: list[str] = []
        times: list[int] = []

        def read(term: Term) -> None:
            bracketed = inside(term, "((") or inside(term, "(")
            if bracketed or (term not in self.tracks and _TIME.fullmatch(_name(term))):
                if times:
                    raise NotationError("there are two release times. Keep one.")
                times.append(_milliseconds(bracketed or (term,)))
            else:
                tracks.append(self._track(term))

        self._each(cell, read)
        return tuple(tracks), times[0] if times else None

    def _track(self, term: Term) -> str:
        name = _name(term)
        if name not in self.tracks and (not self._any_track or name in self._points):
            raise NotationError(unknown("track", name, self.tracks))
        self.tracks[name] = None
        return name

    def _each(self, cell: Cell, read: Callable[[Term], None]) -> None:
        with self._reporting(cell):
            for term in parse(cell.text):
                with self._reporting(cell):
                    read(term)

    @contextmanager
    def _reporting(self, cell: Cell) -> Iterator[None]:
        try:
            yield
        except NotationError as error:
            self.findings.append(Finding("error", cell.place, str(error)))


_TIME = re.compile(r"(\d{1,9}(?:\.\d{1,3})?)(?:s|sec|秒)?", re.ASCII)


def _name(term: Term) -> str:
    if not isinstance(term, str):
        raise NotationError(f"{quoted(written((term,)))} is not a form that this column takes.")
    return term


def _milliseconds(terms: Terms) -> int:
    match = _TIME.fullmatch(written(terms))
    if not match or not 0 < Decimal(match[1]) <= MAX_RELEASE_S:
        raise NotationError(f"{quoted(written(terms))} is not a time. Give up to {MAX_RELEASE_S} seconds, as ((90)).")
    return int(Decimal(match[1]) * 1000)
