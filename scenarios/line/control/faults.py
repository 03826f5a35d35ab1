"""The faults at work in the control centre. They are causes only: the centre must notice them for itself."""

import random
from collections.abc import Iterator

from interlock.line.model import Line
from interlock.line.names import qualified
from interlock.traffic.messages import Request
from scenarios.field.timeline import Timeline
from scenarios.line.control.steps import ControlFault
from scenarios.result import Failover


class ControlFaults:
    def __init__(self, timeline: Timeline, cycle_ms: int) -> None:
        self.records: list[Failover] = []
        self._timeline, self._cycle_ms = timeline, cycle_ms
        self._at_work: list[tuple[ControlFault, Failover]] = []

    @property
    def at_work(self) -> list[ControlFault]:
        return [fault for fault, _ in self._at_work]

    def inject(self, fault: ControlFault) -> None:
        self._timeline.notice("fault", str(fault))
        self.records.append(Failover(fault.kind, fault.where, self._timeline.t))
        self._at_work.append((fault, self.records[-1]))

    def repair(self, station: str) -> None:
        self._at_work = [each for each in self._at_work if each[0].station != station]

    def expire(self) -> None:
        for fault, record in list(self._at_work):
            if fault.cycles and round((self._timeline.t - record.at) * 1000) >= fault.cycles * self._cycle_ms:
                self._timeline.notice("step", f"{fault.kind} ends: {fault.where}")
                self._at_work.remove((fault, record))

    def of(self, kind: str) -> list[ControlFault]:
        return [fault for fault, _ in self._at_work if fault.kind == kind]

    def noticed(self, kind: str, station: str, words: str) -> None:
        for fault, record in self._at_work:
            if (fault.kind, fault.station) == (kind, station) and record.detected_ms is None:
                record.detected_ms = round((self._timeline.t - record.at) * 1000)
                record.detected_by, record.detector = words, "timeout"


def nonsense(line: Line, seed: int, now: int, rate: float) -> Iterator[Request]:
    """Any route of any station, set or cancelled, and now and then a name that means nothing."""
    draw = random.Random(f"nonsense {seed} {now}")
    for _ in range(int(rate + draw.random())):
        stop = draw.choice(list(line.stops.values()))
        route = draw.choice(list(stop.station.routes)) if stop.station.routes and draw.random() < 0.98 else "?"
        yield Request(draw.choice(["set", "set", "cancel"]), qualified(stop.name, route))
