"""Each property goes through rounds of growing cost, which try by turns to prove it and to break it."""

import os
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from interlock.errors import InputError
from interlock.logic.circuit import any_of
from interlock.proof.formula import EffortSpentError, Formula
from interlock.proof.paths import RoutePath, route_paths
from interlock.proof.properties import Case, Property, properties
from interlock.proof.prover import Prover
from scenarios.files import moves
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_scenario
from scenarios.files.settings import CYCLE_MS
from scenarios.proof.choices import choices, every_wire_broken
from scenarios.proof.replay import Sighting, replay
from scenarios.proof.result import Answer, Proof
from scenarios.proof.search import Search

TIME_LIMIT_S = 300.0
_AFTER_MS = 3000  # for the referee to speak, or a signal to clear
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


class _OutOfTimeError(Exception):
    pass


def prove(
    station: str | os.PathLike[str],
    *,
    cycle_ms: int = CYCLE_MS,
    time_limit_s: float = TIME_LIMIT_S,
    progress: Progress | None = None,
) -> Proof:
    """Proves or refutes each safety property of a station. What is still open at the time limit is unknown."""
    if not time_limit_s > 0:
        raise InputError("--time-limit", f"expected a number of seconds above 0, and got {time_limit_s:g}.")
    began = time.monotonic()
    standing = standing_scenario(station, "2oo3", cycle_ms=cycle_ms)
    loaded, checksum = standing.program.station, standing.program.checksum.hex()
    examiner = Examiner(standing, began + time_limit_s)
    found = {each.name: each for each in examiner.answers(examiner.claims, progress)}
    answers = [found[each.name] for each in examiner.claims]
    return Proof(loaded, checksum, cycle_ms, answers, time.monotonic() - began)


class Examiner:
    def __init__(self, standing: Scenario, deadline: float, paths: Mapping[str, RoutePath] | None = None) -> None:
        """`paths` are where the trains really go, if that is known better than the station says."""
        self._standing, self._deadline, program = standing, deadline, standing.program
        self._paths = paths or route_paths(program.station)
        self._prover = Prover(program.station, program.circuit, self._tick)
        self.claims = list(properties(program.station, self._paths, program.circuit))

    def answers(
        self,
        claims: Collection[Property],
        progress: Progress | None = None,
        rounds: Collection[_Induction | _Hunt] = ROUNDS,
    ) -> Iterator[Answer]:
        """Each as soon as it is known, so that a hard property does not keep the time from an easy one."""
        left = {each.name: each for each in claims}
        cases: dict[str, list[Case]] = {}
        why = "it could not be proved, and no scenario was found that breaks it"
        try:
            for attempt in rounds:
                for name, claim in list(left.items()):
                    if progress:
                        progress(claim.subject, len(claims) - len(left), len(claims))
                    if name not in cases:
                        cases[name] = self._prover.open_cases(claim)
                    if answer := self._try(claim, cases[name], attempt):
                        del left[name]
                        yield answer
        except _OutOfTimeError:
            why = "the time limit was reached"
        yield from (Answer(each.name, each.kind, each.subject, "unknown", why) for each in left.values())

    def _tick(self) -> None:
        if time.monotonic() > self._deadline:
            raise _OutOfTimeError

    @cached_property
    def _search(self) -> Search:
        return Search(self._standing.program)

    def _try(self, claim: Property, cases: list[Case], attempt: _Induction | _Hunt) -> Answer | None:
        about, wanted = (claim.name, claim.kind, claim.subject), claim.kind == "clears"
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
            near += [every_wire_broken(self._standing)] if claim.kind == "safe-side" else []
            formula, goal = Formula(self._tick, hunt.effort), any_of(case.bad for case in its)
            with suppress(EffortSpentError):
                for plan in self._search.plans(formula, near, claim.watch, goal, hunt.steps):
                    if sighting := replay(self._standing, plan, claim.watch, its):
                        return sighting
        return None

    def _in_vain(self, case: Case) -> Sighting:
        cycle = self._standing.program.circuit.cycles(20_000)
        return Sighting(case, cycle, [(0, moves.command("set", case.routes[0]))], dict(case.expect))

    def _refuted(self, claim: Property, sighting: Sighting) -> Answer:
        cycle_ms, words = self._standing.cycle_ms, sighting.case.words
        sentence, ms = f"{words[0].upper()}{words[1:]}.", sighting.cycle * cycle_ms
        steps = [move.line(cycle * cycle_ms) for cycle, move in sighting.moves]
        steps.append(f"{moves.expect_line(sighting.expect, ms, ms)}  # this fails")
        text = moves.scenario_on(self._standing, [sentence], ms + _AFTER_MS, steps)
        return Answer(claim.name, claim.kind, claim.subject, "refuted", sentence, text)
