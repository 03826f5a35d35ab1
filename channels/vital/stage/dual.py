"""Beside the field in 2x2oo2: each system's comparator and health relay, the changeover relay, and the wired OR."""

from collections.abc import Mapping
from typing import Final

from channels.vital.architecture import SYSTEMS, Architecture, system_of
from channels.vital.stage.drivers import DynamicLink
from channels.vital.stage.membership import AGREEING_CYCLES, JOINING, Membership, Sign, Standing
from channels.vital.stage.output_stage import OutputStage, Trip
from channels.wire.frame import Seal
from channels.wire.nodes import EACH
from channels.wire.payloads import CHANGEOVER, TOLERATED, Verdict
from interlock.logic.program import Logic, Program

START_CYCLES: Final = 200
"""How long system II may take to join in a cold start. After that, losing system I latches the stop."""


class HealthRelays(Membership):
    """A pair counts whole or not at all."""

    def __init__(self, cycle: int, first: int) -> None:
        super().__init__(4, cycle)
        self.members = first
        self.standing = [Standing.COUNTED if first >> node & 1 else Standing.WAITING for node in range(4)]

    def review(self, cycle: int, verdicts: Mapping[int, Verdict]) -> None:
        super().review(cycle, verdicts)
        for node in EACH[self.members]:
            if not self.members >> (node ^ 1) & 1:
                standing_by = self.standing[node ^ 1] is Standing.STANDBY
                self.on(node, Sign.SAYS_STANDBY if standing_by else Sign.ACCUSED)

    def admit(self, cycle: int, verdicts: Mapping[int, Verdict]) -> None:
        for a, b in (EACH[system] for system in SYSTEMS):
            agree = all(
                self.standing[node] is Standing.JOINING and self._agrees(node, cycle, verdicts) for node in (a, b)
            )
            self._agreeing[a] = self._agreeing[a] + 1 if agree else 0
            if self._agreeing[a] >= AGREEING_CYCLES:
                self.on(a, Sign.PROVEN)
                self.on(b, Sign.PROVEN)

    def _witnesses(self, node: int) -> tuple[int, ...]:
        return (node ^ 1,)


class DualStage(OutputStage):
    def __init__(self, architecture: Architecture, program: Program, seal: Seal, *, warm: bool) -> None:
        self._changeover = 0  # the system that it names
        self._changeover_stuck = False
        self._first = 0  # the system that goes first in a cold start
        self._comparators = [DynamicLink(b"", dynamic=True) for _ in SYSTEMS]
        super().__init__(architecture, program, seal, warm=warm)

    def fit(self, logic: Logic, *, frozen: int, stuck: Mapping[str, int], changeover_stuck: bool) -> None:
        super().fit(logic, frozen=0, stuck=stuck, changeover_stuck=changeover_stuck)
        self._changeover_stuck = changeover_stuck
        for system, comparator in zip(SYSTEMS, self._comparators, strict=True):
            comparator.frozen = bool(frozen & system)

    @property
    def master(self) -> int:
        named, members = SYSTEMS[self._changeover], self.membership.members
        return named if members & named else members

    def _new_membership(self, cycle: int, *, warm: bool) -> Membership:
        first, self._first = self._first, 0
        self._second_to_come = not warm and not first  # system II has yet to run in this cold start
        self._fed = [cycle - 1] * len(SYSTEMS)
        if not self._changeover_stuck:
            self._changeover = first
        return HealthRelays(cycle, self._architecture.everyone if warm else SYSTEMS[first])

    def _roll(self) -> bytes:
        standby = sum(1 << node for node, each in enumerate(self.membership.standing) if each is Standing.STANDBY)
        return bytes([self.membership.members, standby | CHANGEOVER * self._changeover])

    def _review(self) -> None:
        super()._review()
        membership, verdicts = self.membership, self.verdicts
        for index, system in enumerate(SYSTEMS):
            a, b = EACH[system]
            if not membership.members & system or (a in verdicts and b in verdicts and self._compared(a, b)):
                self._fed[index] = self._cycle
            frozen = self._comparators[index].carry(b"") is None
            if membership.members & system and (frozen or self._cycle - self._fed[index] > TOLERATED):
                self.trips.append(Trip("frozen" if frozen else "unfed", system))
                membership.on(a, Sign.ACCUSED)
                membership.on(b, Sign.ACCUSED)
        if [trip.kind for trip in self.trips] == ["unfed"] * len(SYSTEMS):
            self.trips = [Trip("no_quorum")]
        if membership.members == SYSTEMS[1 - self._changeover] and not self._changeover_stuck:
            self._changeover = 1 - self._changeover
        if self._second_to_come and self._cycle >= self._dark_until:
            joining = all(membership.standing[node] in JOINING for node in EACH[SYSTEMS[1]])
            self._second_to_come = joining and self._cycle - self._epoch < START_CYCLES

    def _tally(self, voters: list[int]) -> bytes:
        master, verdicts = self.master, self.verdicts
        pairs = [(a, a + 1) for a in (0, 2) if a in voters and a + 1 in voters and self._compared(a, a + 1)]
        # While the master is healthy, the other system drives only from a state that is confirmed equal to its.
        pairs = [
            (a, b) for a, b in pairs if system_of(a) == master or (verdicts[a].agrees | verdicts[b].agrees) & master
        ]
        # A system that is behind would keep an output on that the other has turned off.
        ages = [min(verdicts[node].image_cycle for node in pair) for pair in pairs]
        return self._of_pairs([pair for pair, age in zip(pairs, ages, strict=True) if age == max(ages)], voters)

    def _stop(self) -> None:
        """If system I is lost in a cold start before system II has joined it, system II starts alone."""
        if self._second_to_come:
            self._first, self.quorum = 1, 0
            self.start(self._cycle + 1)
            self.membership.standing[:2] = [Standing.OUT] * 2
        else:
            self.drop()
