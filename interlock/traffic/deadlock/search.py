"""Looks for a way out: an order of moves, one train at a time, that takes every train to the end of its workings.

Whether there is one is a hard question in general, so the search is bounded. A way that it finds is a real one.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from interlock.traffic.deadlock.board import Board, Position
from interlock.traffic.deadlock.look_ahead import deadlocked


class Play(NamedTuple):
    unit: str
    to: Position | None  # None: right off the line


class _Line(NamedTuple):
    cost: int  # how many times it passes over a likelier play
    number: int
    board: Board
    plays: list[Play]
    choices: Iterator[Play]


def find_way_out(board: Board, tries: int) -> list[Play] | None:
    start = board.copy()
    plays = clear_off(start)
    if not start.at:
        return plays
    if deadlocked(start):
        return None
    # It dives by the likeliest plays. Lines with fewer second thoughts come first, so an early mistake is soon undone.
    lines, known, numbers = [_Line(0, 0, start, plays, _plays(start))], set(), count(-1, -1)
    while lines and tries:
        line = heappop(lines)
        if (play := next(line.choices, None)) is None:
            continue
        assert play.to
        there = line.board.copy()
        there.move(play.to)
        heappush(lines, line._replace(cost=line.cost + 1))
        if (key := (frozenset(there.at.values()), frozenset(there.on.values()))) in known:
            continue
        known.add(key)
        tries -= 1
        if not deadlocked(there):
            cleared = clear_off(there)
            if not there.at:
                return [*line.plays, play, *cleared]
            heappush(lines, _Line(line.cost, next(numbers), there, [*line.plays, play, *cleared], _plays(there)))
    return None


def follow(board: Board, plays: list[Play]) -> list[Play] | None:
    """What is left of an earlier way out, if it still is one."""
    board, left = board.copy(), []
    for play in plays:
        here = board.at.get(play.unit)
        if not here or (play.to and board.progress(play.to) <= board.progress(here)):
            continue
        if not play.to and _runs_off(board, play.unit):
            board.lift(play.unit)
        elif play.to and play.to.train == here.train and play.to.spot in board.reach(play.unit):
            board.move(play.to)
        else:
            break
        left.append(play)
    left += clear_off(board)
    return None if board.at else left


def clear_off(board: Board) -> list[Play]:
    """Takes off each unit that can finish while the rest stand still. That never spoils a way out."""
    plays: list[Play] = []
    before = -1
    while before != len(plays):
        before = len(plays)
        for unit in sorted(board.at, key=lambda unit: _steps_left(board, unit)):
            if _runs_off(board, unit):
                board.lift(unit)
                plays.append(Play(unit, None))
    return plays


def _steps_left(board: Board, unit: str) -> tuple[int, str]:
    train, spot = board.at[unit]
    return 2 * len(board.paths.services[train].calls) - spot.step, unit


def _runs_off(board: Board, unit: str) -> bool:
    start, position = None, board.at[unit]
    ends: dict[tuple[int, str], str] = {}  # a shuttle makes the same few trips all day
    while True:
        service = board.paths.services[position.train]
        trip = id(board.paths.table(position.train)), position.spot.place
        if trip not in ends:
            spots = (each for each in board.reach(unit, start) if board.has_ended(Position(service.name, each)))
            if (end := next(spots, None)) is None:
                return False
            if start:
                ends[trip] = end.place
            place = end.place
        else:
            place = ends[trip]
        if service.name not in board.units.next:
            return not board.onward(service)
        start = position = Position(board.units.next[service.name], position.spot._replace(step=1, place=place))


def _plays(board: Board) -> Iterator[Play]:
    """First those that clear a road: off a link, or out of a crowded station, and into one that is empty."""
    network, ranked = board.paths.network, []
    crowd = {name: sum(each in board.on for each in berths) for name, berths in network.berths_at.items()}
    for unit, (train, here) in board.at.items():
        calls = board.paths.services[train].calls
        station = calls[here.call].station
        aside = not here.place or (here.in_berth and crowd[station] < len(network.berths_at[station]))
        left = _steps_left(board, unit)
        for hops, spot in enumerate(board.reach(unit)):
            there = calls[min(spot.call, len(calls) - 1)].station
            fills = not spot.in_berth or crowd[there] + 1 >= len(network.berths_at[there])
            rank = not spot.in_berth, fills, aside, left, -hops if aside else hops
            ranked.append((rank, Play(unit, Position(train, spot))))
    return (play for _, play in sorted(ranked))
