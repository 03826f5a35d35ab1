"""Which faults caused a symptom. The rig knows what each fault did to each frame, so this need not guess."""

from collections.abc import Iterable
from dataclasses import dataclass

from channels.vital.output_stage import OutputStage
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, VERDICT
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import TOLERATED
from scenarios.faults.fault import Fault
from scenarios.faults.links import Hop, strike
from scenarios.field.symptoms import Symptom
from scenarios.files.scenario import Scenario

Frame = tuple[int, Hop]
"""A cycle and a hop."""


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
            elif symptom.kind == "restarted":
                lately = self._hit((self._cycle - 1, (SCAN, FIELD, symptom.about)))
                found += [each for each in lately if each.fault.kind == "crash"]
            elif symptom.kind in ("bad_frames", "lost_frames"):
                found += self._on_link(symptom)
            else:
                frames.update(self._missed(symptom))
        return found + self._fewest(frames)

    def _hit(self, frame: Frame) -> list[Suspect]:
        """The faults that kept a frame from arriving whole."""
        cycle, hop = frame
        return [
            each
            for each in self._suspects
            if each.first <= cycle <= each.last
            and (
                each.fault.kind == "broker-crash"
                or (each.fault.kind in ("crash", "hang") and each.fault.channels & (1 << hop[1] | 1 << hop[2]))
                or (each.fault.group == "link" and strike(each.fault, self._scenario.seed, cycle, hop))
            )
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
            return self._lasting([(SCAN, FIELD, about)])
        if symptom.kind == "no_quorum":
            return [frame for cycle in self._recent for frame in self._spoilt_quorum(cycle)]
        scans = self._lasting((SCAN, FIELD, node) for node in members)
        if len(members) - len(scans) // len(self._recent) < self._scenario.architecture.quorum:
            return scans
        return scans + self._lasting((INPUTS, node, about) for node in members if node != about)

    def _spoilt_quorum(self, cycle: int) -> list[Frame]:
        members = EACH[self._stage.survivors]
        lost = [frame for node in members if self._hit(frame := (cycle, (VERDICT, node, FIELD)))]
        if len(members) - len(lost) < self._scenario.architecture.quorum:
            return lost
        return lost + [(cycle, (SNAPSHOT, one, other)) for one in members for other in members if one != other]

    def _on_link(self, symptom: Symptom) -> list[Suspect]:
        by, about, cycle = symptom.by, symptom.about, self._cycle
        kinds = (SCAN,) if about == FIELD else (VERDICT,) if by == FIELD else (INPUTS, SNAPSHOT)
        if symptom.kind == "bad_frames":
            hits = (each for kind in kinds for each in self._hit((cycle, (kind, about, by))))
            return [each for each in hits if each.fault.kind == "corrupt"]
        frames = [(cycle - 1, (kind, about, by)) for kind in kinds] + [(cycle, (INPUTS, about, by))] * (INPUTS in kinds)
        # A sender that stood still sent nothing, so it left no gap.
        return [each for frame in frames for each in self._hit(frame) if not each.fault.channels >> about & 1]

    def _in_memory(self, symptom: Symptom) -> list[Suspect]:
        """A latent fault gets no credit for a difference that another one made."""
        pair = 1 << symptom.by | 1 << symptom.about
        shown: dict[str, Suspect] = {}
        unseen = []
        for each in self._suspects:
            fault = each.fault
            if not fault.relay or len(EACH[fault.channels & pair]) != 1 or self._cycle - each.last > TOLERATED:
                continue
            witness = self._stage.verdicts.get(EACH[pair & ~fault.channels][0])
            if fault.kind == "bit-flip" or each.last < self._cycle:
                if fault.relay in symptom.relays or not symptom.relays:
                    shown[fault.relay] = each
            elif witness is None:
                unseen.append(each)
            elif self._scenario.program.map.read(witness.image, fault.relay) != fault.value:
                shown[fault.relay] = each
        return list(shown.values()) or unseen
