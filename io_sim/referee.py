"""The referee knows the rails, not the table. So it catches a wrong table as well as a wrong channel."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from interlock.station.layout import Layout, Piece
from io_sim.driver import braking_distance
from io_sim.railway import Railway
from io_sim.signal_watch import SignalWatch
from io_sim.train import Train


@dataclass(frozen=True)
class Hazard:
    ms: int
    kind: str
    message: str


class Referee:
    def __init__(self, railway: Railway, layout: Layout) -> None:
        self.hazards: list[Hazard] = []
        self._railway = railway
        self._layout = layout
        self._reported: set[str] = set()
        self._changes = -1
        self._near: list[tuple[Train, Train]] = []
        self._on_roads: list[tuple[Train, str]] = []

    def watch_trains(self, ms: int) -> None:
        if self._changes != self._railway.changes:
            self._changes = self._railway.changes
            self._survey()
        for train in self._railway.trains:
            name = train.working.name
            for turnout in train.turnouts:
                lie = self._railway.lie(turnout.points)
                if lie is None or lie != turnout.leg:
                    how = "are moving" if lie is None else "lie against it"
                    self._wreck(ms, "derailment", f"train {name} is on points {turnout.points}, which {how}", train)
            if train.hit_buffer:
                self._wreck(ms, "buffer-stop", f"train {name} ran into the buffer stop at {train.hit_buffer}", train)
        for train, road in self._on_roads:
            self._watch_road(ms, train, road)
        for one, other in self._near:
            if place := _touching(self._layout, one, other):
                message = f"trains {one.working.name} and {other.working.name} collided on {place}"
                self._wreck(ms, "collision", message, one, other)

    def watch_throw(self, ms: int, points: str) -> None:
        """Called as a throw begins."""
        over = {self._layout.track_over(machine) for machine in self._layout.ends.get(points, ())}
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

    def watch_signals(self, ms: int, watch: SignalWatch) -> None:
        self.hazards += (Hazard(ms, "wrong-proceed", words) for words in watch.overdue(ms))

    def _survey(self) -> None:
        """Finds the trains that are near enough to touch, and those that are on a road."""
        users: dict[object, list[Train]] = {}
        self._on_roads, roads = [], self._railway.roads
        for train in self._railway.trains:
            pieces = [piece for piece, _ in train.pieces]
            crossed = (each for piece in pieces for each in self._layout.crossing.get(piece, ()))
            for place in (*pieces, *crossed, *(each.machine for each in train.turnouts)):
                users.setdefault(place, []).append(train)
            joints = (piece.end(train.heading) for piece in pieces[:-1] if roads)
            self._on_roads += [(train, roads[joint]) for joint in joints if joint in roads]
        near = (pair for trains in users.values() for pair in combinations(trains, 2))
        self._near = [(one, other) for one, other in dict.fromkeys(near) if one is not other]

    def _watch_road(self, ms: int, train: Train, road: str) -> None:
        crossing, name = self._railway.crossings[road], train.working.name
        if crossing.obstacle and train.speed:
            self._wreck(ms, "obstacle", f"train {name} hit an obstacle on crossing {road}", train)
        elif crossing.state != "closed" and f"crossing {road} {name}" not in self._reported:
            self._reported.add(f"crossing {road} {name}")
            how = "is open" if crossing.warned_ms is None else f"has warned for only {crossing.warned_ms / 1000:g} s"
            self.hazards.append(Hazard(ms, "open-crossing", f"train {name} is on crossing {road}, which {how}"))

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
