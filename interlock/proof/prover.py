"""Proving that cases never come, from as few of the equations as will do."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count

from interlock.logic.circuit import Circuit, any_of, contacts
from interlock.logic.relays import DRIVEN, MEANINGS, TCR, TDR, TER, TOR, TPR, TR, TUR, WANTED, WLR, section
from interlock.proof.formula import EffortSpentError, Formula
from interlock.proof.induction import never
from interlock.proof.model import Model
from interlock.proof.properties import Case, Property
from interlock.station.model import Station
from interlock.station.needs import all_tracks


class Prover:
    def __init__(self, station: Station | None, circuit: Circuit, tick: Callable[[], None]) -> None:
        """`station` is the one whose routes the cases name, if they name any."""
        self._station, self._equations, self._tick = station, circuit.equations, tick
        self._order = {each.relay: place for place, each in enumerate(circuit.equations)}

    def open_cases(self, claim: Property) -> list[Case]:
        """Those that some state allows, reachable or not. The rest are proved by one cycle alone."""
        if any(each.delay for each in claim.watch):
            return list(claim.cases)  # what is owed to a time cannot be told from one cycle
        model = self._whole
        model.watch(claim.watch)
        literals = [model.literal(case.bad) for case in claim.cases]
        if not model.formula.solve([model.formula.any_of(literals)]):
            return []
        return [case for case, bad in zip(claim.cases, literals, strict=True) if model.formula.solve([bad])]

    def proves(self, claim: Property, cases: Sequence[Case], reach: int | None, effort: float) -> bool:
        """From the equations that the cases are about, and those up to `reach` contacts away. With None, from all."""
        bad = any_of(case.bad for case in cases)
        kept = {relay for case in cases for relay in self._about(case)} & self._order.keys()
        edge = kept | {name for expr in (bad, *(each.expr for each in claim.watch)) for name in contacts(expr)}
        for _ in count() if reach is None else range(reach):
            if not (edge := edge & self._order.keys()):
                break
            kept |= edge
            edge = {name for relay in edge for name in contacts(self._equations[self._order[relay]].expr)} - kept
        equations = [self._equations[place] for place in sorted(map(self._order.__getitem__, kept))]
        model = Model(Formula(self._tick, effort), self._order, equations)
        model.watch(claim.watch)
        try:
            return never(model, model.literal(bad))
        except EffortSpentError:
            return False

    @cached_property
    def _whole(self) -> Model:
        return Model(Formula(self._tick), self._order, self._equations)

    def _about(self, case: Case) -> list[str]:
        """The relays that a proof most likely needs."""
        names = [relay(points).name for points in case.points for relay in (WLR, *WANTED.values(), *DRIVEN.values())]
        tracks, prefixes = list(case.tracks), tuple(f"{owner}." for owner in case.owners)
        names += [name for name in self._order if name.startswith(prefixes)] if prefixes else []
        for route in (self._station.routes[name] for name in case.routes if self._station):
            owners = [route.name, *(section(route.name, number + 1) for number in range(len(route.groups)))]
            names += [f"{owner}.{suffix}" for owner in owners for suffix in MEANINGS]
            tracks += [*route.tracks, *all_tracks(route.approach)]
        names += [TR(track).name for track in case.tracks]
        return names + [relay(track).name for track in tracks for relay in (TPR, TDR, TUR, TOR, TER, TCR)]
