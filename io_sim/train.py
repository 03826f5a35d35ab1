"""A train on the rails. Places along its way are readings of its odometer, which starts at its entry."""

import math
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

from interlock.station.layout import OTHER_SIDE, Layout, Lie, Path, Piece, Side, Turnout
from io_sim.driver import (
    BRAKING,
    KMH,
    READY_TO_STOP,
    SIGHTING_M,
    STOP_BEHIND_M,
    STOP_SHORT_M,
    Driver,
    Mark,
    braking_distance,
    stop_short,
)


@dataclass(frozen=True)
class Working:
    """A train as a scenario orders it, in km/h and metres."""

    name: str
    entry: str
    speed: float
    length: float
    obeys: bool = True
    ats: bool = False

    def __str__(self) -> str:
        manner = "" if self.obeys else ", ignoring signals"
        return f"send train {self.name} from {self.entry}: {self.length:g} m at {self.speed:g} km/h{manner}"


class Train:
    def __init__(
        self, working: Working, layout: Layout, lie: Lie, aspects: Mapping[str, str], heading: Side | None = None
    ) -> None:
        """It comes in by its entry. With a heading, that is any joint."""
        self.working = working
        self.heading = heading or layout.inward(working.entry)
        self.ats = working.ats
        self.halts_at: frozenset[str] = frozenset()  # signals before which it stops, whatever they show
        self.waved: dict[str, str] = {}  # signals at stop that it may pass, each as if it showed this
        self.misreads: dict[str, str] = {}  # signals for which its driver takes another
        self.driver = Driver(working.speed * KMH, working.obeys)
        self.head = 0.0
        self.pieces: deque[tuple[Piece, float]] = deque()  # under the train, with where each begins
        self.turnouts: deque[Turnout] = deque()  # under the train
        self.shown_proceed = False  # by the signal ahead, at any time since it came into sight
        self.authorised = False  # the last signal that it passed had shown proceed
        self.overran: str | None = None  # the signal that it passed at stop, and halts beyond
        self.passed = ""  # the last signal
        self.hit_buffer: str | None = None
        self.wrecked = False
        self.obstacle = math.inf  # where the train ahead begins, or a crossing that is not safe, while it runs on sight
        self.before_road = False
        self._layout = layout
        self._joint, self._joint_at = working.entry, 0.0  # the next one that the head will cross
        self.look_ahead(lie)
        target_speed, distance = self._target(aspects)
        self.speed = min(self.driver.top_speed, math.sqrt(target_speed**2 + 2 * BRAKING * max(distance, 0.0)))

    def stand(self, short: float, lie: Lie) -> None:
        """Puts it on the plain line before its first joint, at rest."""
        self.head, self.speed, self.driver.last_aspect = -short, 0.0, "shunt"
        end, at, back = self._joint, 0.0, OTHER_SIDE[self.heading]
        while at > self.head - self.working.length and (piece := self._layout.leaving(end, back)):
            end, at = piece.end(back), at - piece.metres
            if at < self.head:
                self.pieces.appendleft((piece, at))
        piece, begins = self.pieces[-1]
        self._joint, self._joint_at = piece.end(self.heading), begins + piece.metres
        self.look_ahead(lie)

    def go_on(self, aspect: str) -> None:
        """It has halted beyond a signal at stop, and is told to go on."""
        self.overran, self.driver.last_aspect, self.authorised = None, aspect, True

    def ats_state(self, aspects: Mapping[str, str]) -> str:
        if not self.ats or self.overran:
            return "braking" if self.ats else "cut-out"
        near = self.ahead.ends_at == "signal" and self.distance_to(self.ahead.metres) <= SIGHTING_M
        return "warning" if near and aspects[self.ahead.end] != "clear" else "quiet"

    @property
    def gone(self) -> bool:
        return self._joint_at == math.inf and not self.pieces

    @property
    def has_drawn_up(self) -> bool:
        """To the signal or the buffer stop ahead."""
        return self.distance_to(self.ahead.metres) <= 2 * STOP_SHORT_M

    @property
    def is_behind_a_train(self) -> bool:
        """While it runs on sight."""
        return self.obstacle < math.inf and not self.before_road

    def look_ahead(self, lie: Lie) -> None:
        """Finds the way from the next joint to the next signal. Needed again whenever points move."""
        layout, shunting = self._layout, self.driver.shunting
        if signal := layout.signal_at(self._joint, self.heading, shunting=shunting):
            self.ahead = Path((), (), "signal", signal, 0.0)
        else:
            self.ahead = layout.path(self._joint, self.heading, lie, shunting=shunting)
        self._marks: list[Mark] = []
        path, at = self.ahead, self._joint_at
        self.points_ahead = {each.points for each in path.turnouts}
        reach = braking_distance(self.driver.top_speed) + SIGHTING_M
        # Signals may stand closer than a braking distance, so the driver reads beyond the first.
        while path.ends_at in ("signal", "buffer") and (len(self._marks) < 2 or at < self._marks[0].at + reach):
            at += path.metres
            signal = path.end if path.ends_at == "signal" else None
            end = layout.posts[signal].joint if signal else path.end
            room = layout.room(end, OTHER_SIDE[self.heading])
            halts = not signal or signal in self.halts_at
            self._marks.append(Mark(None if halts else signal, at, stop_short(room, self.working.length)))
            if halts or not signal:
                break
            path = layout.path_from(signal, lie)
            self.points_ahead.update(each.points for each in path.turnouts)

    def look_out(
        self, on: "Mapping[str, list[Train]]", lie: Lie, aspects: Mapping[str, str], barred: Callable[[str], bool]
    ) -> None:
        """Finds the nearest train or unsafe crossing ahead, while it runs on sight or is about to.

        `on` has the trains on each track.
        """
        self.obstacle, way = math.inf, self.ahead.pieces
        if self.ahead.ends_at == "signal" and (aspects[self.ahead.end] in READY_TO_STOP or self.waved):
            way += self._layout.path_from(self.ahead.end, lie).pieces
        elif self.driver.last_aspect not in READY_TO_STOP:
            return
        starts = list(zip(way, accumulate((each.metres for each in way), initial=self._joint_at), strict=False))
        roads = (at for piece, at in starts if barred(piece.end(OTHER_SIDE[self.heading])))
        self.obstacle = road = next(roads, math.inf)
        for piece, start in (*self.pieces, *starts):
            for other in on.get(piece.track, ()):
                for begins in (at for its, at in other.pieces if its is piece and other is not self):
                    left, right = other.extent_on(piece, begins)
                    at = start + (left if self.heading == "right" else piece.metres - right)
                    if at >= self.head:
                        self.obstacle = min(self.obstacle, at)
        self.before_road = self.obstacle == road

    def reverse(self, lie: Lie) -> None:
        """The driver changes ends, and moves up to the next signal as a shunting move."""
        self.heading = OTHER_SIDE[self.heading]
        self.head = self.working.length - self.head
        self.pieces = deque((piece, -begins - piece.metres) for piece, begins in reversed(self.pieces))
        self.turnouts = deque(replace(each, metres=-each.metres) for each in reversed(self.turnouts))
        piece, begins = self.pieces[-1]
        self._joint, self._joint_at = piece.end(self.heading), begins + piece.metres
        self.driver.last_aspect, self.overran = "shunt", None
        self.shown_proceed = self.authorised = False
        self.look_ahead(lie)

    def distance_to(self, metres_ahead: float) -> float:
        """From the head to a place on the way ahead."""
        return self._joint_at + metres_ahead - self.head

    def extent_on(self, piece: Piece, begins: float) -> tuple[float, float]:
        """The part of a piece that the train covers, in metres from its left end."""
        near, far = max(self.head - self.working.length - begins, 0.0), min(self.head - begins, piece.metres)
        return (near, far) if self.heading == "right" else (piece.metres - far, piece.metres - near)

    def run(self, seconds: float, lie: Lie, aspects: Mapping[str, str]) -> bool:
        """Moves on for a short time. Returns whether the head or the tail has crossed a joint."""
        speed = 0.0 if self.wrecked else self.driver.next_speed(self.speed, *self._target(aspects), seconds)
        if not self.wrecked:
            self.head += (self.speed + speed) / 2 * seconds
        self.speed = speed
        crossed = False
        while self.head > self._joint_at and not self.wrecked:
            self._cross(lie, aspects)
            crossed = True
        tail = self.head - self.working.length
        while self.pieces and tail >= self.pieces[0][1] + self.pieces[0][0].metres:
            self.pieces.popleft()
            crossed = True
        while self.turnouts and tail >= self.turnouts[0].metres:
            self.turnouts.popleft()
        return crossed

    def _target(self, aspects: Mapping[str, str]) -> tuple[float, float]:
        """The speed to be down to, and how far ahead."""
        if self.ahead.ends_at == "signal" and self.distance_to(self.ahead.metres) <= SIGHTING_M:
            self.shown_proceed |= aspects[self.ahead.end] != "stop"
        if self.overran:
            return 0.0, 0.0
        if not self.working.obeys:
            return math.inf, 0.0
        sees = partial(self._sees, aspects) if self.waved or self.misreads else aspects.__getitem__
        speed, distance = self.driver.target(self._marks, self.head, sees)
        behind = self.obstacle - self.head - STOP_BEHIND_M
        return (0.0, behind) if behind < braking_distance(speed) + distance else (speed, distance)

    def _sees(self, aspects: Mapping[str, str], signal: str) -> str:
        aspect = aspects[self.misreads.get(signal, signal)]
        return self.waved.get(signal, aspect) if aspect == "stop" else aspect

    def _pass(self, signal: str, aspects: Mapping[str, str]) -> None:
        seen, allowed = self._sees(aspects, signal), aspects[signal] != "stop" or signal in self.waved
        self.authorised, self.shown_proceed, self.passed = self.shown_proceed or allowed, False, signal
        self.waved.pop(signal, None)
        if not allowed and (self.ats or (self.working.obeys and seen == "stop")):
            self.overran = signal
        elif seen != "stop":
            self.driver.last_aspect, self.obstacle = seen, math.inf

    def _cross(self, lie: Lie, aspects: Mapping[str, str]) -> None:
        if signal := self._layout.signal_at(self._joint, self.heading, shunting=self.driver.shunting):
            self._pass(signal, aspects)
        piece, machine, leg = self._layout.cross(self._joint, self.heading, lie)
        if machine:
            self.turnouts.append(Turnout(machine, self._layout.machines[machine], leg, self._joint_at))
        if piece:
            self.pieces.append((piece, self._joint_at))
            self._joint, self._joint_at = piece.end(self.heading), self._joint_at + piece.metres
            self.look_ahead(lie)
        elif self._joint in self._layout.entries:
            self._joint_at = math.inf
        else:
            self.hit_buffer = None if machine else self._joint
            self.head, self.speed, self.wrecked = self._joint_at, 0.0, True
