"""Times each fault's consequences, and charges each stop to its cause."""

from collections.abc import Sequence
from typing import NamedTuple

from channels.vital.processor.modes import Mode
from channels.vital.processor.self_test import CLOCK_PASS_MS
from channels.vital.stage.output_stage import OutputStage
from channels.wire.nodes import EACH, FIELD
from channels.wire.payloads import WINDOW
from interlock.logic.circuit import Alarm
from scenarios.failover.blame import Blame, Suspect
from scenarios.failover.symptoms import Symptom, decisive, detector, fatal, in_words, starts_again
from scenarios.failover.traces import Traces
from scenarios.faults.fault import Fault
from scenarios.files.scenario import Scenario
from scenarios.result import Failover, Stop

_LATELY = 2 * WINDOW
"""Cycles. A silence can use up one time-out in the channels, and then another in the output stage."""


class _Upset(NamedTuple):
    """Something other than a fault that can stop a station."""

    cycle: int
    words: str


class Failovers:
    def __init__(self, scenario: Scenario, stage: OutputStage) -> None:
        self.records: list[Failover] = []
        self.stops: list[Stop] = []
        self._scenario, self._stage, self._cycle_ms = scenario, stage, scenario.cycle_ms
        self._open: dict[Suspect, Failover] = {}  # the faults that can still show themselves
        self._gaps: list[Failover] = []  # those that keep the outputs off
        self._traces = Traces(scenario, stage)
        self._at_work: Sequence[Fault] = ()
        self._by_number: dict[int, Fault] = {}
        self._stopped = False  # when the last cycle ended
        self._restarts: dict[int, _Upset] = {}  # by channel that counts but has lost its state, the repair that did it
        self._host: _Upset | None = None  # its last failure

    def injected(self, cycle: int, fault: Fault) -> None:
        self.records.append(Failover(fault.kind, fault.where, cycle * self._cycle_ms / 1000))
        self._open[Suspect(fault, cycle, cycle)] = self.records[-1]

    def repaired(self, cycle: int, words: str, restarted: int) -> None:
        """`restarted` is the bit mask of the channels that counted when the repair started them again."""
        self._restarts |= dict.fromkeys(EACH[restarted], _Upset(cycle, words))

    def host_failed(self, cycle: int, words: str) -> None:
        """The machine that runs the simulation missed a deadline in this cycle, or lost a process."""
        self._host = _Upset(cycle, words)

    def alarmed(self, cycle: int, alarm: Alarm) -> None:
        """A field fault is detected by an alarm about its equipment. A train that goes unseen shows next door."""
        links = self._scenario.program.station.neighbours.links
        enough = [
            each for each in self._open if each.fault.equipment == alarm.subject and each.fault.has("alarms at once")
        ]
        for suspect in enough or self._open:
            fault, record = suspect.fault, self._open[suspect]
            beside = links[fault.equipment.partition(" ")[2]] if fault.kind == "shunt-loss" else ()
            if record.detected_ms is None and alarm.subject in (fault.equipment, *(f"track {each}" for each in beside)):
                record.detected_ms, record.detected_by = (cycle - suspect.first) * self._cycle_ms, alarm.words
                record.detector = "field alarm"

    def lost_power(self, cycle: int) -> None:
        """The last fault has dropped the outputs, with no detector needed."""
        record = self.records[-1]
        record.detected_ms, record.detected_by, record.detector = 0, "the outputs have no power", "supply"
        if not self._stopped:
            self._charge(cycle, "fault", _named([record]))
        elif self._gaps:
            return  # another fault has the stop already
        record.safe_ms = 0
        record.output_gap_ms = -self._cycle_ms  # this very cycle is about to be counted
        self._gaps.append(record)

    def observe(self, cycle: int, at_work: Sequence[Fault], counted: int, symptoms: list[Symptom]) -> None:
        if self._gaps:
            self._lengthen_gaps()
        self._stopped = self._stage.stopped
        if at_work is not self._at_work:
            self._at_work, self._by_number = at_work, {fault.number: fault for fault in at_work}
        undetected = in_state = False
        for suspect, record in list(self._open.items()):
            if fault := self._by_number.get(suspect.fault.number):
                suspect.fault, suspect.last = fault, cycle
            elif cycle - suspect.last > WINDOW + suspect.fault.late and not self._lingers(suspect, cycle, counted):
                del self._open[suspect]
                continue
            undetected |= record.detected_ms is None
            in_state |= suspect.fault.has("in the state")
        members, guilty = self._stage.membership.members, []
        if symptoms and self._open and (undetected or counted & ~members):
            guilty = self._attribute(cycle, counted, symptoms)
        if counted and self._stage.stopped:
            self._charge_stop(cycle, guilty)
        if self._restarts:
            running = sum(1 << node for node, each in self._stage.verdicts.items() if each.mode == Mode.RUNNING)
            self._restarts = {node: each for node, each in self._restarts.items() if (members & ~running) >> node & 1}
        for suspect in self._traces.gone(cycle, self._open) if in_state or self._traces.follows else ():
            del self._open[suspect]

    def _charge_stop(self, cycle: int, guilty: list[Failover]) -> None:
        if guilty:
            self._charge(cycle, "fault", _named(guilty))
        elif repairs := self._repairs(cycle):
            self._charge(cycle, "repair", repairs)
        elif self._host:
            self._charge(cycle, "host", self._host.words)
        else:
            self._charge(cycle, "unknown", "no fault, repair or failure of the host accounts for it")

    def _repairs(self, cycle: int) -> str:
        """In words, those that have just started a running channel again."""
        return "; ".join(dict.fromkeys(each.words for each in self._restarts.values() if cycle - each.cycle <= _LATELY))

    def _host_lately(self, cycle: int) -> bool:
        return self._host is not None and cycle - self._host.cycle <= _LATELY

    def _charge(self, cycle: int, cause: str, reason: str) -> None:
        self.stops.append(Stop(cycle * self._cycle_ms / 1000, cause, reason))

    def _lengthen_gaps(self) -> None:
        for record in self._gaps:
            record.output_gap_ms += self._cycle_ms
            record.gap_open = self._stage.state in ("safe-stop", "starting")
        self._gaps = [record for record in self._gaps if record.gap_open]

    def _lingers(self, suspect: Suspect, cycle: int, counted: int) -> bool:
        """Where whole states are not compared, a wrong one can lie unseen until its channel is lost."""
        architecture, fault = self._scenario.architecture, suspect.fault
        if fault.kind == "clock-drift":
            return (cycle - suspect.last - 1) * self._cycle_ms <= CLOCK_PASS_MS + self._cycle_ms
        unseen = architecture.compare == "outputs" or architecture.second_program
        return unseen and fault.has("in the state") and bool(counted & (fault.channels or ~0))

    def _attribute(self, cycle: int, counted: int, symptoms: list[Symptom]) -> list[Failover]:
        """Returns the records of the faults that have just cost a channel, or the station."""
        stage = self._stage
        blame = Blame(self._scenario, stage, list(self._open), cycle, counted)
        architecture = self._scenario.architecture
        grave = fatal(stage, counted, symptoms, dual=architecture.dual)
        # With a quorum left, a stop by the stage's own circuits is not the doing of a channel lost in the same cycle.
        tripped = [each for each in grave if each.kind in ("frozen", "unbidden") and each.about == FIELD]
        alone = tripped and stage.survivors.bit_count() >= architecture.quorum
        deciding = tripped if alone else decisive(grave, dual=architecture.dual)
        guilty = blame.causes(deciding)
        if deciding and not guilty and not self._repairs(cycle) and not self._host_lately(cycle):
            guilty = blame.contributors(deciding)
        undetected = any(record.detected_ms is None for record in self._open.values())
        causes = {symptom: blame.causes([symptom]) for symptom in symptoms if undetected}
        for suspect, record in self._open.items():
            ms = (cycle - suspect.first) * self._cycle_ms
            own = [symptom for symptom in causes if suspect in causes[symptom]]
            if record.detected_ms is None and (own or suspect in guilty):
                evidence = [symptom for symptom in own if symptom in grave] or own or grave
                record.detected_ms, record.detected_by = ms, in_words(evidence)
                record.detector = detector(evidence)
            if suspect not in guilty:
                continue
            if stage.stopped:
                record.safe_ms = ms if record.safe_ms is None else record.safe_ms
            elif record.cut_out_ms is None:
                record.cut_out_ms = ms
            if (stage.stopped or starts_again(stage, counted)) and not record.gap_open:
                record.gap_open = True
                self._gaps.append(record)
        return [record for suspect, record in self._open.items() if suspect in guilty]


def _named(records: list[Failover]) -> str:
    return "; ".join(f"{each.fault}: {each.where}" for each in records)
