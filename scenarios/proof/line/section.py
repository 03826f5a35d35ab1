"""The answers for one section. Each property is proved by induction, or shown by a run of the line."""

from collections.abc import Callable, Iterable, Iterator

from interlock.line.model import Section
from interlock.proof.properties import WANTED, Property
from interlock.proof.prover import Prover
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.bench import around, scenario_on_line
from scenarios.proof.deadline import Deadline, unknown_answers
from scenarios.proof.line.parts import Part, parts_of
from scenarios.proof.line.trials import Plan, Sought, Trials
from scenarios.proof.replay import Sighting
from scenarios.proof.result import Answer, refuted

_WALKS = 400


class SectionExaminer:
    def __init__(self, standing: LineScenario, section: Section, deadline: float) -> None:
        self._standing, self._deadline = around(standing, section), Deadline(deadline)
        self._trials = Trials(self._standing, section, self._deadline.tick)
        self._sought = [(part, claim) for part in parts_of(self._standing, section) for claim in part.claims]
        self._provers: dict[int, Prover] = {}
        self._left: dict[str, Sought] = {}
        self.claims = [claim for _, claim in self._sought]

    def answers(self, claims: Iterable[Property], *, thorough: bool = True) -> Iterator[Answer]:
        """What needs no long search comes first. Unless it is `thorough`, the rest is left unanswered."""
        names = {each.name for each in claims}
        self._left = {claim.name: (part, claim) for part, claim in self._sought if claim.name in names}
        rounds: list[Callable[[], Iterator[Answer]]] = [
            lambda: self._induction(1, 30_000, wanted=False),
            lambda: self._induction(3, 60_000, wanted=False),
            lambda: self._runs(self._trials.plain()),
        ]
        if thorough:
            rounds.append(lambda: self._induction(None, 100_000, wanted=True))
            rounds.append(lambda: self._runs(self._trials.walks(_WALKS)))
            rounds.append(lambda: self._induction(None, float("inf"), wanted=False))
        with self._deadline:
            for attempt in rounds:
                for answer in attempt():
                    del self._left[answer.name]
                    yield answer
        if thorough:
            yield from unknown_answers((claim for _, claim in self._left.values()), self._deadline)

    def _induction(self, reach: int | None, effort: float, *, wanted: bool) -> Iterator[Answer]:
        """Those that are `wanted` to come are tried only once the plain runs have failed to show them."""
        for part, claim in list(self._left.values()):
            if (wanted or claim.kind not in WANTED) and self._prover(part).proves(claim, claim.cases, reach, effort):
                yield self._in_vain(claim) if claim.kind in WANTED else _proved(claim)

    def _runs(self, plans: Iterable[Plan]) -> Iterator[Answer]:
        for plan in plans:
            if not self._left:
                return
            for name, sighting in self._trials.run(plan, list(self._left.values())).items():
                claim = self._left[name][1]
                if claim.kind in WANTED:
                    yield _proved(claim)
                else:
                    yield self._refuted(claim, self._trials.shortest(plan, self._left[name], sighting))

    def _prover(self, part: Part) -> Prover:
        if id(part) not in self._provers:
            self._provers[id(part)] = Prover(part.station, part.circuit, self._deadline.tick)
        return self._provers[id(part)]

    def _in_vain(self, claim: Property) -> Answer:
        case = claim.cases[0]
        (stage,) = self._trials.asking(case.heading)
        return self._refuted(
            claim, Sighting(case, stage.cycles, [(0, each) for each in stage.choice], dict(case.expect))
        )

    def _refuted(self, claim: Property, sighting: Sighting) -> Answer:
        standing = self._standing
        return refuted(claim, sighting, standing.cycle_ms, lambda *parts: scenario_on_line(standing, *parts))


def _proved(claim: Property) -> Answer:
    return Answer(claim.name, claim.kind, claim.subject, "proved")
