"""A journal, opened: the scene at any moment, and the lines of any period."""

import os
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from pathlib import Path

from interlock.arguments import real
from interlock.errors import InputError
from scenarios.journal.equations import Equations, circuit_from_json
from scenarios.journal.line.plan import line_plan_from_json
from scenarios.journal.line.scene import LineScene, line_scene_from_json
from scenarios.journal.line.station import StationView
from scenarios.journal.lines import Line
from scenarios.journal.part import Part
from scenarios.journal.plan import plan_from_json
from scenarios.journal.scene import Scene, scene_from_json
from scenarios.journal.shapes import LINE_SCENE, fits
from scenarios.journal.writer import part_path

_EXACT = 1e-6


class Journal:
    """`start` and `stop` are its first and last times. `notes` say what is missing from it, if anything.

    A line's has a `line`. Its `plan` is then the whole railway, and its scenes are `LineScene`s.
    """

    def __init__(self, path: Path) -> None:
        first = Part(path)
        self.part_of: Journal | None = None  # the line's, if this is one station of it
        self.head, self.notes, self._parts = first.head, list[str](), [first]
        with first.reading(first.station_at):
            what = first.head_line(first.station_at)
            self.line = line_plan_from_json(what["plan"]) if what["type"] == "line" else None
            self.plan = self.line.whole if self.line else plan_from_json(what["plan"])
        self._equations: dict[str, Equations] = {}
        if not first.last or (first.number > 1 and not first.checkpoints):
            raise InputError(str(path), "was cut short before its first cycle, so it holds nothing to show.")
        last = self._follow_parts(first, first.last)
        self.start: float = first.checkpoints[0][0] if first.number > 1 else 0.0
        self.stop: float = last["t"]
        self.end = last if last["type"] == "end" else None
        self.marks = [line for part in self._parts for line in part.marks]
        self.by_hand = [line for part in self._parts for line in part.by_hand]
        if first.number > 1:
            self.notes.insert(0, f"This is part {first.number} of a journal, and begins at {self.start:.10g} s.")
        self._origins = [(-1.0, 0, first.body_at)] * (first.number == 1) + [
            (t, index, offset) for index, part in enumerate(self._parts) for t, offset in part.checkpoints
        ]
        self._times = [each[0] for each in self._origins]

    @property
    def paths(self) -> list[Path]:
        return [part.path for part in self._parts]

    @property
    def cut_short(self) -> bool:
        return self.end is None

    @property
    def lacks_beginning(self) -> bool:
        return self._parts[0].number > 1

    def check_unchanged(self) -> None:
        """Raises JournalChangedError unless every part still holds what was read from it."""
        for part in self._parts:
            part.check_unchanged()

    def claims(self, path: Path) -> bool:
        """Whether a part of this journal has that name, or had or will have it."""
        first = self._parts[0]
        number = re.search(r"\.part([1-9]\d*)\.[^.]*$", path.name)
        its = number and part_path(first.path, first.number, int(number[1]))
        return its is not None and os.path.realpath(its) == os.path.realpath(path)

    @property
    def equations(self) -> Equations:
        return self.equations_at()

    def equations_at(self, place: str = "") -> Equations:
        """On a line, a station's or a block unit's."""
        first = self._parts[0]
        if place not in self._equations:
            with first.reading(first.circuit_at):
                circuit = first.head_line(first.circuit_at)
                circuit = circuit["of"][place] if place else circuit
                self._equations[place] = Equations(circuit_from_json(circuit, self.head.cycle_ms))
        return self._equations[place]

    def station(self, name: str) -> "Journal":
        """One station of a line, as if it had a journal of its own."""
        if not self.line:
            raise InputError(
                "--station", f"is for a line, and this is the journal of {self.head.station} alone. Leave it out."
            )
        return _StationJournal(self, StationView(self.line, name))

    def scene_at(self, t: float) -> Scene:
        """As the cycle that was running at this time left it."""
        cycle_ms, t = self.head.cycle_ms, real(t, "t")
        t = int(min(max(t, self.start), self.stop) * 1000 + 1000 * _EXACT) // cycle_ms * cycle_ms / 1000
        scene = LineScene() if self.line else Scene()
        for line in self._from(bisect_right(self._times, t + _EXACT) - 1):
            if line["t"] > t + _EXACT:
                break
            if line["type"] == "checkpoint":
                scene = (line_scene_from_json if self.line else scene_from_json)(line["scene"])
            else:
                scene.apply(line)
        scene.t = t
        return scene

    def lines(self, start: float = 0.0, stop: float = float("inf")) -> Iterator[Line]:
        """Those from one time to another, both included."""
        start, stop = real(start, "start"), real(stop, "stop")
        for line in self._from(bisect_left(self._times, start - _EXACT) - 1):
            if line["t"] > stop + _EXACT:
                return
            if line["t"] >= start - _EXACT and line["type"] not in ("checkpoint", "continued"):
                yield line

    def lines_back(self, stop: float) -> Iterator[Line]:
        """From that time back to the beginning. It reads no further than the checkpoint before the last line taken."""
        stop = real(stop, "stop")
        for origin in range(bisect_right(self._times, stop + _EXACT) - 1, -1, -1):
            stretch = []
            for number, line in enumerate(self._from(origin)):
                if line["t"] > stop + _EXACT or (number and line["type"] == "checkpoint"):
                    break
                stretch.append(line)
            yield from (line for line in reversed(stretch) if line["type"] not in ("checkpoint", "continued"))

    def _from(self, origin: int) -> Iterator[Line]:
        pieces = range(len(self.plan.layout.pieces) if self.plan.layout else 0)
        now, first, offset = self._origins[max(origin, 0)]
        for index, part in enumerate(self._parts[first:]):
            for at, line in part.lines(part.body_at if index else offset):
                if not now <= line["t"] <= self.stop:
                    raise part.damaged(at, "its time is out of order")
                kind, now = line["type"], line["t"]
                if kind == "checkpoint" and self.line and not fits(line["scene"], LINE_SCENE):
                    raise part.damaged(at, "its 'scene' is not that of a line")
                trains = [line] if kind == "train" else line["scene"]["trains"].values() if kind == "checkpoint" else ()
                if trains and any(piece not in pieces for train in trains for piece, _ in train["pieces"]):
                    raise part.damaged(at, "a train is on no piece of the layout")
                yield line

    def _follow_parts(self, part: Part, last: Line) -> Line:
        while last["type"] == "continued":
            path = part_path(part.path, part.number, part.number + 1)
            try:
                following = Part(path)
            except InputError as error:
                self.notes.append(f"The journal is cut short at {last['t']:.10g} s, for want of its next part. {error}")
                return last
            begins = following.checkpoints[0][0] if following.checkpoints else None
            if (following.head, following.number, begins) != (part.head, part.number + 1, last["t"]):
                self.notes.append(f"The journal is cut short at {last['t']:.10g} s: {path} does not go on from there.")
                return last
            part, last = following, following.last or last
            self._parts.append(part)
        if last["type"] != "end":
            cause = "its writer was killed, ran out of room, or is still at work"
            self.notes.append(f"The journal is cut short at {last['t']:.10g} s, its last whole line: {cause}.")
        return last


class _StationJournal(Journal):
    def __init__(self, whole: Journal, view: StationView) -> None:
        vars(self).update(vars(whole))
        self._whole, self._view = whole, view
        self.head, self.plan, self.line, self.part_of = view.head, view.plan, None, whole
        self.marks = list(view.lines(whole.marks))

    def equations_at(self, place: str = "") -> Equations:
        return self._whole.equations_at(self._view.name)

    def scene_at(self, t: float) -> Scene:
        return self._view.scene(self._whole.scene_at(t))

    def lines(self, start: float = 0.0, stop: float = float("inf")) -> Iterator[Line]:
        return self._view.lines(self._whole.lines(start, stop))

    def lines_back(self, stop: float) -> Iterator[Line]:
        return self._view.lines(self._whole.lines_back(stop))


def open_journal(path: str | os.PathLike[str]) -> Journal:
    """Opens a journal with all the parts that follow it. Any part can be opened without those before it."""
    return Journal(Path(path))
