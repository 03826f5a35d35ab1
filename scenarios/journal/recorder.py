"""Turns each cycle into lines, beside the field. It writes only what has changed, and changes nothing itself."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from channels.vital.processor.modes import Mode
from channels.wire.nodes import EACH, NAMES
from io_sim.train import Train
from scenarios.files.scenario import Scenario
from scenarios.journal.lines import Line, Sink, line_of
from scenarios.journal.relay_views import RelayViews
from scenarios.journal.train_places import TrainPlaces
from scenarios.result import Entry

if TYPE_CHECKING:
    from scenarios.field.field import Field

TICK_S = 1.0
"""However quiet the run, its time is told this often."""
_OPINIONS = ("agrees", "differs", "silent", "behind")


class Recorder:
    def __init__(self, scenario: Scenario, sink: Sink, *, every_cycle: bool = False) -> None:
        """With `every_cycle`, the sink hears the time even when there is no line."""
        self._sink, self._beat_s = sink, 0.0 if every_cycle else TICK_S
        self._lines: list[Line] = []
        self._due = 0.0
        self._views = RelayViews(scenario.program)
        self._vote: tuple[object, ...] = ()
        self._frames, self._counted_to = [0] * scenario.architecture.size, 0
        self._heard: list[int] = []
        self._threats: dict[str, dict[str, int]] = {}
        self._orders: object = None
        self._at_work: list[str] = []
        self._records: list[tuple[object, ...]] = []
        self._trains = TrainPlaces(scenario.program.station.layout, scenario.cycle_ms)

    def entry(self, entry: Entry) -> None:
        self._lines.append(line_of(entry))

    def by_hand(self, t: float, step: str) -> None:
        self._lines.append({"type": "hand", "t": t, "step": step})

    def ran(self, field: "Field", cycle: int) -> None:
        """After a cycle in which the channels ran."""
        t, beat = field.timeline.t, cycle - field.coasted
        self._views.observe(t, beat, field.stage, field.agreed, self._lines)
        self._observe_vote(t, cycle, field)
        if field.threats.totals != self._threats:
            for node, counts in field.threats.totals.items():
                if counts != self._threats.get(node):
                    self._threats[node] = dict(counts)
                    self._lines.append({"type": "threats", "t": t, "node": node, "counts": self._threats[node]})
        if field.injector.orders is not self._orders:
            self._orders = field.injector.orders
            if (at_work := [str(fault) for fault in field.injector.orders.faults]) != self._at_work:
                self._at_work = at_work
                self._lines.append({"type": "faults", "t": t, "at_work": at_work})
        for number, each in enumerate(field.failovers.records):
            figures = each.detected_ms, each.cut_out_ms, each.safe_ms, each.gap_open
            if [figures] != self._records[number : number + 1]:
                self._records[number : number + 1] = [figures]
                self._lines.append({"type": "failover", "t": t, "number": number, "record": asdict(each)})

    def close_cycle(self, t: float, trains: Sequence[Train]) -> None:
        if trains:
            self._trains.observe(t, trains, self._lines)
        if self._lines or t >= self._due:
            lines, self._lines, self._due = self._lines, [], t + self._beat_s - 1e-6
            self._sink(t, lines)

    def _observe_vote(self, t: float, cycle: int, field: "Field") -> None:
        stage = field.stage
        vote = stage.quorum, {node: each[2:7] for node, each in stage.verdicts.items()}
        if vote == self._vote:
            return
        self._vote = vote
        for node in self._heard:
            self._frames[node] += cycle - 1 - self._counted_to
        self._heard, self._counted_to = sorted(stage.verdicts), cycle
        channels = {}
        for node in self._heard:
            verdict = stage.verdicts[node]
            self._frames[node] += 1
            opinions = {key: _names(getattr(verdict, key)) for key in _OPINIONS}
            channels[NAMES[node]] = {"mode": Mode(verdict.mode).name.lower().replace("_", "-"), **opinions}
        frames = dict(zip(NAMES, self._frames, strict=False))
        self._lines.append(
            {"type": "vote", "t": t, "quorum": _names(stage.quorum), "channels": channels, "frames": frames}
        )


def _names(nodes: int) -> list[str]:
    return [NAMES[node] for node in EACH[nodes]]
