"""The faults at work in one section, and when each was first noticed."""

from collections.abc import Callable

from scenarios.line.scenario import BlockFault
from scenarios.result import Failover


class SectionFaults:
    def __init__(self, cycle_ms: int) -> None:
        self.at_work: list[BlockFault] = []
        self.records: dict[int, Failover] = {}  # by the fault's number
        self.next_end = -1
        self._cycle_ms = cycle_ms
        self._ends: dict[BlockFault, int] = {}

    def inject(self, cycle: int, fault: BlockFault) -> None:
        self.at_work.append(fault)
        self.records[fault.number] = Failover(fault.kind, fault.where, cycle * self._cycle_ms / 1000)
        if fault.cycles:
            self._ends[fault] = cycle + fault.cycles
            self.next_end = min(self._ends.values())

    def expire(self, cycle: int) -> list[BlockFault]:
        return self.end(lambda fault: self._ends.get(fault) == cycle)

    def end(self, ends: Callable[[BlockFault], bool]) -> list[BlockFault]:
        ended = list(filter(ends, self.at_work))
        self.at_work = [each for each in self.at_work if each not in ended]
        self._ends = {fault: cycle for fault, cycle in self._ends.items() if fault not in ended}
        self.next_end = min(self._ends.values(), default=-1)
        return ended

    def noticed(self, cycle: int, number: int, words: str, detector: str) -> None:
        record = self.records[number]
        if record.detected_ms is None:
            record.detected_ms = cycle * self._cycle_ms - round(record.at * 1000)
            record.detected_by, record.detector = words, detector
