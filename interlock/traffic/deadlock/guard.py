"""Admits a move only if every train on the line can still finish after it."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from interlock.traffic.deadlock.board import Board, Position
from interlock.traffic.deadlock.look_ahead import deadlocked
from interlock.traffic.deadlock.search import Play, clear_off, find_way_out, follow
from interlock.traffic.deadlock.units import Units
from interlock.traffic.picture.paths import OUTSIDE, Spot
from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic
from interlock.traffic.timetable import Timetable

LEAST_TRIES, TRIES_EACH = 60, 6
"""The search's limit: so many positions, and so many more for each train."""
HARDER = 10
"""It tries this many times as hard for the line as it is, when it has no way out left."""


class Objection(NamedTuple):
    kind: Literal["deadlock", "room"]  # within two moves, or further on
    trains: tuple[str, ...]


class Guard:
    """It keeps the last way out that it found. The first move of that is always admitted, so the line never stands
    still for want of a search's finding one again."""

    def __init__(self, timetable: Timetable) -> None:
        self._units = Units(timetable)
        self._ways: dict[bool, list[Play]] = {True: [], False: []}  # with the closed berths heeded, and without
        self._known: object = None
        self._objections: dict[Position, Objection] = {}
        self._has_way: dict[bool, bool] = {}

    def objection(self, traffic: Traffic, run: Run, to: Spot) -> Objection | None:
        """If there is none, the move is taken as made."""
        before, position = self._board(traffic), Position(run.name, to)
        closed = _closed(traffic)
        if self._known != (known := (before.at, before.on, closed)):
            self._known, self._objections, self._has_way = known, {}, {}
        if position not in self._objections:
            after = before.copy()
            for each in (*self._awaited(traffic, run), position):
                after.move(each)
            if (found := self._judge(before, after, after.unit(run.name), closed)) is None:
                return None
            self._objections[position] = found
        return self._objections[position]

    def _judge(self, before: Board, after: Board, unit: str, closed: frozenset[str]) -> Objection | None:
        # A closed berth is avoided while that can be done. After that, it is taken to open again some time.
        for shut in (closed, frozenset[str]()) if closed else (closed,):
            before.closed = after.closed = shut
            if self._finds_way(after, 1):
                return None
            if bool(shut) not in self._has_way:
                self._has_way[bool(shut)] = self._finds_way(before, HARDER)
                if self._has_way[bool(shut)] and self._follows_way(after):
                    return None
            if self._has_way[bool(shut)]:
                break
        else:
            if _does_no_harm(before, after, unit):
                return None
        locked = deadlocked(after)
        if unit in locked or not set(locked) <= set(deadlocked(before)):
            return Objection("deadlock", tuple(after.at[each].train for each in locked))
        clear_off(after)
        return Objection("room", tuple(each.train for each in after.at.values()))

    def _follows_way(self, board: Board) -> bool:
        return self._keep(board, follow(board, self._ways[bool(board.closed)]))

    def _finds_way(self, board: Board, effort: int) -> bool:
        tries = effort * (LEAST_TRIES + TRIES_EACH * len(board.at))
        return self._follows_way(board) or self._keep(board, find_way_out(board, tries))

    def _keep(self, board: Board, way: list[Play] | None) -> bool:
        if way is not None:
            self._ways[False] = self._ways[bool(board.closed)] = way
        return way is not None

    def _board(self, traffic: Traffic) -> Board:
        there = [run for runs in traffic.standing_in.values() for run in runs]
        admitted = [run for run in traffic.runs.values() if run.spot == OUTSIDE and run.hops]
        # On a link, those that are on it come before one that has only leave to go there. Of two parts that are to
        # join, the one that came first stays where it is.
        runs = sorted((*there, *admitted), key=lambda run: (bool(run.hops), run.ticket * _ends_here(run)))
        awaited = dict.fromkeys(each for run in runs for each in self._awaited(traffic, run))
        return Board(traffic.paths, self._units, (*awaited, *(Position(run.name, run.bound) for run in runs)))

    def _awaited(self, traffic: Traffic, run: Run) -> Iterator[Position]:
        """The trains that it will join, if they are not yet on the line."""
        for name in self._units.needed.get(run.name, ()):
            if name not in traffic.gone and (name not in traffic.runs or traffic.runs[name].bound == OUTSIDE):
                yield Position(name, OUTSIDE)


def _ends_here(run: Run) -> bool:
    return run.bound.in_berth and run.ends(run.bound.call)


def _closed(traffic: Traffic) -> frozenset[str]:
    """Berths that are blocked for work, or are occupied by no train that is known."""
    under = {track for runs in traffic.standing_in.values() for run in runs if run.seen for track in run.seen.tracks}
    return frozenset(traffic.network.berth_of[each] for each in (traffic.panel.unclear - under) | traffic.panel.blocked)


def _does_no_harm(before: Board, after: Board, unit: str) -> bool:
    """Some trains are locked in already, by moves made by hand. The rest may still get away."""
    before, after = before.copy(), after.copy()
    clear_off(before)
    clear_off(after)
    return unit not in after.at and after.at.keys() <= before.at.keys()
