"""A station from its rows. One that is not understood bars itself, and the rest still loads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from interlock.errors import Place, quoted, unknown
from interlock.readers.cells.columns import Columns
from interlock.readers.cells.names import Names, lever_and_side
from interlock.station.aspects import MAIN_ASPECTS
from interlock.station.exits import with_exits
from interlock.station.layout import Layout
from interlock.station.model import LINE, OFF, Area, Lever, LeverSide, Points, Route, Signal, Station
from interlock.station.needs import (
    Either,
    LeverAt,
    Lies,
    Need,
    Needs,
    Routes,
    SetBy,
    While,
    all_tracks,
    has,
    split,
    uses,
)
from interlock.station.table import (
    AREA_KINDS,
    COLUMNS,
    EXTRA_COLUMNS,
    LEVER_KINDS,
    POINTS_KINDS,
    ROUTE_KINDS,
    Finding,
    Row,
)

DEFAULT_RELEASE_MS = 90_000

_READS = {
    **dict.fromkeys(POINTS_KINDS, ("locks", "signal_control", "route_locking", "turnout")),
    **dict.fromkeys((*LEVER_KINDS, *AREA_KINDS), ("locks", "signal_control")),
    "restricted": ("locks", "signal_control", "indicator"),
    "input": (),
    "repeater": (),
    "track": (),
    **dict.fromkeys(ROUTE_KINDS, tuple(each for each in (*COLUMNS, *EXTRA_COLUMNS) if each != "turnout")),
}
"""The columns that each kind of row uses."""


def assemble(name: str, rows: Sequence[Row], signals: Mapping[str, Signal], layout: Layout | None) -> Station:
    rows = [
        replace(row, kind=signals[row.signal].kind if row.signal in signals else "home") if not row.kind else row
        for row in rows
    ]
    return with_exits(_Assembly(rows, signals, layout).station(name))


class _Assembly:
    def __init__(self, rows: Sequence[Row], signals: Mapping[str, Signal], layout: Layout | None) -> None:
        self._rows, self._layout, self._signals = rows, layout, dict(signals)
        self._names = Names(rows, [piece.track for piece in layout.pieces] if layout else None)
        self._columns = Columns(self._names)
        self._findings = self._columns.findings
        self._restricted = {row.name: row for row in reversed(rows) if row.kind == "restricted"}
        self._laid_points = dict.fromkeys(layout.machines.values() if layout else ())

    def station(self, name: str) -> Station:
        routes: dict[str, Route] = {}
        points: dict[str, Points] = {}
        levers: dict[str, Lever] = {}
        areas: dict[str, Area] = {}
        for row in self._rows:
            found = len(self._findings)
            if row.is_route and row.name in routes:
                self._error(
                    row.place, f"route {row.name} is already given at {routes[row.name].row.place}. Rename one."
                )
                routes[row.name] = replace(routes[row.name], usable=False)
            elif row.is_route:
                route = self._route(row)
                sound = self._sound(row, found) and self._restricted.get(row.name, row).readable
                routes[row.name] = route if sound else replace(route, usable=False)
            elif row.kind in POINTS_KINDS:
                points[row.name] = self._points(row, points.get(row.name), found)
            elif row.kind in LEVER_KINDS:
                self._lever(row, levers, found)
            elif row.kind in AREA_KINDS:
                needs = self._columns.locks(row.cell("locks")) + self._columns.tracks(row.cell("signal_control"))
                areas[row.name] = Area(row.name, row.kind, needs + (areas[row.name].needs if row.name in areas else ()))
        repeaters = self._check_the_rest(routes)
        for signal, its in _by_signal(routes.values()).items():
            if all(route.is_permission for route in its):
                self._signals[signal] = Signal(signal, "shunt-permission")
        return Station(
            name,
            routes,
            points,
            self._signals,
            tuple(self._names.tracks),
            self._layout,
            tuple(self._findings),
            tuple(self._rows),
            {each: _with_two_sides(lever) for each, lever in levers.items()},
            areas,
            tuple(self._names.inputs),
            repeaters,
        )

    def _route(self, row: Row) -> Route:
        columns, kind = self._columns, row.kind if row.kind in ROUTE_KINDS else "home"
        if self._layout and row.signal not in self._layout.posts:
            self._error(row.place.at("signal"), unknown("signal", row.signal, self._layout.posts))
        self._signals.setdefault(row.signal, Signal(row.signal, kind))
        locks = columns.locks(row.cell("locks"))
        set_by, control = self._control(row)
        optional, control = split(control, self._is_overlap)
        if without := self._restricted.get(row.name):
            locks, beyond = _without(locks, columns.locks(without.cell("locks")))
            control, further = _without(control, self._control(without)[1])
            optional += beyond + further
        groups = columns.route_locking(row.cell("route_locking"))
        approach, release_ms = columns.approach_locking(row.cell("approach_locking"))
        if release_ms is None:
            message = f"route {row.name} has no release time, so it gets 90 s of stick locking. Add one, as ((90))."
            self._findings.append(Finding("warning", row.cell("approach_locking").place, message))
        best = row.cell("aspect")
        if best.text not in ("", *MAIN_ASPECTS):
            self._error(best.place, unknown("aspect", best.text, MAIN_ASPECTS))
        return Route(
            row.name,
            row.signal,
            kind,
            row,
            locks,
            control,
            set_by,
            optional,
            groups,
            approach,
            release_ms or DEFAULT_RELEASE_MS,
            stick=release_ms is None or not approach,
            usable=True,
            approach_release=all_tracks(columns.tracks(row.cell("approach_release"))),
            exit=row.cell("exit").text,
            best=best.text if best.text in MAIN_ASPECTS else "",
            indicator=row.cell("indicator").text,
        )

    def _control(self, row: Row) -> tuple[Needs, Needs]:
        """The through routes that set it, and the rest of its signal control."""
        cell = row.cell("signal_control")
        set_by, rest = split(self._columns.signal_control(cell), lambda need: has(need, SetBy))
        if not _only_setters(set_by):
            self._error(cell.place, "'or' stands between a through route and something else. Put the choice in { }.")
        return set_by, rest

    def _is_overlap(self, need: Need) -> bool:
        levers = (leaf.lever for leaf, _ in uses((need,), LeverAt))
        return has(need, Lies) or not self._names.overlap_levers.isdisjoint(levers)

    def _points(self, row: Row, earlier: Points | None, found: int) -> Points:
        """A station file and its table may both give the same points, and then both count."""
        columns, turnout = self._columns, row.cell("turnout")
        if self._layout and row.name not in self._laid_points:
            self._error(row.place, unknown("points", row.name, self._laid_points))
        number = int(turnout.text) if turnout.text.isdecimal() and len(turnout.text) < 3 else None
        if turnout.text and not number:
            self._error(turnout.place, f"{quoted(turnout.text)} is not a turnout's number. Give one such as 12.")
        locking = columns.tracks(row.cell("signal_control")) + columns.locks(row.cell("locks"))
        time_locks = columns.time_locks(row.cell("route_locking"))
        earlier = earlier or Points(row.name, row)
        return Points(
            row.name,
            row if locking else earlier.row,
            tuple(dict.fromkeys(earlier.locking + locking)),
            tuple(dict.fromkeys(earlier.time_locks + time_locks)),
            earlier.by_hand or row.kind == "hand-points",
            number or earlier.turnout,
            earlier.usable and self._sound(row, found),
        )

    def _lever(self, row: Row, levers: dict[str, Lever], found: int) -> None:
        name, side = lever_and_side(row)
        lever = levers.get(name, Lever(name, row.kind, {}))
        set_by, control = self._control(row)
        locks = self._columns.locks(row.cell("locks")) + control
        sides = dict(lever.sides)
        if side in sides or len(sides) == 2:
            self._error(row.place, f"lever {name} has its positions already: {' and '.join(sides)}. Rename this one.")
        else:
            sides[side] = LeverSide(locks, set_by)
        levers[name] = replace(lever, sides=sides, usable=lever.usable and self._sound(row, found))

    def _check_the_rest(self, routes: dict[str, Route]) -> dict[str, str]:
        """What can be judged only once all routes are known. Returns the repeaters."""
        repeaters = {}
        for row in self._rows:
            main = routes[row.name].row if row.kind == "restricted" and row.name in routes else None
            for column in (*COLUMNS, *EXTRA_COLUMNS) if row.kind in _READS else ():
                cell = row.cell(column)
                if cell.text and column not in _READS[row.kind] and not (main and main.cell(column).text == cell.text):
                    message = (
                        f"a row of kind {row.kind} does not use this column, so {quoted(cell.text)} has no effect."
                    )
                    self._findings.append(Finding("warning", cell.place, message))
            if row.kind == "restricted" and not main:
                self._error(row.place, f"this row gives route {row.name} without its overlap, but none gives it with.")
            elif row.kind == "restricted" and self._restricted[row.name] is not row:
                self._error(row.place, f"route {row.name} is given without its overlap twice. Keep one.")
                routes[row.name] = replace(routes[row.name], usable=False)
            elif row.kind == "track" and not self._names.is_track(row.name):
                self._error(row.place, str(self._names.unknown("track", row.name)))
            elif row.kind == "repeater" and (row.signal not in self._signals or row.name in self._signals):
                self._error(row.place, f"repeater {row.name} needs a name of its own, and a signal that it follows.")
            elif row.kind == "repeater":
                repeaters[row.name] = row.signal
        for name, route in routes.items():
            if route.exit not in ("", LINE) and route.exit not in self._signals:
                self._error(route.row.cell("exit").place, unknown("exit", route.exit, [*self._signals, LINE]))
                routes[name] = replace(route, exit="", usable=False)
        return repeaters

    def _sound(self, row: Row, found: int) -> bool:
        return row.readable and not any(each.level == "error" for each in self._findings[found:])

    def _error(self, place: Place, message: str) -> None:
        self._findings.append(Finding("error", place, message))


def _only_setters(needs: Needs) -> bool:
    return all(
        all(map(_only_setters, need.options))
        if isinstance(need, Either)
        else _only_setters(need.needs)
        if isinstance(need, While)
        else isinstance(need, SetBy)
        for need in needs
    )


def _without(full: Needs, restricted: Needs) -> tuple[Needs, Needs]:
    """What a route always needs, and what only its overlap does. A blank cell in the restricted row changes nothing."""
    beyond = tuple(need for need in full if restricted and need not in restricted and not has(need, Routes))
    always = (need for need in (*full, *restricted) if need not in beyond)
    return tuple(dict.fromkeys(always)), beyond


def _by_signal(routes: Iterable[Route]) -> dict[str, list[Route]]:
    found: dict[str, list[Route]] = {}
    for route in routes:
        found.setdefault(route.signal, []).append(route)
    return found


def _with_two_sides(lever: Lever) -> Lever:
    """It starts where it locks nothing out."""
    sides = {OFF: LeverSide(), **lever.sides} if len(lever.sides) == 1 else lever.sides
    order = sorted(sides, key=lambda side: any(not each.set for each, _ in uses(sides[side].locks, Routes)))
    return replace(lever, sides={side: sides[side] for side in order})
