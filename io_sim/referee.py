"""The referee knows the rails, not the table. So it catches a wrong table as well as a wrong channel."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Final

from interlock.station.layout import OTHER_SIDE, Layout, Path, Piece
from io_sim.driver import braking_distance
from io_sim.railway import Railway
from io_sim.train import Train

PROCEED_GRACE_MS: Final = 1000


@dataclass(frozen=True)
class Hazard:
    ms: int
    kind: str
    message: str


class Referee:
    def __init__(self, railway: Railway, layout: Layout, unchecked: Mapping[tuple[str, str], Collection[str]]) -> None:
        """`unchecked` gives the tracks that a signal's aspect leaves out on purpose, which the rails cannot show."""
        self._unchecked = unchecked
        self.hazards: list[Hazard] = []
        self._railway = railway
        self._layout = layout
        self._reported: set[str] = set()
        self._changes = -1
        self._wrong: dict[str, tuple[int, str]] = {}  # by signal: since when, and why
        self._told: set[str] = set()

    def watch_trains(self, ms: int) -> None:
        trains = self._railway.trains
        for train in trains:
            name = train.working.name
            for turnout in train.turnouts:
                lie = self._railway.lie(turnout.points)
                if lie is None or lie != turnout.leg:
                    how = "are moving" if lie is None else "lie against it"
                    self._wreck(ms, "derailment", f"train {name} is on points {turnout.points}, which {how}", train)
            if train.hit_buffer:
                self._wreck(ms, "buffer-stop", f"train {name} ran into the buffer stop at {train.hit_buffer}", train)
        for one, other in combinations(trains, 2):
            if place := _touching(self._layout, one, other):
                message = f"trains {one.working.name} and {other.working.name} collided on {place}"
                self._wreck(ms, "collision", message, one, other)

    def watch_throw(self, ms: int, points: str) -> None:
        """Called as a throw begins."""
        machines = [machine for machine, name in self._layout.machines.items() if name == points]
        over = {self._layout.track_over(machine) for machine in machines}
        for train in self._railway.trains:
            name = train.working.name
            on_blades = any(turnout.points == points for turnout in train.turnouts)
            if on_blades or any(piece.track in over for piece, _ in train.pieces):
                self.hazards.append(
                    Hazard(ms, "points-under-train", f"points {points} began to move under train {name}")
                )
            elif any(distance < braking_distance(train.speed) for distance in self._committed(train, points)):
                message = f"points {points} began to move in front of train {name}, which cannot stop"
                self.hazards.append(Hazard(ms, "points-before-train", message))

    def watch_signals(self, ms: int) -> None:
        if self._changes != self._railway.changes:
            self._changes = self._railway.changes
            self._wrong = {
                signal: (self._wrong.get(signal, (ms, ""))[0], why) for signal, why in self._wrong_proceeds()
            }
            self._told &= self._wrong.keys()
        for signal, (since, why) in self._wrong.items():
            if ms - since > PROCEED_GRACE_MS and signal not in self._told:
                self._told.add(signal)
                self.hazards.append(Hazard(ms, "wrong-proceed", f"signal {signal} shows proceed {why}"))

    def _wreck(self, ms: int, kind: str, message: str, *trains: Train) -> None:
        for train in trains:
            train.wrecked, train.speed = True, 0.0
        key = " ".join([kind, *(train.working.name for train in trains)])
        if key not in self._reported:
            self._reported.add(key)
            self.hazards.append(Hazard(ms, kind, message))

    def _committed(self, train: Train, points: str) -> Iterator[float]:
        """How far off these points are, wherever they lie on a way that the train has been shown proceed for."""
        ways = [(0.0, train.ahead)] if train.authorised else []
        if train.shown_proceed and train.ahead.ends_at == "signal":
            ways.append((train.ahead.metres, self._railway.path_from(train.ahead.end)))
        for start, path in ways:
            yield from (train.distance_to(start + each.metres) for each in path.turnouts if each.points == points)

    def _wrong_proceeds(self) -> Iterator[tuple[str, str]]:
        railway = self._railway
        paths = {
            signal: railway.path_from(signal) for signal in self._layout.posts if railway.aspects[signal] != "stop"
        }
        users: dict[object, list[str]] = {}
        for signal, path in paths.items():
            for piece in path.pieces:
                users.setdefault(piece, []).append(signal)
        for signal, path in paths.items():
            bad = [each.points for each in path.turnouts if each.leg is None or each.leg != railway.lie(each.points)]
            sharing = [
                other
                for piece in path.pieces
                for met in (piece, *self._layout.crossing.get(piece, ()))
                for other in users.get(met, ())
                if other != signal and (met is not piece or not self._in_line(signal, other))
            ]
            if track := self._occupied(signal, path):
                yield signal, f"into track {track}, which is occupied"
            elif bad:
                yield signal, f"over points {bad[0]}, which do not lie correctly"
            elif sharing:
                yield signal, f"into the same path as signal {sharing[0]}"

    def _in_line(self, one: str, other: str) -> bool:
        """A main route and a shunt signal that stands along it: a through route and its part."""
        its, others = self._layout.posts[one], self._layout.posts[other]
        return its != others and its.facing == others.facing and not self._layout.shunting.isdisjoint((one, other))

    def _occupied(self, signal: str, path: Path) -> str | None:
        post = self._layout.posts[signal]
        behind = self._layout.leaving(post.joint, OTHER_SIDE[post.facing])
        under = {piece for train in self._railway.trains for piece, _ in train.pieces}
        aspect = self._railway.aspects[signal]
        pieces = [each for each in path.pieces if each.track not in self._unchecked.get((signal, aspect), ())]
        if aspect == "call-on":
            # It may lead up to another train, but only beyond the last points.
            over = {self._layout.track_over(each.machine) for each in path.turnouts}
            pieces = [each for each in pieces if each.track in over]
        for piece in pieces:
            for crossing in under.intersection(self._layout.crossing.get(piece, ())):
                return crossing.track
            # Where a signal stands within a track circuit, the train that waits at it is not in its path.
            shared = behind is not None and behind.track == piece.track
            if piece in under if shared else piece.track in self._railway.occupied:
                return piece.track
        return None


def _touching(layout: Layout, one: Train, other: Train) -> str | None:
    for piece, begins in one.pieces:
        for its_piece, its_begins in other.pieces:
            if piece is its_piece:
                (left, right), (its_left, its_right) = one.extent_on(piece, begins), other.extent_on(piece, its_begins)
                if left <= its_right and its_left <= right:
                    return f"track {piece.track}"
            crosses = layout.diamonds and its_piece in layout.crossing.get(piece, ())
            if crosses and _on_middle(one, piece, begins) and _on_middle(other, its_piece, its_begins):
                return f"the diamond in track {piece.track}"
    for turnout in one.turnouts:
        if any(turnout.machine == each.machine for each in other.turnouts):
            return f"points {turnout.points}"
    return None


def _on_middle(train: Train, piece: Piece, begins: float) -> bool:
    left, right = train.extent_on(piece, begins)
    return left <= piece.metres / 2 <= right
