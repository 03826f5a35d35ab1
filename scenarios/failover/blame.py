"""Which faults caused a symptom. The rig knows what each fault did to each frame, so this need not guess."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from channels.vital.architecture import system_of
from channels.vital.stage.output_stage import OutputStage
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, VERDICT
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import TOLERATED, WINDOW
from scenarios.failover.symptoms import Symptom
from scenarios.faults.catalogue import NETWORKS, SILENCING
from scenarios.faults.fault import Fault
from scenarios.faults.links import WITHHOLDING, Hop, strike
from scenarios.files.scenario import Scenario

Frame = tuple[int, Hop]
"""A cycle and a hop."""

IN_THE_STATE = ("bit-flip", "stuck-bit", "wrong-data", "logic-bug")
"""What these do to a channel's state can outlast them."""
_FOUND_BY: Mapping[str, tuple[str, ...]] = {
    "data": ("wrong-data",),
    "memory": ("stuck-bit",),
    "order": ("skip-step",),
    "clock": ("clock-drift",),
    "refused": IN_THE_STATE,
    "check_words": (*IN_THE_STATE, "skip-step"),
    "bad_inputs": ("input-stuck", "input-chatter"),
    "unbidden": ("output-stuck",),
    "dead_output": ("output-stuck",),
    "frozen": ("voter-frozen",),
    "changeover": ("changeover-stuck",),
}


@dataclass(eq=False)
class Suspect:
    fault: Fault
    first: int  # the cycles in which it was at work
    last: int


class Blame:
    """For one cycle. `counted` holds the channels that counted when it began."""

    def __init__(
        self, scenario: Scenario, stage: OutputStage, suspects: list[Suspect], cycle: int, counted: int
    ) -> None:
        self._scenario, self._stage, self._suspects = scenario, stage, suspects
        self._cycle, self._members = cycle, EACH[counted]
        self._recent = range(cycle - TOLERATED, cycle + 1)

    def causes(self, symptoms: Iterable[Symptom]) -> list[Suspect]:
        found: list[Suspect] = []
        frames: set[Frame] = set()
        for symptom in symptoms:
            if symptom.kind == "differs":
                found += self._in_memory(symptom)
            elif symptom.kind in _FOUND_BY:
                found += self._by_kind(symptom, _FOUND_BY[symptom.kind])
            elif symptom.kind in ("odd_inputs", "misreads") and (misread := self._in_inputs(symptom)):
                found += misread
            elif symptom.kind == "restarted":
                lately = self._hit((self._cycle - 1, (SCAN, FIELD, symptom.about)))
                found += [each for each in lately if each.fault.kind == "crash"]
            elif symptom.kind in ("bad_frames", "lost_frames"):
                found += self._on_link(symptom)
            elif symptom.kind != "odd_inputs":
                frames.update(self._missed(symptom))
        return found + self._fewest(frames)

    def _by_kind(self, symptom: Symptom, kinds: tuple[str, ...]) -> list[Suspect]:
        """Of several, those in the very relay that was named."""
        about = system_of(symptom.about) if symptom.kind == "frozen" and symptom.about != FIELD else 1 << symptom.about
        found = [
            each
            for each in self._suspects
            if each.fault.kind in kinds and (each.fault.channels & about or not each.fault.channels)
        ]
        return [each for each in found if each.fault.relay in symptom.relays] or found

    def _in_inputs(self, symptom: Symptom) -> list[Suspect]:
        """Where two differ, the one that read 1 looks wrong, whichever is."""
        faults = [each for each in self._suspects if each.fault.group == "input" or each.fault.kind == "two-faced"]
        own = [each for each in faults if each.fault.channels >> symptom.about & 1]
        return own or (faults if symptom.kind == "odd_inputs" else [])

    def _hit(self, frame: Frame) -> list[Suspect]:
        """The faults that kept a frame from arriving whole."""
        cycle, hop = frame
        at_work = [each for each in self._suspects if each.first <= cycle <= each.last]
        down = {each.fault.network for each in at_work if each.fault.kind == "broker-crash"}
        return [
            each
            for each in at_work
            if (each.fault.kind == "broker-crash" and ("" in down or down == set(NETWORKS)))
            or (each.fault.kind in SILENCING and each.fault.channels & (1 << hop[1] | 1 << hop[2]))
            or (each.fault.kind in WITHHOLDING and strike(each.fault, self._scenario.seed, cycle, hop))
        ]

    def _fewest(self, frames: set[Frame]) -> list[Suspect]:
        """The earliest fault that alone accounts for all these frames, or else each that some frame needs."""
        hits = [hit for hit in map(self._hit, frames) if hit]
        enough = [each for each in self._suspects if hits and all(each in hit for hit in hits)]
        if enough:
            return [each for each in enough if each.first == enough[0].first]
        needed = [hit[0] for hit in hits if len(hit) == 1]
        return needed + [hit[0] for hit in hits if not any(each in needed for each in hit)]

    def _lasting(self, hops: Iterable[Hop]) -> list[Frame]:
        """Any later frame makes up for a lost one, so only links that lost them all can have done harm."""
        runs = ([(cycle, hop) for cycle in self._recent] for hop in hops)
        return [frame for run in runs if all(map(self._hit, run)) for frame in run]

    def _missed(self, symptom: Symptom) -> list[Frame]:
        """The frames whose loss lies behind a symptom."""
        by, about, members = symptom.by, symptom.about, self._members
        if symptom.kind == "silent":
            return self._lasting([(VERDICT if by == FIELD else SNAPSHOT, about, by)])
        if symptom.kind == "misreads":
            return [(cycle, (SCAN, FIELD, about)) for cycle in self._recent]
        if symptom.kind in ("no_quorum", "unfed"):
            voters = EACH[self._stage.survivors if about == FIELD else system_of(about)] or members
            return [frame for cycle in self._recent for frame in self._spoilt_quorum(cycle, voters)]
        if symptom.kind == "unconfirmed":
            masters = EACH[self._scenario.architecture.everyone & ~system_of(about)]
            return [(cycle - 1, (SNAPSHOT, node, about)) for cycle in self._recent for node in masters]
        scans = self._lasting((SCAN, FIELD, node) for node in members)
        if len(members) - len(scans) // len(self._recent) < self._scenario.architecture.quorum:
            return scans
        return scans + self._lasting((INPUTS, node, about) for node in members if node != about)

    def _spoilt_quorum(self, cycle: int, members: tuple[int, ...]) -> list[Frame]:
        lost = [frame for node in members if self._hit(frame := (cycle, (VERDICT, node, FIELD)))]
        if len(members) - len(lost) < self._scenario.architecture.quorum:
            return lost
        return lost + [(cycle, (SNAPSHOT, one, other)) for one in members for other in members if one != other]

    def _on_link(self, symptom: Symptom) -> list[Suspect]:
        by, about, cycle = symptom.by, symptom.about, self._cycle
        kinds = (SCAN,) if about == FIELD else (VERDICT,) if by == FIELD else (INPUTS, SNAPSHOT)
        if symptom.kind == "bad_frames":
            return [each for each in self._suspects if any(self._sent_bad(each, (kind, about, by)) for kind in kinds)]
        frames = [(cycle - 1, (kind, about, by)) for kind in kinds] + [(cycle, (INPUTS, about, by))] * (INPUTS in kinds)
        # A sender that stood still sent nothing, so it left no gap.
        return [each for frame in frames for each in self._hit(frame) if not _stood_still(each.fault, about)]

    def _sent_bad(self, suspect: Suspect, hop: Hop) -> bool:
        fault = suspect.fault
        cycle = self._cycle - fault.late * (fault.kind in ("delay", "reorder"))
        rejected = fault.on_links and fault.kind not in ("drop", "partition", "two-faced")
        return (
            rejected and suspect.first <= cycle <= suspect.last and bool(strike(fault, self._scenario.seed, cycle, hop))
        )

    def _in_memory(self, symptom: Symptom) -> list[Suspect]:
        """A latent fault gets no credit for a difference that another one made."""
        pair = 1 << symptom.by | 1 << symptom.about
        shown: dict[str, Suspect] = {}
        unseen: list[Suspect] = []
        earlier: list[Suspect] = []
        for each in self._suspects:
            fault = each.fault
            if fault.kind == "two-faced" and fault.channels >> symptom.about & 1 and self._cycle - each.last <= WINDOW:
                unseen.append(each)
            if fault.kind not in IN_THE_STATE or len(EACH[fault.channels & pair]) != 1:
                continue
            earlier.append(each)
            witness = self._stage.verdicts.get(EACH[pair & ~fault.channels][0])
            if fault.kind != "stuck-bit" or each.last < self._cycle:
                if fault.relay in symptom.relays or not symptom.relays:
                    shown[fault.relay] = each
            elif witness is None:
                unseen.append(each)
            elif self._scenario.program.map.read(witness.image, fault.relay) != fault.value:
                shown[fault.relay] = each
        return list(shown.values()) or unseen or earlier


def _stood_still(fault: Fault, node: int) -> bool:
    return fault.kind in SILENCING and bool(fault.channels >> node & 1)
