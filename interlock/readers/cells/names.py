"""What each name in a table stands for."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from interlock.errors import quoted, unknown
from interlock.readers.cells.notation import DOUBLE_TIME, TIME, Bracket, If, NotationError, Or, Terms, parse
from interlock.readers.text import MAX_NAME_LENGTH, damage
from interlock.station.model import OFF
from interlock.station.needs import Input, LeverAt, Routes, Track
from interlock.station.table import LEVER_KINDS, POINTS_KINDS, Row

_HINTS = 50  # the search for the nearest name is slow
_RUN_TOGETHER = re.compile(r"\w+T(?:[-~/+&;.>|]+\w+|\d\w*)T")
_OTHER_BRACKETS = re.compile("[<>«»‹›〈〉《》〖-〛⟦-⟯❨-❵⦃-⦘]")
_CLOCK_TIME = re.compile(r"\d+:\d\d(:[\d.]+)?")
_PAIR_OF_POINTS = re.compile(r"\d+/\d+")
_TRACK_COLUMNS = ("signal_control", "route_locking", "approach_locking", "approach_release")


def lever_and_side(row: Row) -> tuple[str, str]:
    if row.kind != "overlap-lever" and row.name != row.signal and row.name.startswith(row.signal):
        return row.signal, row.name.removeprefix(row.signal)
    return row.name, "on"


class Names:
    """With no layout, a track exists by being named in a column that takes tracks."""

    def __init__(self, rows: Sequence[Row], laid: Iterable[str] | None) -> None:
        self.tracks = dict.fromkeys(laid or ())  # grows in the order in which they are met
        self.points = dict.fromkeys(row.name for row in rows if row.kind in POINTS_KINDS)
        self.inputs = dict.fromkeys(row.name for row in rows if row.kind == "input")
        self.overlap_levers = {row.name for row in rows if row.kind == "overlap-lever"}
        self._own_inputs, self._laid = set(self.inputs), laid is not None
        self._routes: dict[str, tuple[str, ...]] = {}
        self._aliases = {row.name + row.destination: (row.name,) for row in rows if row.destination}
        for row in (row for row in rows if row.is_route):
            self._routes[row.signal] = (*self._routes.get(row.signal, ()), row.name)
        for row in (row for row in rows if row.is_route):
            self._routes.setdefault(row.name, (row.name,))
        self._positions = {row.name: lever_and_side(row) for row in rows if row.kind in LEVER_KINDS}
        self._sides: dict[str, list[str]] = {}
        for lever, side in self._positions.values():
            self._sides.setdefault(lever, []).append(side)
        self._messages: dict[tuple[str, str], str] = {}
        if not self._laid:
            self.tracks = dict.fromkeys(row.name for row in rows if row.kind == "track")
        self._own_tracks = {*self.tracks, *(name for row in rows if not self._laid for name in self._tracks_in(row))}

    def routes(self, name: str, *, is_set: bool) -> Routes | None:
        found = self._routes.get(name) or (None if name in self._own_tracks else self._aliases.get(name))
        return Routes(name, found, is_set) if found else None

    def lever(self, name: str, *, bracketed: bool, in_condition: bool) -> LeverAt | None:
        """`(14R)` is at R and `14R` is not. But a key with a normal position is named by where it is: `98N`."""
        if name in self._positions:
            lever, side = self._positions[name]
            is_key = "N" in self._sides[lever][:2]
            found = LeverAt(lever, side, bracketed or (is_key and (in_condition or side == "N")))
            return found if side in self._sides[lever][:2] else None
        if name in self._sides:
            normal, reverse = (self._sides[name] if len(self._sides[name]) > 1 else [OFF, *self._sides[name]])[:2]
            return LeverAt(name, reverse if bracketed else normal)
        return None

    def input(self, name: str) -> Input | None:
        return Input(name) if name in self._own_inputs else None

    def is_track(self, name: str) -> bool:
        return name in self._own_tracks

    def track(self, name: str) -> Track | None:
        if name not in self._own_tracks and (
            self._laid or not name.endswith("T") or self._is_other(name) or not _may_be_track(name)
        ):
            return None
        self.tracks[name] = None
        return Track(name)

    def far_track(self, name: str) -> Track:
        """A neighbour's keeps its brackets only where one of ours has the same name."""
        _check(name)
        name = f"[{name}]" if name in self._own_tracks else name
        self.tracks[name] = None
        return Track(name)

    def far_input(self, name: str, *, holds: bool) -> Input:
        _check(name)
        name = f"[{name}]" if name in self._own_inputs else name
        self.inputs[name] = None
        return Input(name, holds)

    def unknown(self, what: str, name: str) -> NotationError:
        if (what, name) not in self._messages:
            self._messages[what, name] = _misread(name) or self._unknown(what, name)
        return NotationError(self._messages[what, name])

    def _unknown(self, what: str, name: str) -> str:
        if _RUN_TOGETHER.fullmatch(name[:200]):
            return f"{quoted(name)} looks like two tracks. Put a space between them."
        if what == "track" and (name in self._routes or name in self.points):
            kind = "points" if name in self.points else "a route"
            return f"{quoted(name)} is {kind}, and a track is needed here. Check the column."
        if len(self._messages) >= _HINTS:
            return f"unknown {what} {quoted(name)}."
        if what == "track" and not name.isdigit():
            return unknown(what, name, sorted(self._own_tracks))
        known = [*self.points, *self._routes, *self._positions, *self.inputs]
        message = unknown("points or track" if what == "track" else what, name, known)
        return message + (" Points need a row of their own." if name.isdigit() and not self.points else "")

    def _is_other(self, name: str) -> bool:
        return name in self.points or name in self._own_inputs or name in self._positions or name in self._routes

    def _tracks_in(self, row: Row) -> Iterator[str]:
        for column in _TRACK_COLUMNS if row.kind != "repeater" else ():
            with suppress(NotationError):
                terms = parse(DOUBLE_TIME.sub(" ", row.cell(column).text).strip())
                for name in _subjects(terms, bare_only=column == "signal_control"):
                    shared = name in self._routes and name.endswith("T")
                    if _may_be_track(name) and (shared or not self._is_other(name)):
                        yield name


def may_be_points(name: str, points: Collection[str]) -> bool:
    """One of these points, one end of a pair of them, or any pair such as 5/7."""
    return name in points or bool(_PAIR_OF_POINTS.fullmatch(name)) or any(name in each.split("/") for each in points)


@lru_cache(maxsize=10_000)
def _may_be_track(name: str) -> bool:
    if len(name) > MAX_NAME_LENGTH or not name.isprintable() or not re.search(r"\w", name) or name in ("同上", "仝上"):
        return False
    return not (TIME.fullmatch(name) or _misread(name) or _RUN_TOGETHER.fullmatch(name))


def _misread(name: str) -> str:
    """The message for what cannot be a new name, because it is spoilt or is a form of another notation."""
    if _OTHER_BRACKETS.search(name) and not _RUN_TOGETHER.fullmatch(name[:200]):
        return f"{quoted(name)} has a kind of bracket that is not read. Write a condition as {{3T if (5)}}."
    if _CLOCK_TIME.fullmatch(name):
        return f"{quoted(name)} looks like a time of day. Make the cell text, and give a time in seconds, as ((90))."
    return damage(name)


def _check(far_name: str) -> None:
    """Any name may be a neighbour's, but for one that is spoilt."""
    if message := _misread(far_name):
        raise NotationError(message)
    if TIME.fullmatch(far_name) and not far_name.isdigit():
        raise NotationError(f"the time {quoted(far_name)} stands among a neighbour's names. Check the brackets.")


def _subjects(terms: Terms, *, bare_only: bool) -> Iterator[str]:
    """The names that are ours, and stand in no condition."""
    for term in terms:
        match term:
            case If(subject, _):
                yield from _subjects(subject, bare_only=bare_only)
            case Or(one, other):
                yield from _subjects(one + other, bare_only=bare_only)
            case Bracket("{", inner) | Bracket("(", (If() | Or(),) as inner):
                yield from _subjects(inner, bare_only=bare_only)
            case Bracket("(", inner) if not bare_only:
                yield from _subjects(inner, bare_only=bare_only)
            case str():
                yield term
