"""Trying a plan on the real channels, with the watchers beside them. Only what happens here refutes anything."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from interlock.logic.circuit import Equation, holds
from interlock.proof.properties import Case
from scenarios.field.field import Field
from scenarios.files.moves import Move
from scenarios.files.scenario import Scenario
from scenarios.files.subjects import satisfies
from scenarios.proof.search import Stage
from scenarios.result import Entry, Event
from scenarios.virtual import World

_FIRST_CYCLE = 10
_Relays = TypeVar("_Relays")


class Sighting(NamedTuple):
    """A run that has come to a case."""

    case: Case
    cycle: int
    moves: list[tuple[int, Move]]  # with their cycles
    expect: dict[str, str]  # of what the case expects, the last thing to go wrong


def replay(
    standing: Scenario, plan: Sequence[Stage], watch: Sequence[Equation], cases: Sequence[Case]
) -> Sighting | None:
    changed: dict[str, float] = {}

    def hear(entry: Entry) -> None:
        if isinstance(entry, Event):
            changed[entry.subject] = entry.t

    where = standing.program.map
    world, watchers = World(standing, hear, shortcuts=True), Watchers(where.read, watch)
    made: list[tuple[int, Move]] = []
    for choice, cycles in (Stage((), _FIRST_CYCLE), *plan):
        for move in choice:
            world.field.give(move.at_station)
            made.append((world.cycle, move))
        for cycle in range(world.cycle, world.cycle + cycles):
            world.step()
            for case in cases if watchers.follow(cycle, world.field.agreed[1][: where.relay_bytes]) else ():
                if holds(case.bad, watchers.is_up):
                    return Sighting(case, cycle, made, _last_wrong(world.field, case, changed))
    return None


def _last_wrong(field: Field, case: Case, changed: Mapping[str, float]) -> dict[str, str]:
    wrong = [each for each in case.expect if not satisfies(field.state_of(each[0]), each[1])] or case.expect
    return dict([max(wrong, key=lambda each: changed.get(each[0], -1))])


class Watchers(Generic[_Relays]):
    def __init__(self, read: Callable[[_Relays, str], bool], equations: Sequence[Equation]) -> None:
        self._read, self._equations = read, equations
        self._up = {each.relay: False for each in equations}
        self._due: dict[str, int] = {}  # for each timer that runs
        self._relays: _Relays
        self._settled = False

    def is_up(self, relay: str) -> bool:
        return self._up[relay] if relay in self._up else self._read(self._relays, relay)

    def follow(self, cycle: int, relays: _Relays) -> bool:
        """Whether anything may have changed."""
        if self._settled and relays == self._relays and cycle not in self._due.values():
            return False
        self._relays, before = relays, dict(self._up)
        for relay, expr, delay in self._equations:
            runs = holds(expr, self.is_up)
            if not runs:
                self._due.pop(relay, None)
            self._up[relay] = runs and (not delay or cycle >= self._due.setdefault(relay, cycle + delay))
        self._settled = before == self._up
        return True
