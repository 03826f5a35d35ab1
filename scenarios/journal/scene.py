"""All that a monitor shows at one moment. Lines change it, and a checkpoint is a copy of it."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from interlock.station.layout import Layout, Side
from scenarios.journal.lines import AGREED, Line
from scenarios.result import Failover

KEPT_ALARMS = 20


class Extent(NamedTuple):
    """The part of a piece that a train covers, as shares of its length from its left end."""

    piece: int
    left: float
    right: float


class TrainPlace(NamedTuple):
    heading: Side
    speed: float  # km/h
    extents: list[Extent]  # from the tail to the head


def reckon(line: Line, t: float) -> tuple[float, float]:
    """Where a train's head is and its speed, in metres and seconds, some time after the line that last placed it."""
    seconds, speed, acceleration = t - line["t"], line["speed"], line["acceleration"]
    if acceleration < 0:
        seconds = min(seconds, -speed / acceleration)
    return line["head"] + (speed + acceleration * seconds / 2) * seconds, speed + acceleration * seconds


@dataclass
class Scene:
    t: float = 0.0
    states: dict[str, str] = field(default_factory=dict)  # as the field sees them, by subject: "signal 1R"
    reasons: dict[str, str] = field(default_factory=dict)
    up: dict[str, set[str]] = field(default_factory=dict)  # by viewer, as it last told
    timers: dict[str, float] = field(default_factory=dict)  # when each that runs began
    vote: Line = field(default_factory=lambda: {"t": 0, "quorum": [], "channels": {}, "frames": {}})
    differences: dict[str, Line] = field(default_factory=dict)  # each channel's latest, with `ended` if it is over
    threats: dict[str, dict[str, int]] = field(default_factory=dict)  # by node
    trains: dict[str, Line] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)  # at work
    records: list[Line] = field(default_factory=list)  # the last `failover` line of each fault
    alarms: list[Line] = field(default_factory=list)  # the latest, newest last
    hazards: int = 0
    failures: int = 0

    def apply(self, line: Line) -> None:
        kind, self.t = line["type"], line["t"]
        if kind == "relays":
            for viewer in line["of"]:
                up = self.up.setdefault(viewer, set())
                up.difference_update(line["down"])
                up.update(line["up"])
        elif kind == "event":
            subject = line["subject"]
            self.states[subject], self.reasons[subject] = line["state"], line["reason"]
            if line["state"] == "gone":
                self.trains.pop(subject.removeprefix("train "), None)
        elif kind == "train":
            self.trains[line["name"]] = line
        elif kind == "timers":
            self.timers = line["began"]
        elif kind == "vote":
            self.vote = line
        elif kind == "differs":
            before = self.differences.get(line["channel"], line)
            self.differences[line["channel"]] = line if line["relays"] else before | {"ended": self.t}
        elif kind == "threats":
            self.threats[line["node"]] = line["counts"]
        elif kind == "faults":
            self.faults = line["at_work"]
        elif kind == "failover":
            self.records[line["number"] : line["number"] + 1] = [line]
        elif kind == "alarm":
            self.alarms = [*self.alarms[1 - KEPT_ALARMS :], line]
        elif kind == "hazard":
            self.hazards += 1
        elif kind == "failure":
            self.failures += 1

    @property
    def agreed(self) -> set[str]:
        """The relays that are up. While `vote` has no quorum, they are those of the last cycle that had one."""
        return self.up.get(AGREED, set())

    def frames(self, cycle_ms: int) -> dict[str, int]:
        """How many verdicts the field has taken from each channel."""
        since = round((self.t - self.vote["t"]) * 1000) // cycle_ms
        return {name: count + since * (name in self.vote["channels"]) for name, count in self.vote["frames"].items()}

    def failovers(self, cycle_ms: int) -> list[Failover]:
        """The figures so far. A gap that is open grows with every cycle."""
        records = [Failover(*(line["record"][each.name] for each in fields(Failover))) for line in self.records]
        for record, line in zip(records, self.records, strict=True):
            record.output_gap_ms += record.gap_open * (round((self.t - line["t"]) * 1000) // cycle_ms * cycle_ms)
        return records

    def train_places(self, layout: Layout) -> dict[str, TrainPlace]:
        places = {}
        for name, line in self.trains.items():
            head, speed = reckon(line, self.t)
            extents = []
            for index, begins in line["pieces"]:
                metres = layout.pieces[index].metres
                near, far = (min(max((at - begins) / metres, 0.0), 1.0) for at in (head - line["length"], head))
                extents.append(Extent(index, *((near, far) if line["heading"] == "right" else (1 - far, 1 - near))))
            places[name] = TrainPlace(line["heading"], speed * 3.6, extents)
        return places

    def copy(self) -> "Scene":
        """Lines are never changed once made, so they are shared."""
        scene = Scene(**{each.name: copy.copy(getattr(self, each.name)) for each in fields(Scene)})
        scene.up = {viewer: set(up) for viewer, up in self.up.items()}
        return scene

    def to_json(self) -> dict[str, Any]:
        """Channels mostly agree, so each is given by the relays in which it does not."""
        agreed = self.agreed
        up = {viewer: sorted(own if viewer == AGREED else own ^ agreed) for viewer, own in self.up.items()}
        return vars(self) | {"up": up}


def scene_from_json(data: Mapping[str, Any]) -> Scene:
    agreed = set(data["up"].get(AGREED, ()))
    up = {viewer: agreed if viewer == AGREED else agreed ^ set(own) for viewer, own in data["up"].items()}
    return replace(Scene(*(data[each.name] for each in fields(Scene))), up=up)
