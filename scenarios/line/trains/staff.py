"""Station staff, who pass trains by hand signal while their interlocking is stopped: one at a time, at 25 km/h."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from interlock.line.model import Stop
from interlock.line.names import qualified, split
from interlock.review.ways import lie_of, points_tracks
from interlock.station.block_ends import BlockEnd
from io_sim.driver import HAND
from io_sim.train import Train
from scenarios.field.field import Field
from scenarios.field.timeline import Timeline
from scenarios.files.commands import Command
from scenarios.line.block.instrument import Instrument
from scenarios.line.block.section import SectionField
from scenarios.line.rails import Rails

CRANKING_S = 60
"""To walk to a set of points, and wind them over."""
TALK_S = 60
"""To talk to a driver who has passed a signal at stop, or to agree the direction by telephone."""


@dataclass
class _Move:
    route: str
    train: Train
    ready: int  # when the next points are wound over
    waved: bool = False


class Staff:
    """`tick` is called once a second. They look at the rails themselves, and trust no track circuit."""

    def __init__(
        self,
        stop: Stop,
        field: Field,
        rails: Rails,
        ends: Mapping[str, tuple[SectionField, Instrument]],
        timeline: Timeline,
        after_s: int,
    ) -> None:
        self.state = "none"
        self.cranked: list[str] = []  # points, for the referee to judge
        self._stop, self._field, self._rails, self._ends, self._timeline = stop, field, rails, ends, timeline
        self._after_s, self._called_at = after_s, 0
        self._asked: list[str] = []
        self._move: _Move | None = None
        self._since: dict[object, int] = {}  # for a train, since it halted; for an end, since it has had the direction
        self._become("none")

    @property
    def in_charge(self) -> bool:
        """No command reaches the interlocking, which may have been started again behind their backs."""
        return self.state == "working" or self._move is not None

    def take(self, command: Command) -> str:
        """Returns why they will not, if so."""
        name, station = command.name, self._stop.station
        if self.state != "working" or not self._field.stage.stopped:
            return "a train is being passed by hand signal"
        if command.verb == "cancel" and not (self._move and self._move.route == name):
            self._forget(name)
        elif command.verb != "set" or name not in self._stop.ways.paths or not station.routes[name].is_main:
            return "the staff only pass trains by main routes"
        elif clash := next((each for each in self._asked if each == name or each in station.conflicts[name]), None):
            return f"the staff have route {clash} in hand"
        else:
            self._asked.append(name)
            self._tell(name, "setting")
        return ""

    def tick(self, now: int, here: list[Train]) -> None:
        """`here` has the trains that stand at this station's signals, or have passed one at stop."""
        stopped = self._field.stage.stopped
        if stopped and self.state == "none":
            self._called_at = now
            self._become("called")
        if stopped and self.state == "called" and now >= self._called_at + self._after_s:
            self._become("working")
        elif not stopped and self.state != "none" and not (self._move and self._move.waved):
            self._become("none")
        if self._move:
            self._go_on(now, self._move)
        if self.state != "called" and (here or self._since or self._asked or self.state == "working"):
            self._work(now, here)

    def _become(self, state: str) -> None:
        worked, self.state, self._asked = self.state == "working", state, []
        self._timeline.state(f"staff {self._stop.name}", state)
        if worked:
            self._move, self._field.by_hand = None, []
            for _, instrument in self._ends.values():
                instrument.asked_by_hand = False
        for route in self._stop.station.routes if worked or state == "working" else ():
            self._tell(route, self._field.timeline.states[f"route {route}"] if worked else "free")

    def _tell(self, route: str, state: str) -> None:
        if self.state == "working":
            self._field.by_hand = [track for each in self._asked for track in self._stop.station.routes[each].path]
        self._timeline.state(f"route {qualified(self._stop.name, route)}", state, "by hand" * (self.state == "working"))

    def _forget(self, route: str) -> None:
        self._asked = [each for each in self._asked if each != route]
        if self.state == "working":
            self._tell(route, "free")

    def _work(self, now: int, here: list[Train]) -> None:
        overran = {train: self._route_under(train) for train in here if train.overran and train.working.obeys}
        wanted = {*self._asked, *overran.values()}
        having = [name for name, (_, instrument) in self._ends.items() if instrument.may_send] * self.in_charge
        self._since = {each: self._since.get(each, now) for each in (*(it for it in overran if not it.speed), *having)}
        for name, (section, instrument) in self._ends.items():
            needs = not wanted.isdisjoint(instrument.end.routes)
            instrument.asked_by_hand = needs and not instrument.may_send
            if not needs and not self._move and now >= self._since.get(name, now) + TALK_S:
                self._give_direction(section, instrument)
        for train, route in () if self._move else self._candidates(now, here, overran):
            if self._is_safe(train, route):
                self._move = _Move(route, train, now + CRANKING_S)
                return

    def _candidates(
        self, now: int, here: list[Train], overran: Mapping[Train, str | None]
    ) -> Iterator[tuple[Train, str]]:
        for train, route in overran.items():
            if route and now >= self._since.get(train, now) + TALK_S:
                yield train, route
        for route in self._asked:
            signal = qualified(self._stop.name, self._stop.station.routes[route].signal)
            for train in here:
                at_it = train.ahead.end == signal and train.has_drawn_up
                if at_it and not train.overran and signal not in train.halts_at:
                    yield train, route

    def _route_under(self, train: Train) -> str | None:
        """The one for which the points lie."""
        lie, routes = self._field.railway.lie, self._stop.station.routes_from[split(train.overran or "")[1]]
        paths = {each.name: self._stop.ways.paths.get(each.name) for each in routes if each.is_main}
        return next(
            (name for name, it in paths.items() if it and all(lie(p) == to for p, to in lie_of(it).items())), None
        )

    def _is_safe(self, train: Train, route: str) -> bool:
        station, own, railway = self._stop.station, self._field.railway, self._rails.railway
        path = self._stop.ways.paths[route]
        others = {piece.track for each in railway.trains if each is not train for piece, _ in each.pieces}
        # A train that was let past before the station stopped may still be on its way.
        others.update(
            track for each in railway.trains if each is not train and each.speed for track in each.ahead.tracks
        )
        fouled = {*path.tracks, *(it for points in lie_of(path) for it in station.points[points].detector)}
        states = self._field.timeline.states
        return (
            all(qualified(self._stop.name, track) not in others and track not in own.shunted for track in fouled)
            and not own.obstructed(path, train.heading)
            and all(it.may_send for _, it in self._ends.values() if route in it.end.routes)
            and (self._field.stage.stopped or all(states[f"route {it}"] == "free" for it in station.conflicts[route]))
            and self._field.stage.state != "starting"
        )

    def _give_direction(self, section: SectionField, instrument: Instrument) -> None:
        in_charge = self.state == "working" and self._field.stage.stopped
        end = instrument.end
        if in_charge and end.home and instrument.is_asked and section.is_empty and not self._is_leaving_by(end):
            instrument.at_b, section.news_for_stations = not instrument.at_b, True

    def _is_leaving_by(self, end: BlockEnd) -> bool:
        """A train that had its signal before the station stopped may not have reached the section yet."""
        tracks = {qualified(self._stop.name, track) for track in end.tracks}
        outward = (each for each in self._rails.railway.trains if each.heading == end.outward and not each.overran)
        return any(not tracks.isdisjoint(each.ahead.tracks) for each in outward)

    def _go_on(self, now: int, move: _Move) -> None:
        own, train, path = self._field.railway, move.train, self._stop.ways.paths[move.route]
        signal = qualified(self._stop.name, self._stop.station.routes[move.route].signal)
        if move.waved:
            under = {split(piece.track)[1] for piece, _ in train.pieces if split(piece.track)[0] == self._stop.name}
            arrived = path.ends_at == "entry" or path.tracks[-1] in under or train.passed != signal
            if signal not in train.waved and arrived and under.isdisjoint(points_tracks(self._stop.layout, path)):
                self._move = None
                self._forget(move.route)
        elif not self._is_safe(train, move.route) or train.wrecked or train not in self._rails.railway.trains:
            self._move = None
        elif wrong := [(points, way) for points, way in lie_of(path).items() if own.lie(points) != way]:
            if now >= move.ready:
                move.ready, (points, way) = now + CRANKING_S, wrong[0]
                if own.drive(points, way, by_hand=True):
                    self.cranked.append(qualified(self._stop.name, points))
        else:
            move.waved = True
            if train.overran:
                train.go_on(HAND)
            else:
                train.waved[signal] = HAND
            if self.state == "working":
                self._asked += [move.route] * (move.route not in self._asked)
                self._tell(move.route, "locked")
            self._timeline.notice("step", f"the staff pass train {train.working.name} by hand signal at {signal}")
