"""Everything beside and on the track, and how it moves on in time."""

from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

from interlock.station.aspects import ASPECTS
from interlock.station.layout import Path, Position
from interlock.station.model import Station
from io_sim.point_machine import PointMachine
from io_sim.train import Train, Working

MAX_STEP_MS: Final = 100
"""Trains move in steps no longer than this, whatever the cycle time."""


class Failures(NamedTuple):
    """The equipment that is out of order."""

    jammed: frozenset[str] = frozenset()
    undetected: frozenset[str] = frozenset()
    blind: frozenset[str] = frozenset()  # tracks that see no train
    down: frozenset[str] = frozenset()  # tracks that read occupied
    lamps: frozenset[tuple[str, str]] = frozenset()  # signal and lamp


class Railway:
    def __init__(self, station: Station) -> None:
        self.layout = station.layout
        self.points = {name: PointMachine() for name in station.points}
        self.aspects = dict.fromkeys(station.signals, "stop")
        self.posts = dict(self.aspects)  # what a driver reads at each signal: the best aspect on its post
        self.dark: set[str] = set()
        self.failures = Failures()
        self.shunted: set[str] = set()
        self.occupied: set[str] = set()  # in truth
        self.reads_occupied: set[str] = set()
        self.waiting: list[Working] = []
        self.trains: list[Train] = []
        self.changes = 0  # counts every change to tracks, points and lamps, so that readers can skip quiet cycles
        self._moving: list[PointMachine] = []

    def lie(self, points: str) -> Position | None:
        return self.points[points].lie

    def shunt(self, track: str, *, on: bool) -> None:
        (self.shunted.add if on else self.shunted.discard)(track)
        self._find_occupied()

    def fail(self, failures: Failures) -> None:
        self.failures = failures
        for name, machine in self.points.items():
            machine.jammed = name in failures.jammed
        self._find_occupied()

    def show(self, signal: str, aspect: str) -> None:
        """An aspect that lacks a lamp leaves the signal dark, which counts as stop."""
        self.dark.discard(signal)
        if self.failures.lamps and any((signal, lamp) in self.failures.lamps for lamp in ASPECTS[aspect].lamps):
            self.dark.add(signal)
            aspect = "stop"
        if self.aspects[signal] != aspect:
            self.aspects[signal] = aspect
            self.changes += 1
            if self.layout and signal in self.layout.posts:
                post = self.layout.on_post_with(signal)
                self.posts.update(
                    dict.fromkeys(post, max(map(self.aspects.__getitem__, post), key=list(ASPECTS).index))
                )

    def reverse(self, name: str) -> str:
        """Turns a train round. Returns why it cannot be, if so."""
        train = next((each for each in self.trains if each.working.name == name and each.pieces), None)
        if train is None or train.speed or train.wrecked:
            return "it is not in the station" if train is None else "it is moving" if train.speed else "it is wrecked"
        train.reverse(self.lie)
        return ""

    def drive(self, points: str, position: Position) -> bool:
        """Whether a throw begins."""
        begins = self.points[points].drive(position)
        if begins:
            self._moving.append(self.points[points])
            self._points_changed()
        return begins

    def advance(self, ms: int) -> None:
        if self._moving:
            before, self._moving = self._moving, [machine for machine in self._moving if not machine.advance(ms)]
            if len(before) != len(self._moving):
                self._points_changed()
        for train in self.trains:
            train.look_out(self.trains, self.lie, self.posts)
        if [train for train in self.trains if train.run(ms / 1000, self.lie, self.posts)]:
            self.trains = [train for train in self.trains if not train.gone]
            self._find_occupied()

    def admit(self, routed: Iterable[str]) -> None:
        """Lets in each waiting train whose line is empty up to the first signal, and has nothing routed over it."""
        assert self.layout
        routed = set(routed)
        first_in_line = {working.entry: working for working in reversed(self.waiting)}
        for working in reversed(first_in_line.values()):
            line = self.layout.path(working.entry, self.layout.inward(working.entry), self.lie, shunting=True)
            # A signal that stands at the very edge has no line before it: the train waits for it to clear.
            first = self.layout.signal_at(working.entry, self.layout.inward(working.entry), shunting=True)
            if first:
                taken = working.obeys and (self.posts[first] == "stop" or not self.occupied.isdisjoint(line.tracks))
            else:
                taken = not {*self.occupied, *routed, *self._tracks_ahead()}.isdisjoint(line.tracks)
            if not taken:
                self.waiting.remove(working)
                self.trains.append(Train(working, self.layout, self.lie, self.posts))

    def path_from(self, signal: str) -> Path:
        """Where a signal's present aspect leads."""
        assert self.layout
        return self.layout.path_from(signal, self.lie, shunting=self.posts[signal] == "shunt")

    def _tracks_ahead(self) -> Iterator[str]:
        """Where trains may come without passing another signal at stop."""
        assert self.layout
        for train in self.trains:
            yield from train.ahead.tracks
        for signal in self.layout.posts:
            if self.aspects[signal] != "stop":
                yield from self.path_from(signal).tracks

    def _points_changed(self) -> None:
        self.changes += 1
        for train in self.trains:
            train.look_ahead(self.lie)

    def _find_occupied(self) -> None:
        self.occupied = self.shunted | {piece.track for train in self.trains for piece, _ in train.pieces}
        self.reads_occupied = self.occupied - self.failures.blind | self.failures.down
        self.changes += 1
