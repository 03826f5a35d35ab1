"""Looking for a run of a section and its two stations that comes to a case: a few plain ones, then seeded walks."""

import random
from collections.abc import Callable, Iterator, Sequence

from interlock.line.model import Section
from interlock.logic.circuit import holds
from interlock.proof.properties import Property
from interlock.station.layout import OTHER_SIDE, Side
from scenarios.files.moves import Move
from scenarios.line.files.steps import LineStepReader
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.section_moves import SectionMoves, Toggle
from scenarios.proof.line.parts import Part, oldest_news_ms
from scenarios.proof.replay import Sighting, Watchers
from scenarios.proof.search import Stage
from scenarios.virtual.line_world import LineWorld

Sought = tuple[Part, Property]
Plan = Sequence[Stage]

_STEPS = 8
_PAUSES_MS = (1000, 1000, 4000, 4000, 12_000, 12_000, 25_000)
_TURNING_MS = 45_000  # for the direction to come, a crossing to close and the signals to clear


class Trials:
    def __init__(self, standing: LineScenario, section: Section, tick: Callable[[], None]) -> None:
        self._standing, self._section, self._tick = standing, section, tick
        self._moves, self._dice = SectionMoves(standing.line, section), random.Random(section.name)
        self._reader = LineStepReader(standing, 0)
        # The watchers' timers start from nothing, and the logic's have run already.
        self._first = oldest_news_ms(standing.cycle_ms) // standing.cycle_ms + 2

    def asking(self, way: Side | None) -> Plan:
        """A station asks to send a train that way."""
        routes = self._moves.routes_out(OTHER_SIDE[way])[:1] if way else []
        return [self._stage(tuple(self._moves.route(name)[0] for name in routes), _TURNING_MS)]

    def plain(self) -> Iterator[Plan]:
        """Each station asks to send a train. And everything fails at once."""
        moves, section = self._moves, self._section
        yield from map(self.asking, section.headings)
        toggles = [moves.frames(), *map(moves.track, moves.row("right"))]
        toggles += [moves.fault("lamp-out", "signal", it.name) for unit in section.units for it in unit.signals]
        toggles += [moves.fault("miscount", "unit", unit.name) for unit in section.units]
        toggles += [each for road in self._roads() for each in (moves.obstacle(road), moves.mode(road, "closed"))]
        yield [self._stage((moves.detection()[1], *(each for each, _ in toggles)), 12_000)]

    def walks(self, count: int) -> Iterator[Plan]:
        """Half begin with the direction turned. A step often undoes an earlier one."""
        dice, kinds = self._dice, self._toggles()
        turns = [[], *(self.asking(way) for way in self._section.headings if way != self._section.first)]
        for _ in range(count):
            plan, made = list(dice.choice(turns)), list[Toggle]()
            for _ in range(_STEPS):
                toggle = dice.choice(made) if made and dice.random() < 0.25 else dice.choice(dice.choice(kinds))
                undoes = toggle in made
                made = [each for each in made if each != toggle] if undoes else [*made, toggle]
                plan.append(self._stage((toggle[undoes],), dice.choice(_PAUSES_MS)))
            yield plan

    def run(self, plan: Plan, sought: Sequence[Sought]) -> dict[str, Sighting]:
        """By the names of the properties."""
        world, made, found = LineWorld(self._standing, shortcuts=True), list[tuple[int, Move]](), dict[str, Sighting]()
        watched = [(part, claim, Watchers(part.read, claim.watch)) for part, claim in sought]
        for choice, cycles in (Stage((), self._first + 1), *plan):
            self._tick()
            for move in choice:
                world.field.give(self._reader.read_one(move.keys))
                made.append((world.cycle, move))
            for cycle in range(world.cycle, world.cycle + cycles):
                world.step()
                for part, claim, watchers in watched:
                    stirred = watchers.follow(cycle, part.relays(world.field)) or cycle == self._first
                    if stirred and cycle >= self._first and claim.name not in found:
                        for case in (each for each in claim.cases if holds(each.bad, watchers.is_up)):
                            found.setdefault(claim.name, Sighting(case, cycle, list(made), dict(case.expect)))
            if len(found) == len(sought):
                break
        return found

    def shortest(self, plan: Plan, sought: Sought, sighting: Sighting) -> Sighting:
        """Without each step that it can do without."""
        kept, name = list(plan), sought[1].name
        for place in reversed(range(len(kept))):
            fewer = [*kept[:place], *kept[place + 1 :]]
            idle = [*kept[:place], Stage((), kept[place].cycles), *kept[place + 1 :]]
            for shorter in (fewer, idle):
                if again := self.run(shorter, [sought]).get(name):
                    kept, sighting = shorter, again
                    break
        return sighting

    def _stage(self, moves: tuple[Move, ...], ms: int) -> Stage:
        return Stage(moves, -(-ms // self._standing.cycle_ms))

    def _roads(self) -> list[str]:
        units = self._section.units
        return [road for unit in units for road in (*(each.name for each in unit.crossings), *unit.roads_beyond)]

    def _toggles(self) -> list[list[Toggle]]:
        """By kind, so that a section with many tracks still has its routes worked."""
        moves, section = self._moves, self._section
        nodes = [section.stations["left"], *(str(unit.number) for unit in section.units), section.stations["right"]]
        kinds = [[moves.route(name) for name in moves.routes_out(end)[:1]] for end in OTHER_SIDE]
        kinds += [[moves.track(each) for each in moves.row("right")]] * 3
        kinds.append([moves.key(end) for end in OTHER_SIDE])
        kinds.append([moves.frames(source=one, target=other) for one in nodes for other in nodes if one != other])
        kinds.append([moves.detection(), *(moves.fault("miscount", "unit", unit.name) for unit in section.units)])
        modes = [moves.mode(road, each) for road in self._roads() for each in ("closed", "shunting")]
        kinds.append([*modes, *map(moves.obstacle, self._roads())])
        return [each for each in kinds if each]
