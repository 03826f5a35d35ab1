"""Where a run's lines go: into the scene that a panel shows, and into the journal if there is one."""

import os
import threading
import time
from collections import deque
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict
from pathlib import Path
from types import TracebackType

from scenarios.files.scenario import Scenario
from scenarios.journal.equations import Equations, circuit_json
from scenarios.journal.heads import head_of, line_head_of
from scenarios.journal.line.plan import LinePlan, line_plan_of
from scenarios.journal.line.scene import LineScene
from scenarios.journal.lines import Line
from scenarios.journal.plan import Plan, plan_of
from scenarios.journal.recorder import TICK_S
from scenarios.journal.scene import Scene
from scenarios.journal.writer import PART_MB, Writer
from scenarios.line.scenario import LineScenario
from scenarios.result import Result

KEPT_LINES = 20_000
KEPT_STEPS = 100_000


class Recording:
    """Give it to one run. It opens its journal on entering a `with`, and ends it on leaving.

    One thread runs, and others may look.
    """

    def __init__(
        self,
        scenario: Scenario | LineScenario,
        driver: str,
        journal: str | os.PathLike[str] | None = None,
        *,
        overwrite: bool = False,
        part_mb: float = PART_MB,
        watched: bool = False,
    ) -> None:
        self.line: LinePlan | None = None
        if isinstance(scenario, LineScenario):
            self.head = line_head_of(scenario, driver)
            self.line = line_plan_of(scenario, self.head)
            self.plan: Plan = self.line.whole
            self._circuits = {name: each.program.circuit for name, each in scenario.stations.items()}
            self._circuits |= {name: each.circuit for name, each in scenario.units.items()}
        else:
            self.head, self.plan = head_of(scenario, driver), plan_of(scenario.program.station)
            self._circuits = {"": scenario.program.circuit}
        self.watched = watched  # by a panel, which wants the time in every cycle
        self.begun = False
        self.heard_at = time.monotonic()  # so that a panel can tell a run that hangs
        self.end: Line | None = None
        self._scene, self._lock = LineScene() if self.line else Scene(), threading.Lock()
        self._equations: dict[str, Equations] = {}
        self._recent: deque[Line] = deque(maxlen=KEPT_LINES * watched)
        self._by_hand: list[Line] = []
        self._last_line = 0.0
        self._writer = None
        if journal is not None:
            self._writer = Writer(Path(journal), scenario.files, overwrite=overwrite, part_mb=part_mb)

    def equations_at(self, place: str = "") -> Equations:
        """On a line, a station's or a block unit's."""
        if place not in self._equations:
            self._equations[place] = Equations(self._circuits[place])
        return self._equations[place]

    def __enter__(self) -> "Recording":
        if self._writer:
            circuits = {place: circuit_json(each) for place, each in self._circuits.items()}
            if self.line:
                self._writer.open(asdict(self.head), {"type": "line", "plan": self.line.to_json()}, {"of": circuits})
            else:
                self._writer.open(asdict(self.head), {"type": "station", "plan": self.plan.to_json()}, circuits[""])
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        if self.end is None:
            failed = isinstance(error, Exception)
            self._close({"how": "failed", "why": str(error)} if failed else {"how": "interrupted"})

    def hear(self, t: float, lines: list[Line]) -> None:
        if not lines and t >= self._last_line + TICK_S - 1e-6:
            lines = [{"type": "tick", "t": t}]
        with self._lock:
            self._scene.t, self.heard_at, self.begun = t, time.monotonic(), True
            for line in lines:
                self._scene.apply(line)
                if line["type"] == "hand" and len(self._by_hand) <= KEPT_STEPS:
                    self._by_hand.append(line)
            self._recent.extend(lines)
        if lines:
            self._last_line = t
        if self._writer:
            self._writer.write(lines, self._scene)

    def finish(self, result: Result) -> None:
        self._scene.t = result.simulated_s
        timing = result.timing and asdict(result.timing)
        checks = [asdict(each) for each in result.checks]
        self._close({"how": "finished", "passed": result.passed, "checks": checks, "timing": timing})

    def scene(self) -> Scene:
        with self._lock:
            return self._scene.copy()

    def recent(self) -> list[Line]:
        """The latest lines, of a run that is watched."""
        with self._lock:
            return list(self._recent)

    def by_hand(self) -> list[Line]:
        """One more than KEPT_STEPS means that some are missing."""
        with self._lock:
            return list(self._by_hand)

    def _close(self, fields: Line) -> None:
        self.end = {"type": "end", "t": self._scene.t, **fields}
        if self._writer:
            self._writer.close(self.end if self.begun else None)


def record(
    scenario: Scenario | LineScenario, driver: str, journal: str | os.PathLike[str] | Recording | None
) -> AbstractContextManager[Recording | None]:
    """A driver's `journal` argument. A recording is opened and ended by whoever made it."""
    return Recording(scenario, driver, journal) if isinstance(journal, str | os.PathLike) else nullcontext(journal)
