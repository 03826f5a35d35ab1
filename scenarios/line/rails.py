"""The line's one railway, on which all its trains run, kept in step with each place's own equipment."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from interlock.line.model import Line
from interlock.line.names import qualified, split
from interlock.line.whole import whole_line
from interlock.station.layout import OTHER_SIDE
from io_sim.railway import MAX_STEP_MS, Railway
from io_sim.referee import Referee
from io_sim.signal_watch import SignalWatch
from scenarios.field.field import Field
from scenarios.field.judging import report_hazards, unchecked_tracks
from scenarios.field.timeline import Timeline
from scenarios.line.block.section import SectionField


class _Place:
    """A station or a section. A section's equipment has the line's names already."""

    watch: SignalWatch

    def __init__(self, name: str, railway: Railway, section: SectionField | None) -> None:
        self.railway, self.section, self.prefix = railway, section, "" if section else qualified(name, "")
        self.signals = [self.prefix + each for each in railway.aspects]
        self.near = [self]
        self.changes = -1
        self.shunted: set[str] = set()
        self.lies = dict.fromkeys(railway.points, "normal")


class Rails:
    def __init__(
        self, line: Line, fields: Mapping[str, Field], sections: Mapping[str, SectionField], timeline: Timeline
    ) -> None:
        whole = whole_line(line)
        assert whole.layout
        self.layout, self.railway, self._timeline = whole.layout, Railway(whole), timeline
        self.referee = Referee(self.railway, self.layout)
        self._places = {name: _Place(name, each.railway, None) for name, each in fields.items()}
        self._places |= {name: _Place(name, each.railway, each) for name, each in sections.items()}
        self._holding: dict[str, list[SectionField]] = {}  # by crossing
        for name, field in fields.items():
            self.railway.points |= {qualified(name, each): it for each, it in field.railway.points.items()}
            self.railway.crossings |= {qualified(name, each): it for each, it in field.railway.crossings.items()}
        for name, section in sections.items():
            for road in (each.name for unit in section.section.units for each in unit.crossings):
                section.crossings[road] = self.railway.crossings[road]
                self._holding.setdefault(road, []).append(section)
            left, right = (self._places[section.section.stations[end]] for end in OTHER_SIDE)
            for one, other in pairwise([left, self._places[name], right]):
                one.near.append(other)
                other.near.append(one)
        for name, place in self._places.items():
            own = unchecked_tracks(line.stops[name].station) if name in fields else {}
            unchecked = {(place.prefix + it, shown): {place.prefix + t for t in own[it, shown]} for it, shown in own}
            near = [signal for other in place.near[1:] for signal in other.signals]
            place.watch = SignalWatch(self.railway, self.layout, unchecked, place.signals, near)
        self._changes = -1
        self._visited: set[str] = set()
        self._stirred: dict[_Place, None] = {}
        self._doubted: list[SignalWatch] = []

    def move(self, cycle: int, cycle_ms: int) -> None:
        for done in range(0, cycle_ms if cycle else 0, MAX_STEP_MS):
            self.railway.advance(min(MAX_STEP_MS, cycle_ms - done))
            self.referee.watch_trains(cycle * cycle_ms)

    def spread(self) -> None:
        """Tells each place where the trains are."""
        if self._changes == self.railway.changes:
            return
        self._changes = self.railway.changes
        now = {piece.track for train in self.railway.trains for piece, _ in train.pieces}
        for track in sorted(now ^ self._visited):
            place = self._places[split(track)[0]]
            place.railway.visit(place.railway.visited ^ {track.removeprefix(place.prefix)})
        self._visited = now
        for road in self._holding:
            self._timeline.state(f"crossing {road}", self.railway.crossings[road].state)

    def stir(self, crossing: str) -> None:
        """An obstacle is nobody's change, and the referee must still look."""
        self._stirred.update(dict.fromkeys(self._places[it.section.name] for it in self._holding[crossing]))

    def follow(self, ms: int, thrown: Iterable[str]) -> None:
        """Takes up what the places have done in this cycle, and judges it."""
        for place in self._places.values():
            if place.changes != place.railway.changes:
                place.changes = place.railway.changes
                self._mirror(place)
                self._stirred.update(dict.fromkeys(place.near))
        for points in thrown:
            self.referee.watch_throw(ms, points)
        if self._stirred:
            for place in self._stirred:
                place.watch.review(ms)
            watches = dict.fromkeys([*self._doubted, *(place.watch for place in self._stirred)])
            self._doubted, self._stirred = [each for each in watches if each.wrong], {}
        for watch in self._doubted:
            self.referee.watch_signals(ms, watch)
        if self.referee.hazards:
            report_hazards(self.referee, self._timeline)

    def _mirror(self, place: _Place) -> None:
        railway, own, prefix = self.railway, place.railway, place.prefix
        for signal, aspect in zip(place.signals, own.aspects.values(), strict=True):
            if railway.aspects[signal] != aspect:
                railway.show(signal, aspect)
            if place.section:
                railway.posts[signal] = "stop" if signal in place.section.unlit else aspect
        for track in own.shunted ^ place.shunted:
            railway.shunt(prefix + track, on=track in own.shunted)
        place.shunted = set(own.shunted)
        if moved := [prefix + name for name, lie in place.lies.items() if lie != (own.lie(name) or "moving")]:
            place.lies = {name: own.lie(name) or "moving" for name in place.lies}
            railway.points_changed(moved)
        for road in place.section.crossings if place.section else ():
            railway.warn(road, on=any(road in each.warning for each in self._holding[road]))
