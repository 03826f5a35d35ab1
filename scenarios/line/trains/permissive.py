"""Passing a block signal at stop: after halting, in the agreed direction only, at 15 km/h and on sight."""

from collections.abc import Mapping

from interlock.line.names import split
from io_sim.railway import Railway
from io_sim.train import Train
from scenarios.field.timeline import Timeline
from scenarios.line.block.section import SectionField

HALT_S = 60


class Permissive:
    """`tick` is called once a second."""

    def __init__(self, railway: Railway, sections: Mapping[str, SectionField], timeline: Timeline) -> None:
        self._railway, self._sections, self._timeline = railway, sections, timeline
        self._since: dict[Train, int] = {}

    def tick(self, now: int, standing: list[Train]) -> None:
        """`standing` has the trains that have halted at a block signal, or beyond one."""
        self._since = {train: self._since.get(train, now) for train in standing}
        for train, since in self._since.items():
            signal = train.overran or train.ahead.end
            if now >= since + HALT_S and signal not in train.waved and self._may_pass(train, signal):
                if train.overran:
                    train.go_on("call-on")
                else:
                    train.waved[signal] = "call-on"
                self._timeline.notice("step", f"train {train.working.name} passes signal {signal} at stop, on sight")

    def _may_pass(self, train: Train, signal: str) -> bool:
        railway, name = self._railway, split(signal)[0]
        section, path = self._sections[name], railway.path_from(signal)
        if section.direction != train.heading or section.keys or train.wrecked:
            return False
        if not train.overran and not train.has_drawn_up:
            return False
        roads = (railway.roads.get(piece.end(train.heading)) for piece in path.pieces)
        if any(
            road and (railway.crossings[road].obstacle or railway.crossings[road].mode == "shunting") for road in roads
        ):
            return False
        # A station's tracking takes two trains on its approach for one that has parted.
        others = (piece for each in railway.trains if each is not train for piece, _ in each.pieces)
        return split(path.end)[0] == name or set(path.pieces).isdisjoint(others)
