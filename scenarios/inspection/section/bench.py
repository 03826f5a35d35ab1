"""The test bench of a section. A route is set as the bench of its own station would set it."""

from collections.abc import Iterator
from contextlib import contextmanager

from interlock.line.model import BlockSignal, Section, Unit
from interlock.line.names import qualified, split, subject_at
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.model import Route
from scenarios.files.moves import Move
from scenarios.files.writer import scalar
from scenarios.inspection.bench import Bench
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import Line, States, Want, Writer
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.section_moves import SectionMoves

TURN_MS, SETTLE_MS = 3000, 9000
"""The rules' times: a turn of the loop, and for how long a section must have been clear."""


def in_order(section: Section, heading: Side) -> list[tuple[Unit, BlockSignal]]:
    """The block signals as a train meets them."""
    found = [(unit, signal) for unit in section.units for signal in unit.signals if signal.facing == heading]
    return found if heading == "right" else found[::-1]


class SectionBench(Writer):
    """Names are the line's own. A train that travels `heading` leaves the station at the other side."""

    def __init__(self, standing: LineScenario, section: Section) -> None:
        its = {end: standing.stations[name] for end, name in section.stations.items()}
        super().__init__(max((it.architecture for it in its.values()), key=lambda it: it.lag), standing.cycle_ms)
        self.section, self.moves, self.way = section, SectionMoves(standing.line, section), section.first
        self.turn, self.settle = TURN_MS // self.cycle_ms, self.cycles(SETTLE_MS)
        self.news = self.turn + self.turn // 2 + self.react  # for a change at one node to show at another
        self.silence = self.news + self.turn  # for missing frames to count
        self.agreement = 4 * self.news  # the request, the answer, the units' word, and the next signal's
        self._benches = {end: Bench(it.program.station, it.architecture, self.cycle_ms) for end, it in its.items()}
        self.now = max(each.now for each in self._benches.values())
        for end, entry in section.entries.items():
            with self._at(end) as bench:
                automatic = {*bench.station.ends[entry].routes} & {*bench.routes}
                bench.take_off(sorted(automatic))
            self.wait(self.news if automatic else 0)

    def direction(self, way: Side) -> States:
        return {f"direction {self.section.name}": way}

    def signals(self, heading: Side, state: str) -> States:
        return {f"signal {signal.name}": state for _, signal in in_order(self.section, heading)}

    def starter(self, heading: Side) -> str:
        """A route by which a train leaves that way."""
        if not (routes := self.moves.routes_out(OTHER_SIDE[heading])):
            raise NotApplicableError(f"no main route leads into it from {self.section.stations[OTHER_SIDE[heading]]}")
        return routes[0]

    def route(self, name: str) -> Route:
        return self._benches[self._end_of(name)].station.routes[split(name)[1]]

    def shows(self, route: str, state: str) -> States:
        return {f"signal {qualified(split(route)[0], self.route(route).signal)}": state}

    def patience(self, route: str) -> int:
        return self._benches[self._end_of(route)].patience(self.route(route))

    def ask(self, *routes: str) -> int:
        """For all in one cycle, which it returns."""
        for name in routes:
            with self._at(self._end_of(name)) as bench:
                bench.prepare(self.route(name))
        asked, end = self.now, self.now
        for name in routes:
            self.now = asked
            with self._at(self._end_of(name)) as bench:
                bench.ask(self.route(name))
            end = max(end, self.now)
        self.now = end
        self.lines.sort(key=lambda line: line.cycle)
        return asked

    def send(self, route: str, heading: Side) -> None:
        """Its signal must clear, with the direction."""
        asked, turning = self.ask(route), self.agreement * (heading != self.way)
        patience = self.now - asked + turning + self.patience(route)
        self.becomes({**self.direction(heading), **self.shows(route, "proceed")}, patience, since=asked)
        self.way = heading

    def cancel(self, route: str) -> None:
        """With every other route that was set for it, and until they are free."""
        with self._at(self._end_of(route)) as bench:
            set_for_it = [bench.station.routes[each] for each in bench.routes if each not in bench.automatic]
            for each in dict.fromkeys([split(route)[1], *(each.name for each in set_for_it)]):
                its = bench.station.routes[each]
                bench.cancel(its)
                timed = sum(bench.cycles(group.ms or 0) for group in its.groups)
                bench.becomes({f"route {each}": "free"}, bench.cycles(its.release_ms) + timed + bench.react)

    def face(self, heading: Side) -> None:
        """Brings the direction that way, and leaves the section at rest."""
        if heading != self.way:
            route = self.starter(heading)
            self.send(route, heading)
            self.cancel(route)
            self.wait(self.settle + self.news)
            self.shared = self.now

    def at_station(self, end: Side, move: Move) -> Move:
        name = self.section.stations[end]
        return Move(f"{name}: {move.action}", f"station: {scalar(name)}, {move.keys}")

    def _end_of(self, name: str) -> Side:
        return "left" if split(name)[0] == self.section.stations["left"] else "right"

    @contextmanager
    def _at(self, end: Side) -> Iterator[Bench]:
        """Takes over what is written on a station's bench meanwhile."""
        bench, name = self._benches[end], self.section.stations[end]
        bench.now, bench.lines = self.now, []
        yield bench
        for line in bench.lines:
            wants = [it._replace(states=_placed(name, it.states)) if isinstance(it, Want) else it for it in line.wants]
            made = tuple(self.at_station(end, each) for each in line.moves)
            self.lines.append(Line(line.cycle, f"{name}: {line.words}", made, wants))
        self.now = bench.now


def _placed(station: str, states: States) -> States:
    return {subject_at(station, subject): state for subject, state in states.items()}
