"""Each property goes through rounds of growing cost, which try by turns to prove it and to break it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, partial
from typing import NamedTuple

from interlock.logic.circuit import any_of
from interlock.proof.formula import EffortSpentError, Formula
from interlock.proof.line.roads import station_roads
from interlock.proof.paths import RoutePath, route_paths
from interlock.proof.properties import WANTED, Case, Property, properties
from interlock.proof.prover import Prover
from scenarios.faults.fault import Fault
from scenarios.files import moves
from scenarios.files.scenario import Scenario
from scenarios.proof.choices import at_crossings, choices, every_wire_broken
from scenarios.proof.deadline import Deadline, unknown_answers
from scenarios.proof.replay import Sighting, replay
from scenarios.proof.result import Answer, refuted
from scenarios.proof.search import Search

Progress = Callable[[str, int, int], None]


class _Induction(NamedTuple):
    reach: int | None  # in contacts
    effort: float


class _Hunt(NamedTuple):
    reach: int  # of the choices
    steps: int
    effort: float


ROUNDS = (
    _Induction(0, 30_000),
    _Hunt(0, 4, 30),
    _Induction(2, 60_000),
    _Hunt(1, 12, 100),
    _Induction(4, 100_000),
    _Hunt(2, 10, 200),
    _Induction(None, float("inf")),
)


class Examiner:
    def __init__(self, standing: Scenario, deadline: float, paths: Mapping[str, RoutePath] | None = None) -> None:
        """`paths` are where the trains really go, if that is known better than the station says."""
        self._standing, self._deadline, program = standing, Deadline(deadline), standing.program
        self._paths = paths or route_paths(program.station)
        self._prover = Prover(program.station, program.circuit, self._deadline.tick)
        self.claims = list(properties(program.station, self._paths, program.circuit))
        self.claims += station_roads(program.station, program.circuit.cycle_ms)

    def answers(
        self,
        claims: Collection[Property],
        progress: Progress | None = None,
        rounds: Collection[_Induction | _Hunt] = ROUNDS,
    ) -> Iterator[Answer]:
        """Each as soon as it is known, so that a hard property does not keep the time from an easy one."""
        left = {each.name: each for each in claims}
        cases: dict[str, list[Case]] = {}
        with self._deadline:
            for attempt in rounds:
                for name, claim in list(left.items()):
                    if progress:
                        progress(claim.subject, len(claims) - len(left), len(claims))
                    if name not in cases:
                        cases[name] = self._prover.open_cases(claim)
                    if answer := self._try(claim, cases[name], attempt):
                        del left[name]
                        yield answer
        yield from unknown_answers(left.values(), self._deadline)

    @cached_property
    def _search(self) -> Search:
        return Search(self._standing.program)

    def _try(self, claim: Property, cases: list[Case], attempt: _Induction | _Hunt) -> Answer | None:
        about, wanted = (claim.name, claim.kind, claim.subject), claim.kind in WANTED
        if isinstance(attempt, _Hunt):
            if sighting := self._hunt(claim, cases, attempt):
                return Answer(*about, "proved") if wanted else self._refuted(claim, sighting)
        elif not cases or self._prover.proves(claim, cases, *attempt):
            return self._refuted(claim, self._in_vain(claim.cases[0])) if wanted else Answer(*about, "proved")
        return None

    def _hunt(self, claim: Property, cases: list[Case], hunt: _Hunt) -> Sighting | None:
        by_routes: dict[tuple[str, ...], list[Case]] = defaultdict(list)
        for case in cases:
            by_routes[case.routes].append(case)
        for routes, its in by_routes.items():
            points = dict.fromkeys(each for case in its for each in case.points)
            near = choices(self._standing, self._paths, routes, points, hunt.reach)
            near += at_crossings(self._standing, its)
            near += [every_wire_broken(self._standing)] if claim.kind == "safe-side" else []
            formula, goal = Formula(self._deadline.tick, hunt.effort), any_of(case.bad for case in its)
            with suppress(EffortSpentError):
                for plan in self._search.plans(formula, near, claim.watch, goal, hunt.steps):
                    if sighting := replay(self._standing, plan, claim.watch, its):
                        return sighting
        return None

    def _in_vain(self, case: Case) -> Sighting:
        cycle = self._standing.program.circuit.cycles(20_000)
        return Sighting(case, cycle, [(0, moves.command("set", each)) for each in case.routes[:1]], dict(case.expect))

    def _refuted(self, claim: Property, sighting: Sighting) -> Answer:
        """The scenario is of the station's own file, which has no block ends, and so none of their wires to break."""
        ends = tuple(f"{name}." for name in self._standing.program.station.ends)
        made = [
            it for it in sighting.moves if not (isinstance(it[1].action, Fault) and it[1].action.relay.startswith(ends))
        ]
        write = partial(moves.scenario_on, self._standing)
        return refuted(claim, sighting._replace(moves=made), self._standing.cycle_ms, write)
