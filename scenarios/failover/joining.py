"""Why a channel that is joining does not get in, as the verdicts tell it."""

from channels.vital.architecture import system_of
from channels.vital.stage.membership import AGREEING_CYCLES, JOINING, Standing
from channels.vital.stage.output_stage import OutputStage
from channels.wire.nodes import EACH, NAMES, listed
from channels.wire.payloads import Diagnosis
from scenarios.failover.symptoms import Symptom, in_words

OVERDUE_CYCLES = 2 * AGREEING_CYCLES
"""A join that takes longer than this is alarmed."""


class JoinMonitor:
    def __init__(self, stage: OutputStage, *, dual: bool) -> None:
        self._stage, self._dual = stage, dual
        self._cycles: dict[int, int] = {}  # by channel, for how long it has tried
        self._boots: dict[int, int] = {}  # by channel, its start-up number when it was last heard

    def symptoms(self, found: list[Symptom]) -> list[Symptom]:
        """To be asked once in each cycle, after the vote, with what else was `found` in it."""
        if self._stage.state == "normal" and not self._cycles and self._stage.endpoint.boots == self._boots:
            return []
        return self._failed_starts(found) + self._stalled()

    def _failed_starts(self, found: list[Symptom]) -> list[Symptom]:
        """A channel that fails a self-test in its first cycle is never seen joining, so no event tells of it."""
        boots, membership = self._stage.endpoint.boots, self._stage.membership
        if boots == self._boots:
            return []
        restarted = [node for node in EACH[membership.cut_out] if boots.get(node) != self._boots.get(node)]
        self._boots = dict(boots)
        return [
            Symptom("failed_start", node, node, detail=f"{NAMES[node]} cannot join: {in_words(own)}")
            for node in restarted
            if (own := [each for each in found if each.by == each.about == node])
        ]

    def _stalled(self) -> list[Symptom]:
        membership, verdicts = self._stage.membership, self._stage.verdicts
        joiners = [node for node, each in enumerate(membership.standing) if each in JOINING and membership.members]
        self._cycles = {node: self._cycles.get(node, 0) + 1 for node in joiners}
        if not joiners:
            return []
        stateless = [node for node in joiners if node in verdicts and verdicts[node].diagnosis == Diagnosis.NO_STATE]
        if stateless:
            who, running = listed(sum(1 << node for node in stateless)), listed(membership.members)
            words = f"{who} cannot join: the snapshots that came from {running} differ from each other"
            return [Symptom("no_state", node, node, detail=words) for node in stateless]
        return [
            Symptom("overdue", node, node, detail=f"{NAMES[node]} has not joined after {OVERDUE_CYCLES} cycles: {why}")
            for node in joiners
            if self._cycles[node] > OVERDUE_CYCLES and (why := self._obstacle(node))
        ]

    def _obstacle(self, node: int) -> str:
        """What kept this cycle from counting as an agreeing one, if anything did."""
        membership, verdicts = self._stage.membership, self._stage.verdicts
        members = membership.members
        if unheard := sum(1 << each for each in (*EACH[members], node) if each not in verdicts):
            return f"the field misses verdicts from {listed(unheard)}"
        own = verdicts[node]
        if missed := (own.silent | own.bad_frames | own.lost_frames) & members & ~own.agrees:
            return f"it misses frames from {listed(missed)}"
        if doubters := sum(1 << each for each in EACH[members] if not verdicts[each].agrees >> node & 1):
            return f"its state is not confirmed by {listed(doubters)}"
        if unmatched := members & ~own.agrees:
            return f"it cannot confirm its state against {listed(unmatched)}"
        partner = EACH[system_of(node) & ~(1 << node)][0]
        if self._dual and membership.standing[partner] is Standing.OUT:
            return f"its partner {NAMES[partner]} is cut out"
        return ""
