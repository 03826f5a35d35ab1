"""Times each fault's consequences. A symptom is put down only to a fault that can have caused it."""

from collections.abc import Sequence
from dataclasses import dataclass

from channels.vital.output_stage import OutputStage
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import WINDOW
from scenarios.faults.fault import Fault
from scenarios.faults.links import links_under, strike
from scenarios.field.symptoms import Symptom, against, in_words
from scenarios.files.scenario import Scenario
from scenarios.result import Failover


@dataclass
class _Case:
    fault: Fault
    first: int  # the cycles in which it was at work
    last: int
    record: Failover


class Failovers:
    def __init__(self, scenario: Scenario, stage: OutputStage) -> None:
        self.records: list[Failover] = []
        self._stage = stage
        self._seed, self._cycle_ms, self._size = scenario.seed, scenario.cycle_ms, scenario.architecture.size
        self._open: list[_Case] = []
        self._stoppers: list[Failover] = []
        self._cycle = self._stopped_at = 0

    def injected(self, cycle: int, fault: Fault) -> None:
        self.records.append(Failover(fault.kind, fault.where, cycle * self._cycle_ms / 1000))
        self._open.append(_Case(fault, cycle, cycle, self.records[-1]))

    def observe(self, cycle: int, at_work: Sequence[Fault], counted: int, symptoms: list[Symptom]) -> None:
        self._cycle = cycle
        if self._open:
            numbers = {fault.number for fault in at_work}
            for case in self._open:
                case.last = cycle if case.fault.number in numbers else case.last
            self._open = [case for case in self._open if cycle - case.last <= WINDOW]
            if symptoms:
                self._attribute(counted, symptoms)
        for record in self._stoppers:
            record.output_gap_ms = (cycle - self._stopped_at) * self._cycle_ms
            record.gap_open = self._stage.state in ("safe-stop", "starting")
        if self._stoppers and not self._stoppers[0].gap_open:
            self._stoppers = []

    def _attribute(self, counted: int, symptoms: list[Symptom]) -> None:
        stage = self._stage
        fatal = [each for node in EACH[counted & ~stage.survivors] for each in against(node, symptoms)]
        causes = {symptom: self._causes(symptom, counted) for symptom in symptoms}
        stops = stage.stopped and counted
        if stops and not self._stoppers:
            self._stopped_at = self._cycle
        for case in self._open:
            own = [symptom for symptom in symptoms if case in causes[symptom]]
            record, ms = case.record, (self._cycle - case.first) * self._cycle_ms
            decisive = [symptom for symptom in own if symptom in fatal or symptom.kind == "no_quorum"]
            if own and record.detected_ms is None:
                record.detected_ms, record.detected_by = ms, in_words(decisive or own)
            if decisive and stops and record.safe_ms is None:
                record.safe_ms = ms
                self._stoppers.append(record)
            elif decisive and not stops and record.cut_out_ms is None:
                record.cut_out_ms = ms

    def _causes(self, symptom: Symptom, counted: int) -> list[_Case]:
        if symptom.kind != "differs":
            return [case for case in self._open if self._silences(case, symptom, counted)]
        pair = 1 << symptom.by | 1 << symptom.about
        suspects = [case for case in self._open if case.fault.relay and case.fault.channels & pair]
        # A latent fault gets no credit for a difference that lies in another fault's relay.
        by_relay = {case.fault.relay: case for case in suspects if case.fault.relay in symptom.relays}
        same_moment = [case for case in suspects if case.fault.relay in by_relay and case.first == self._cycle]
        return [*by_relay.values(), *same_moment] or suspects[-1:]

    def _silences(self, case: _Case, symptom: Symptom, counted: int) -> bool:
        fault, kind = case.fault, symptom.kind
        if fault.kind == "broker-crash":
            return kind != "bad_frames" and kind != "restarted"
        if fault.kind in ("crash", "hang"):
            # One that was stopped finds, when it wakes, that it has missed frames.
            noticed = 1 << symptom.about | (1 << symptom.by if kind in ("lost_frames", "lost_step") else 0)
            about = counted if kind == "no_quorum" else 0 if kind == "bad_frames" else noticed
            return bool(fault.channels & about) and (kind != "restarted" or fault.kind == "crash")
        if fault.group != "link" or kind == "restarted" or (kind == "bad_frames" and fault.kind != "corrupt"):
            return False
        links = self._links_hit(case, counted | 1 << FIELD)
        if kind in ("behind", "misreads", "lost_step"):
            return any(receiver == symptom.about or receiver == symptom.by for _, receiver in links)
        return bool(links) if kind == "no_quorum" else (symptom.about, symptom.by) in links

    def _links_hit(self, case: _Case, nodes: int) -> set[tuple[int, int]]:
        """The links between these nodes on which the fault has lately struck a frame."""
        cycles = range(max(case.first, self._cycle - WINDOW), case.last + 1)
        return {
            hop[1:]
            for hop in links_under(case.fault, self._size)
            if nodes >> hop[1] & nodes >> hop[2] & 1
            and any(strike(case.fault, self._seed, each, hop) for each in cycles)
        }
