"""Everything beside and on the track, and how it moves on in time."""

from collections.abc import Iterable, Iterator
from typing import Final

from interlock.station.layout import Position
from interlock.station.model import Station
from io_sim.point_machine import PointMachine
from io_sim.train import Train, Working

MAX_STEP_MS: Final = 100
"""Trains move in steps no longer than this, whatever the cycle time."""


class Railway:
    def __init__(self, station: Station) -> None:
        self.layout = station.layout
        self.points = {name: PointMachine() for name in station.points}
        self.aspects = dict.fromkeys(station.signals, "stop")
        self.shunted: set[str] = set()
        self.occupied: set[str] = set()
        self.waiting: list[Working] = []
        self.trains: list[Train] = []
        self.changes = 0  # counts every change to tracks, points and lamps, so that readers can skip quiet cycles
        self._moving: list[PointMachine] = []

    def lie(self, points: str) -> Position | None:
        return self.points[points].lie

    def shunt(self, track: str, *, on: bool) -> None:
        (self.shunted.add if on else self.shunted.discard)(track)
        self._find_occupied()

    def show(self, signal: str, aspect: str) -> None:
        if self.aspects[signal] != aspect:
            self.aspects[signal] = aspect
            self.changes += 1

    def drive(self, points: str, position: Position) -> bool:
        """Whether a throw begins."""
        begins = self.points[points].drive(position)
        if begins:
            self._moving.append(self.points[points])
            self._points_changed()
        return begins

    def advance(self, ms: int) -> None:
        if self._moving and [machine for machine in self._moving if machine.advance(ms)]:
            self._moving = [machine for machine in self._moving if machine.lie is None]
            self._points_changed()
        if [train for train in self.trains if train.run(ms / 1000, self.lie, self.aspects)]:
            self.trains = [train for train in self.trains if not train.gone]
            self._find_occupied()

    def admit(self, routed: Iterable[str]) -> None:
        """Lets in each waiting train whose line is empty up to the first signal, and has nothing routed over it."""
        assert self.layout
        routed = set(routed)
        first_in_line = {working.entry: working for working in reversed(self.waiting)}
        for working in reversed(first_in_line.values()):
            line = self.layout.path(working.entry, self.layout.inward(working.entry), self.lie)
            # A signal that stands at the very edge has no line before it: the train waits for it to clear.
            first = self.layout.signal_at(working.entry, self.layout.inward(working.entry))
            if first:
                taken = working.obeys and (self.aspects[first] == "stop" or not self.occupied.isdisjoint(line.tracks))
            else:
                taken = not {*self.occupied, *routed, *self._tracks_ahead()}.isdisjoint(line.tracks)
            if not taken:
                self.waiting.remove(working)
                self.trains.append(Train(working, self.layout, self.lie, self.aspects))

    def _tracks_ahead(self) -> Iterator[str]:
        """Where trains may come without passing another signal at stop."""
        assert self.layout
        for train in self.trains:
            yield from train.ahead.tracks
        for signal in self.layout.posts:
            if self.aspects[signal] != "stop":
                yield from self.layout.path_from(signal, self.lie).tracks

    def _points_changed(self) -> None:
        self.changes += 1
        for train in self.trains:
            train.look_ahead(self.lie)

    def _find_occupied(self) -> None:
        self.occupied = self.shunted | {piece.track for train in self.trains for piece, _ in train.pieces}
        self.changes += 1
