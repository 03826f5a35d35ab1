"""Everything beside and on the track, and how it moves on in time."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Final, NamedTuple

from interlock.station.aspects import ASPECTS
from interlock.station.layout import OTHER_SIDE, Path, Position, Side
from interlock.station.model import Station
from io_sim.driver import braking_distance
from io_sim.level_crossing import LevelCrossing
from io_sim.point_machine import PointMachine
from io_sim.train import Train, Working

MAX_STEP_MS: Final = 100
"""Trains move in steps no longer than this, whatever the cycle time."""
FOLLOWING_MS: Final = 3000
"""Four samples at the longest cycle. The track must pick up between two trains, or the one in front is lost."""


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
        self.crossings = {name: LevelCrossing(it.warning_ms, it.barriers) for name, it in station.crossings.items()}
        self.roads = {joint: name for name, each in station.crossings.items() for joint in each.joints}
        self.aspects = dict.fromkeys(station.signals, "stop")
        self.posts = dict(self.aspects)  # what a driver reads at each signal: the best aspect on its post
        self.dark: set[str] = set()
        self.failures = Failures()
        self.shunted: set[str] = set()
        self.visited: set[str] = set()  # by trains that run on a whole line's railway
        self.occupied: set[str] = set()  # in truth
        self.reads_occupied: set[str] = set()
        self.waiting: list[Working] = []
        self.trains: list[Train] = []
        self.changes = 0  # counts every change to tracks, points and lamps, so that readers can skip quiet cycles
        self._on: dict[str, list[Train]] = {}  # by track
        self._just_left: dict[str, int] = {}  # entries' tracks that a train has left inwards, with the ms still to wait
        self._moving: list[str] = []
        self._closing: list[LevelCrossing] = []

    def lie(self, points: str) -> Position | None:
        return self.points[points].lie

    def shunt(self, track: str, *, on: bool) -> None:
        (self.shunted.add if on else self.shunted.discard)(track)
        self._find_occupied()

    def visit(self, tracks: set[str]) -> None:
        self.visited = tracks
        self._find_occupied()

    def warn(self, name: str, *, on: bool) -> None:
        crossing = self.crossings[name]
        if on == (crossing.warned_ms is None):
            crossing.warned_ms = 0 if on else None
            self._closing = [each for each in self._closing if each is not crossing] + [crossing] * on
            self.changes += 1

    def obstructed(self, path: Path, heading: Side) -> str | None:
        """The first crossing in a path that has an obstacle on it."""
        roads = (self.roads.get(piece.end(OTHER_SIDE[heading])) for piece in path.pieces if self.roads)
        return next((road for road in roads if road and self.crossings[road].obstacle), None)

    def train(self, name: str) -> Train | None:
        return next((each for each in self.trains if each.working.name == name), None)

    def replace(self, old: Iterable[Train], new: Iterable[Train]) -> None:
        """Takes trains off the rails, and puts others on."""
        self.trains = [*(each for each in self.trains if each not in old), *new]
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
        if (train := self.train(name)) is None or not train.pieces:
            return "it is not in the station"
        if train.speed or train.wrecked:
            return "it is moving" if train.speed else "it is wrecked"
        train.reverse(self.lie)
        return ""

    def drive(self, points: str, position: Position, *, by_hand: bool = False) -> bool:
        """Whether a throw begins."""
        begins = self.points[points].drive(position, by_hand=by_hand)
        if begins:
            self._moving.append(points)
            self.points_changed([points])
        return begins

    def advance(self, ms: int) -> None:
        if self._moving:
            before, self._moving = self._moving, [each for each in self._moving if not self.points[each].advance(ms)]
            if len(before) != len(self._moving):
                self.points_changed(before)
        if self._closing:
            closing, self._closing = self._closing, [each for each in self._closing if each.advance(ms)]
            self.changes += len(closing) != len(self._closing)
        if self._just_left:
            self._just_left = {track: left - ms for track, left in self._just_left.items() if left > ms}
        if not self.trains:
            return
        for train in self.trains:
            train.look_out(self._on, self.lie, self.posts, self._is_barred)
        if [train for train in self.trains if train.run(ms / 1000, self.lie, self.posts)]:
            self.trains = [train for train in self.trains if not train.gone]
            was_on = self._on
            self._find_occupied()
            self._note_followed(was_on)

    def admit(self, routed: Iterable[str]) -> None:
        """Lets in each waiting train whose line is empty up to the first signal, with nothing heading for it."""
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
                in_use = chain(self.occupied, self._just_left, routed, self.tracks_ahead())
                taken = not set(line.tracks).isdisjoint(in_use)
            if not taken:
                self.waiting.remove(working)
                self.trains.append(Train(working, self.layout, self.lie, self.posts))

    def path_from(self, signal: str) -> Path:
        """Where a signal's present aspect leads."""
        assert self.layout
        return self.layout.path_from(signal, self.lie, shunting=self.posts[signal] == "shunt")

    def _is_barred(self, joint: str) -> bool:
        """Whether a driver who runs on sight halts before it."""
        crossing = self.crossings[self.roads[joint]] if joint in self.roads else None
        return crossing is not None and (crossing.obstacle or crossing.state != "closed")

    def _note_followed(self, before: Mapping[str, list[Train]]) -> None:
        assert self.layout
        for entry in self.layout.entries if before.keys() - self._on.keys() else ():
            inward = self.layout.inward(entry)
            piece = self.layout.leaving(entry, inward)
            if piece is None or piece.track in self._on:
                continue
            if any(train.heading == inward for train in before.get(piece.track, ())):
                self._just_left[piece.track] = FOLLOWING_MS

    def tracks_ahead(self) -> Iterator[str]:
        """Where trains may come without passing another signal at stop, or because they cannot stop at one."""
        assert self.layout
        for train in self.trains:
            yield from train.ahead.tracks
            yield from self._overrun(train)
        for signal in self.layout.posts:
            if self.aspects[signal] != "stop":
                yield from self.path_from(signal).tracks

    def _overrun(self, train: Train) -> Iterator[str]:
        """The tracks beyond each signal that a train is too fast to stop at, whatever that shows."""
        assert self.layout
        path, metres = train.ahead, train.ahead.metres
        while path.ends_at == "signal" and train.distance_to(metres) < braking_distance(train.speed):
            path = self.layout.path_from(path.end, self.lie)
            metres += path.metres
            yield from path.tracks

    def points_changed(self, points: Iterable[str]) -> None:
        self.changes += 1
        for train in self.trains:
            if not train.points_ahead.isdisjoint(points):
                train.look_ahead(self.lie)

    def _find_occupied(self) -> None:
        self._on = {}
        for train in self.trains:
            for track in {piece.track for piece, _ in train.pieces}:
                self._on.setdefault(track, []).append(train)
        self.occupied = self.shunted | self.visited | self._on.keys()
        self.reads_occupied = self.occupied - self.failures.blind | self.failures.down
        self.changes += 1
