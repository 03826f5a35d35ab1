"""Turns each cycle of a line into lines. Each station has a `Recorder` of its own, which hands its lines in here."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from interlock.line.names import split
from interlock.logic.image import ImageMap
from scenarios.journal.line.scene import OF_TRAINS, TOLD
from scenarios.journal.lines import AGREED, Line, Sink, line_of
from scenarios.journal.recorder import TICK_S, Recorder
from scenarios.journal.train_places import TrainPlaces
from scenarios.line.scenario import LineScenario
from scenarios.result import Entry, Failover

if TYPE_CHECKING:
    from scenarios.line.field import LineField

_WORD = re.compile(r"[^\s,:;()]+")


class LineRecorder:
    """Give it to the `LineField`, and each of its `stations` to that station's `Field`."""

    def __init__(self, scenario: LineScenario, sink: Sink, *, every_cycle: bool = False) -> None:
        self._sink, self._beat_s, self._due = sink, 0.0 if every_cycle else TICK_S, 0.0
        self._cycle_ms, line = scenario.cycle_ms, scenario.line
        self.stations = {name: Recorder(its, partial(self._hear, name)) for name, its in scenario.stations.items()}
        self._lines: list[Line] = []
        self._units = [(name, unit) for name, section in line.sections.items() for unit in section.units]
        self._places = {road.name: name for name, unit in reversed(self._units) for road in unit.crossings}
        self._places |= {name: name for name in (*line.stops, *line.sections)}
        self._trains: TrainPlaces | None = None
        self._train_at: dict[str, str] = {}
        self._images: dict[str, bytes] = {}
        self._faults: dict[str, tuple[list[str], list[int | None]]] = {}
        self._times: dict[str, tuple[object, ...]] = {}
        self._unfinished = -1
        for service in scenario.timetable.services if scenario.timetable else ():
            self._train_at[service.name] = service.calls[0].station

    def entry(self, entry: Entry) -> None:
        self._lines.append(line_of(entry))

    def by_hand(self, t: float, step: str) -> None:
        self._lines.append({"type": "hand", "t": t, "step": step})

    def close_cycle(self, field: "LineField") -> None:
        t, trains = field.timeline.t, field.rails.railway.trains
        if told := [line for line in self._lines if line["type"] in TOLD]:
            self._train_at |= {it.name: split(it.entry)[0] for it in field.rails.railway.waiting}
            for each in trains:
                where = each.pieces[-1][0].track if each.pieces else each.working.entry
                self._train_at[each.working.name] = split(where)[0]
            for line in told:
                if at := self._place_of(line):
                    line["at"] = at
        for name, section in field.sections.items():
            for unit in section.units:
                if unit.image is not self._images.get(unit.unit.name):
                    self._observe_unit(t, unit.unit.name, unit.program.map, unit.image)
            if section.faults.records:
                self._observe_faults(t, name, section.faults.at_work, list(section.faults.records.values()))
        if field.control.faults.records:
            self._observe_faults(t, "", field.control.faults.at_work, field.control.faults.records)
        if told or self._unfinished != field.crews.unfinished:
            self._observe_times(t, field)
        if trains:
            self._trains = self._trains or TrainPlaces(field.rails.layout, self._cycle_ms)
            self._trains.observe(t, trains, self._lines)
        if self._lines or t >= self._due:
            lines, self._lines, self._due = self._lines, [], t + self._beat_s - 1e-6
            self._sink(t, lines)

    def _hear(self, station: str, t: float, lines: list[Line]) -> None:
        """What a station tells is in the line's timeline already."""
        self._lines += (line | {"at": station} for line in lines if line["type"] not in TOLD)

    def _place_of(self, line: Line) -> str:
        """The station or section that it names, or else the one where the train that it names is."""
        if "subject" in line:
            kind, _, name = line["subject"].partition(" ")
            return (self._train_at if kind in OF_TRAINS else self._places).get(split(name)[0], "")
        # A train may have the name of a station.
        pairs = list(pairwise(["", *_WORD.findall(line["message"])]))
        named = [self._places.get(split(word)[0]) for before, word in pairs if before != "train"]
        trains = [self._train_at.get(word) for before, word in pairs if before == "train"]
        return next(filter(None, [*named, *trains]), "")

    def _observe_unit(self, t: float, name: str, where: ImageMap, image: bytes) -> None:
        before, self._images[name] = self._images.get(name, bytes(len(image))), image
        if before[: where.relay_bytes] != image[: where.relay_bytes]:
            changed = [relay for relay in where.bits if where.read(before, relay) != where.read(image, relay)]
            up, down = ([it for it in changed if where.read(image, it) == state] for state in (True, False))
            self._lines.append({"type": "relays", "t": t, "of": [AGREED], "up": up, "down": down, "at": name})

    def _observe_faults(self, t: float, place: str, faults: Sequence[object], records: Sequence[Failover]) -> None:
        at, at_work, figures = {"at": place} if place else {}, [*map(str, faults)], [it.detected_ms for it in records]
        (was_at_work, were), self._faults[place] = self._faults.get(place, ([], [])), (at_work, figures)
        if at_work != was_at_work:
            self._lines.append({"type": "faults", "t": t, "at_work": at_work, **at})
        for number, record in enumerate(records):
            if [record.detected_ms] != were[number : number + 1]:
                self._lines.append({"type": "failover", "t": t, "number": number, "record": asdict(record), **at})

    def _observe_times(self, t: float, field: "LineField") -> None:
        self._unfinished = field.crews.unfinished
        for name, run in field.crews.runs.items():
            progress = run.call, run.leaves is None, run.finished, run.calls[min(run.call, len(run.calls) - 1)].held
            if progress != self._times.get(name, (0, True, False, None)):
                self._times[name] = progress
                calls = [[each.arrive, each.depart, each.track] for each in run.calls[: run.call + 1]]
                figures = {"late_s": run.late_s, "due": run.next_time, "finished": run.is_done, "calls": calls}
                held = [each.held for each in run.calls[: run.call + 1]]
                halts = {"held": held} if any(each is not None for each in held) else {}
                self._lines.append({"type": "times", "t": t, "train": name, **figures, **halts})
