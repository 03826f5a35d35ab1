"""Which faults caused a symptom. The rig knows what each fault did to each frame, so this need not guess."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from channels.vital.architecture import system_of
from channels.vital.stage.output_stage import OutputStage
from channels.wire.frame import INPUTS, SCAN, SNAPSHOT, VERDICT
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import TOLERATED, WINDOW
from scenarios.failover.symptoms import Symptom, differences
from scenarios.faults.catalogue import CATALOGUE, NETWORKS
from scenarios.faults.fault import Fault
from scenarios.faults.links import Hop, links_under, strike
from scenarios.files.scenario import Scenario

Frame = tuple[int, Hop]
"""A cycle and a hop."""

_TELLING = {symptom for kind in CATALOGUE.values() for symptom in kind.found_by}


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
        self._cycle, self._counted, self._members = cycle, counted, EACH[counted]
        self._recent = range(cycle - TOLERATED, cycle + 1)

    def causes(self, symptoms: Iterable[Symptom]) -> list[Suspect]:
        found: list[Suspect] = []
        frames: set[Frame] = set()
        for symptom in symptoms:
            if symptom.kind == "differs":
                found += self._in_memory(symptom)
            elif symptom.kind == "bad_inputs":
                found += self._found_bad(symptom.about)
            elif symptom.kind in _TELLING:
                found += self._by_kind(symptom)
            elif symptom.kind in ("odd_inputs", "misreads") and (misread := self._in_inputs(symptom)):
                found += misread
            elif symptom.kind == "unlike_inputs":
                found += self._misreading(self._counted, [self._scenario.architecture.lag]) or self._liars(
                    self._counted
                )
            elif symptom.kind == "no_state":
                found += self._between_members()
            elif symptom.kind == "overdue":
                found += self._in_the_way(symptom.by)
            elif symptom.kind == "restarted":
                # Lost frames can hide a restart for as long as silence is tolerated.
                lately = [
                    each for cycle in self._recent for each in self._hit((cycle - 1, (SCAN, FIELD, symptom.about)))
                ]
                found += [each for each in lately if each.fault.kind == "crash"]
            elif symptom.kind in ("bad_frames", "lost_frames"):
                found += self._on_link(symptom)
            elif symptom.kind in ("behind", "lost_step") and (tie := self._tie(symptom.about)):
                found += tie[0]
                frames.update(tie[1])
            elif symptom.kind not in ("odd_inputs", "failed_start"):
                frames.update(self._missed(symptom))
        return found + self._fewest(frames)

    def contributors(self, symptoms: Iterable[Symptom]) -> list[Suspect]:
        """For a loss that no one lasting fault explains: all that took or spoilt what its channels needed lately."""
        size, cycles = self._scenario.architecture.size, range(self._cycle - WINDOW + 1, self._cycle + 1)
        every = list(symptoms)
        waiting = {each.about for each in every if each.kind in ("behind", "lost_step")}
        hops = list(links_under(Fault(0, "drop"), size))
        if all(each.about in waiting for each in every):
            hops = [hop for hop in hops if hop[0] == SCAN or hop[2] in waiting]
        found = [each for cycle in cycles for hop in hops for each in self._hit((cycle, hop))]
        found += self._liars(self._counted) + self._misreading(self._counted, range(WINDOW))
        return found + [each for each in self._suspects if each.fault.kind == "skip-step" and each.last >= cycles[0]]

    def _by_kind(self, symptom: Symptom) -> list[Suspect]:
        """Of several, those in the very relay that was named."""
        about = system_of(symptom.about) if symptom.kind == "frozen" and symptom.about != FIELD else 1 << symptom.about
        found = [
            each
            for each in self._suspects
            if symptom.kind in CATALOGUE[each.fault.kind].found_by
            and (each.fault.channels & about or not each.fault.channels)
        ]
        return [each for each in found if each.fault.relay in symptom.relays] or found

    def _in_inputs(self, symptom: Symptom) -> list[Suspect]:
        """Where two differ, the one that read 1 looks wrong, whichever is."""
        everyone, ages = self._scenario.architecture.everyone, range(TOLERATED + 1)
        faults = self._misreading(everyone, ages) + self._liars(everyone)
        own = [each for each in faults if each.fault.channels >> symptom.about & 1]
        unscanned = symptom.kind == "misreads" and any(map(self._hit, self._missed(symptom)))
        return own or ([] if unscanned else faults)

    def _liars(self, channels: int) -> list[Suspect]:
        """The two-faced faults of these channels whose lies are still in a window."""
        return [
            each
            for each in self._suspects
            if each.fault.kind == "two-faced" and each.fault.channels & channels and self._cycle - each.last <= WINDOW
        ]

    def _between_members(self) -> list[Suspect]:
        """The faults that made the running channels' snapshots differ, as a joining one got them."""
        verdicts, where = self._stage.verdicts, self._scenario.program.map
        found = [each for each in self._liars(self._counted) if each.last == self._cycle]
        for one, other in combinations([node for node in self._members if node in verdicts], 2):
            if relays := differences(verdicts[one], verdicts[other], where):
                found += self._in_memory(Symptom("differs", one, other, relays))
        return found

    def _in_the_way(self, joiner: int) -> list[Suspect]:
        """The faults that took or falsified a frame that a joining channel needed in this cycle."""
        hops = [(SCAN, FIELD, joiner), (VERDICT, joiner, FIELD)]
        for member in self._members:
            hops += [(SNAPSHOT, member, joiner), (SNAPSHOT, joiner, member), (VERDICT, member, FIELD)]
        return self._liars(1 << joiner) + [each for hop in hops for each in self._hit((self._cycle, hop))]

    def _scanned(self, fault: Fault, node: int, age: int) -> tuple[int, int]:
        return self._stage.scanned(node, age, self._scenario.program.map.bits[fault.relay])

    def _input_faults(self, channels: int) -> list[Suspect]:
        return [each for each in self._suspects if each.fault.group == "input" and each.fault.channels & channels]

    def _found_bad(self, node: int) -> list[Suspect]:
        age = self._scenario.architecture.lag
        return [each for each in self._input_faults(1 << node) if self._scanned(each.fault, node, age)[1]]

    def _misreading(self, channels: int, ages: Sequence[int]) -> list[Suspect]:
        """The input faults that made these channels read differently, or find a bit bad. The rest are latent."""
        return [
            each
            for each in self._input_faults(channels)
            if any(
                {self._scanned(each.fault, node, age) for node in EACH[channels]} not in ({(0, 0)}, {(1, 0)})
                for age in ages
            )
        ]

    def _tie(self, node: int) -> tuple[list[Suspect], list[Frame]] | None:
        """Of three, two readings that differ wait for the third, even after its channel is out. It takes both."""
        architecture = self._scenario.architecture
        for age in (TOLERATED, TOLERATED + 1) if architecture.size == 3 else ():
            cycles = range(self._cycle - age, self._cycle - age + TOLERATED + 1)
            runs = {peer: [(cycle, (INPUTS, peer, node)) for cycle in cycles] for peer in range(3) if peer != node}
            # A channel that has been cut out sends nothing more, so its first lost frame can be enough.
            lost = [
                peer for peer, run in runs.items() if all(map(self._hit, run if peer in self._members else run[:1]))
            ]
            if len(lost) == 1:
                pair = architecture.everyone & ~(1 << lost[0])
                liars = [each for each in self._liars(pair & ~(1 << node)) if each.first <= cycles[0] <= each.last]
                if misread := self._misreading(pair, [age]) + liars:
                    return misread, runs[lost[0]]
        return None

    def _hit(self, frame: Frame) -> list[Suspect]:
        """The faults that kept a frame from arriving whole."""
        cycle, hop = frame
        at_work = [each for each in self._suspects if each.first <= cycle <= each.last]
        down = {each.fault.network for each in at_work if each.fault.kind == "broker-crash"}
        return [
            each
            for each in at_work
            if (each.fault.kind == "broker-crash" and ("" in down or down == set(NETWORKS)))
            or (each.fault.has("silences") and each.fault.channels & (1 << hop[1] | 1 << hop[2]))
            or (each.fault.has("withholds") and strike(each.fault, self._scenario.seed, cycle, hop))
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
            return self._lasting([(VERDICT if by == FIELD else SNAPSHOT, about, by)]) or self._unstarted(about)
        if symptom.kind == "misreads":
            return [(cycle, (SCAN, FIELD, about)) for cycle in self._recent]
        if symptom.kind in ("no_quorum", "unfed"):
            voters = EACH[self._stage.survivors if about == FIELD else system_of(about)] or members
            spoilt = [frame for cycle in self._recent for frame in self._spoilt_quorum(cycle, voters)]
            return spoilt + [frame for node in voters for frame in self._unstarted(node)]
        if symptom.kind == "unconfirmed":
            masters = EACH[self._scenario.architecture.everyone & ~system_of(about)]
            return [(cycle - 1, (SNAPSHOT, node, about)) for cycle in self._recent for node in masters]
        scans = self._lasting((SCAN, FIELD, node) for node in members)
        if len(members) - len(scans) // len(self._recent) < self._scenario.architecture.quorum:
            return scans
        return scans + self._lasting((INPUTS, node, about) for node in members if node != about)

    def _unstarted(self, node: int) -> list[Frame]:
        """A channel that has had no scan since the station started says nothing that counts."""
        frames = self._lasting([(SCAN, FIELD, node)]) if node not in self._stage.verdicts else []
        return [] if self._hit((self._cycle, (VERDICT, node, FIELD))) else frames

    def _spoilt_quorum(self, cycle: int, members: tuple[int, ...]) -> list[Frame]:
        lost = [frame for node in members if self._hit(frame := (cycle, (VERDICT, node, FIELD)))]
        if len(members) - len(lost) < self._scenario.architecture.quorum:
            return lost
        dual = self._scenario.architecture.dual
        pairs = [pair for pair in permutations(members, 2) if not dual or system_of(pair[0]) == system_of(pair[1])]
        lost += [(cycle, (SNAPSHOT, one, other)) for one, other in pairs]
        # If all that the channels sent arrived, they had nothing to say for want of the scan.
        return lost if any(map(self._hit, lost)) else [(cycle, (SCAN, FIELD, node)) for node in members]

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
        cycle = self._cycle - fault.late * fault.has("late")
        rejected = fault.has("rejected")
        return (
            rejected and suspect.first <= cycle <= suspect.last and bool(strike(fault, self._scenario.seed, cycle, hop))
        )

    def _in_memory(self, symptom: Symptom) -> list[Suspect]:
        """A latent fault gets no credit for a difference that another one made."""
        pair = 1 << symptom.by | 1 << symptom.about
        shown: dict[str, Suspect] = {}
        unseen = self._liars(1 << symptom.about)
        earlier: list[Suspect] = []
        for each in self._suspects:
            fault = each.fault
            if not fault.has("in the state") or len(EACH[fault.channels & pair]) != 1:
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
        # A channel that was told a false reading computes a state of its own, which differs from anyone's.
        liars = self._liars(self._scenario.architecture.everyone)
        # Between only two channels a lie is enough, whatever else is wrong.
        enough = [each for each in liars if each.last == self._cycle and self._scenario.architecture.size == 2]
        return [*shown.values(), *enough] or unseen or earlier or liars


def _stood_still(fault: Fault, node: int) -> bool:
    return fault.has("silences") and bool(fault.channels >> node & 1)
