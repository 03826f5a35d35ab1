"""What a panel shows: a run as it goes, or a journal."""

import time
from bisect import bisect_left, bisect_right
from collections.abc import Awaitable, Callable, Iterator
from typing import Any

from interlock.errors import InputError
from scenarios.journal.by_hand import scenario_by_hand
from scenarios.journal.history import history
from scenarios.journal.lines import Line
from scenarios.journal.part import JournalChangedError
from scenarios.journal.reader import Journal, open_journal
from scenarios.journal.recording import KEPT_STEPS, Recording
from scenarios.journal.scene import Scene
from scenarios.live.sender import Answer

Json = dict[str, Any]

STALL_S = 1.5
"""A run is no longer live when it has been silent for two cycles and this long."""
_SHOWN_MARKS = 300


class Live:
    def __init__(self, recording: Recording, speed: float | None) -> None:
        self.run = recording
        self.send: Callable[[str], Awaitable[Answer]] | None = None  # once a station that stays up takes steps
        self.takes_steps = recording.head.duration is None
        self._patience_s = STALL_S + (2 * recording.head.cycle_ms / 1000 / speed if speed else 0)

    def setup(self) -> Json:
        return {"replay": None, "notes": [], "saves": self.takes_steps}

    def look(self, t: float) -> tuple[Scene, Json]:
        """The present scene, whatever time is asked for, and whether it is live."""
        # The end is read first, so that the scene that goes with it is the last.
        end, begun, silent_s = self.run.end, self.run.begun, time.monotonic() - self.run.heard_at
        scene = self.run.scene()
        if end:
            return scene, {"phase": "ended", "words": ending(end)}
        if not begun:
            return scene, {"phase": "waiting", "words": "The run has not begun: it waits for its channels."}
        if silent_s > self._patience_s:
            return scene, {"phase": "stalled", "words": f"The runtime has not run a cycle for {silent_s:.0f} s."}
        return scene, {"phase": "live", "words": ""}

    def lines_back(self, t: float) -> Iterator[Line]:
        return (line for line in reversed(self.run.recent()) if line["t"] <= t)

    def scenario(self) -> str:
        # The time comes first, so that the steps hold every change of state up to it.
        until, steps = self.run.scene().t, self.run.by_hand()
        if len(steps) > KEPT_STEPS:
            raise InputError("the scenario", f"would have more than the limit of {KEPT_STEPS:,} steps.")
        return _scenario(self.run, steps, until)


class Replay:
    takes_steps = False

    def __init__(self, journal: Journal) -> None:
        self.run = journal
        self._times = [line["t"] for line in journal.marks]

    def opened_again(self) -> tuple["Replay", bool]:
        """The journal as it is on the disk, and whether that is still the run that this one shows."""
        try:
            self.run.check_unchanged()
        except JournalChangedError:
            return Replay(open_journal(self.run.paths[0])), False
        # Its writer may have gone on.
        return Replay(open_journal(self.run.paths[0])) if self.run.cut_short else self, True

    def setup(self) -> Json:
        run = self.run
        marks = [line["t"] for line in run.marks[:: len(run.marks) // _SHOWN_MARKS + 1]]
        replay = {"start": run.start, "stop": run.stop, "marks": marks, "ending": ending(run.end) if run.end else ""}
        return {"replay": replay, "notes": run.notes, "saves": bool(run.by_hand)}

    def look(self, t: float) -> tuple[Scene, Json]:
        """The scene at that time, and the faults on either side of it."""
        scene = self.run.scene_at(t)
        first, after = bisect_left(self._times, scene.t), bisect_right(self._times, scene.t)
        here = history(self.run.marks[first:after][:3])
        return scene, {
            "phase": "replay",
            "words": "; ".join(f"{each.subject}: {each.words}" for each in here),
            "earlier": self._times[first - 1] if first else None,
            "later": self._times[after] if after < len(self._times) else None,
        }

    def lines_back(self, t: float) -> Iterator[Line]:
        return self.run.lines_back(t)

    def scenario(self) -> str:
        if self.run.start:
            raise InputError("the scenario", "needs the journal from its beginning. Replay its first part.")
        return _scenario(self.run, self.run.by_hand, self.run.stop)


Source = Live | Replay


def ending(end: Line) -> str:
    at = f"at {end['t']:.10g} s"
    if end["how"] == "finished":
        return f"The run ended {at}, and {'passed' if end['passed'] else 'failed'}."
    if end["how"] == "failed":
        return f"The run broke down {at}. {end.get('why', '')}"
    return f"The run was stopped {at}."


def _scenario(run: Recording | Journal, steps: list[Line], until: float) -> str:
    if not steps:
        raise InputError("the scenario", "would be empty, for nothing has been done by hand.")
    return scenario_by_hand(run.head, steps, until, run.line)
