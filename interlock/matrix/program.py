"""The second program: each cycle, it consents to the first one's permissive outputs, or refuses one."""

from collections import Counter
from collections.abc import Callable
from copy import copy
from functools import partial
from typing import NamedTuple

from interlock.matrix import latches, routes
from interlock.matrix.bits import Index, ones, union
from interlock.matrix.line.ends import EndWatch
from interlock.matrix.line.roads import RoadWatch
from interlock.matrix.matrices import Matrices
from interlock.matrix.memory import Memory
from interlock.matrix.points import PointsWatch
from interlock.matrix.scene import Scene
from interlock.matrix.tracking import Tracking
from interlock.matrix.wires import Masks, changed, debounced, sampled
from interlock.station.block_ends import SETTLE_MS

__all__ = ["Matrices", "MatrixProgram", "Refusal"]

_SETTLING = 6
"""Cycles after a change in which debouncing, and whatever rests on the cycle before, may still move."""
_NEVER = 1 << 62

_Check = tuple[str, Index, int, Callable[[Scene, Memory, int], str]]


class Refusal(NamedTuple):
    output: str
    reason: str


class MatrixProgram:
    """All the mutable state. A refusal stands until a new program is started."""

    def __init__(self, matrices: Matrices, *, warm: bool) -> None:
        self._matrices = matrices
        self._tracking = Tracking(matrices, warm=warm)
        self._memory = Memory(matrices, warm=warm)
        self._points = PointsWatch(matrices)
        self._ends = EndWatch(matrices.end_rows, matrices.cycles(SETTLE_MS), warm=warm)
        self._roads = RoadWatch(matrices.roads, warm=warm)
        self._inputs: frozenset[str] = frozenset()
        self._outputs: frozenset[str] = frozenset()
        self._read: Masks = Counter()
        self._asked: Masks = Counter()
        self._samples: tuple[Masks, ...] = () if warm else (Counter(),)
        self._earlier: Masks = Counter()
        self._before: Masks = Counter(dict.fromkeys(("UR", "FR"), matrices.routes.every if warm else 0))
        self._now, self._busy_until, self._wake = -1, _SETTLING, 0
        self._refusal: Refusal | None = None

    def __deepcopy__(self, memo: object) -> "MatrixProgram":
        twin = copy(self)
        twin._tracking, twin._memory, twin._points = self._tracking.copy(), self._memory.copy(), self._points.copy()
        twin._ends, twin._roads = self._ends.copy(), self._roads.copy()
        return twin

    def step(self, inputs: frozenset[str], outputs: frozenset[str]) -> Refusal | None:
        """Takes one cycle's raw inputs and the outputs asked for, each as the names of those that are 1."""
        self._now += 1
        if inputs is not self._inputs:
            self._read, self._inputs = self._changed(self._read, self._inputs ^ inputs), inputs
        if outputs is not self._outputs:
            self._asked, self._outputs = self._changed(self._asked, self._outputs ^ outputs), outputs
        if self._now >= self._wake and self._refusal is None:
            self._refusal = self._work()
            due = (*self._tracking.due.values(), *self._memory.due, *self._points.due, *self._roads.due)
            if self._now >= self._busy_until:
                self._wake = min(due, default=_NEVER)
        return self._refusal

    def _changed(self, masks: Masks, names: frozenset[str]) -> Masks:
        if not names:
            return masks
        self._wake, self._busy_until = self._now, self._now + _SETTLING
        return changed(self._matrices.wires, masks, names)

    def _work(self) -> Refusal | None:
        matrices, memory, points, asked = self._matrices, self._memory, self._points, self._asked
        self._samples = sampled(self._samples, self._read)
        inputs, ends, roads = debounced(self._samples), self._ends, self._roads
        scene = Scene(matrices, self._now, inputs, self._earlier, asked, self._before, ends, roads)
        self._earlier, self._before = scene.inputs, asked
        self._advance(scene)
        stale = ~(memory.requested & scene.inputs["KEEP"]) | memory.overdue
        if refusal := self._judge(scene, ("LR", matrices.routes, stale, routes.against_request)):
            return refusal
        memory.take(scene)
        return self._judge(
            scene,
            ("HR", matrices.routes, ~0, routes.against_proceed),
            ("OHR", matrices.routes, ~0, routes.against_unrestricted),
            ("DR", matrices.routes, ~0, routes.against_best),
            ("UR", matrices.routes, memory.locked, routes.against_unlocked),
            ("FR", matrices.routes, memory.locked | memory.requested, routes.against_free),
            ("NWR", matrices.points, ~0, partial(points.against_drive, position="normal")),
            ("RWR", matrices.points, ~0, partial(points.against_drive, position="reverse")),
            ("WLR", matrices.points, ~0, points.against_free),
            ("LWR", matrices.sides, ~0, latches.against_move),
            ("OWR", matrices.bars, ~0, latches.against_lifting),
            ("BWR", matrices.bars, matrices.releases, latches.against_releasing),
            ("DCR", matrices.ends, ~0, lambda _, __, place: ends.against_free(place)),
            ("DAWR", matrices.ends, ~0, lambda _, __, place: ends.against_giving(place, "DAWR")),
            ("DBWR", matrices.ends, ~0, lambda _, __, place: ends.against_giving(place, "DBWR")),
            ("IHR", matrices.ends, ~0, lambda _, __, place: ends.against_straight(place)),
            ("XOR", matrices.roads.index, ~0, lambda _, __, place: roads.against_open(place, scene.counts)),
        )

    def _advance(self, scene: Scene) -> None:
        """Follows the trains, and releases what the rules release."""
        memory, tracking = self._memory, self._tracking
        rows = (self._matrices.rows[place] for place in ones(scene.maybe_set))
        released = union(tracks for bar, tracks in self._matrices.areas if not scene.inputs["OPR"] & bar)
        tracking.follow(scene, released | union(row.on_sight for row in rows))
        scene.clear, scene.vanished = tracking.clear & ~tracking.vanished, tracking.vanished
        scene.surely_set = (memory.requested | memory.locked) & ~scene.outputs["FR"]
        memory.release(scene, tracking)
        scene.surely_set, scene.opposing = memory.requested | memory.locked, memory.opposing()
        self._points.follow(scene, tracking)
        self._ends.follow(scene.now, scene.inputs, scene.outputs, scene.before, scene.surely_set)
        self._roads.follow(scene.now, scene.inputs, scene.outputs)

    def _judge(self, scene: Scene, *checks: _Check) -> Refusal | None:
        """Each check names a kind of output, its owners, those that are in question, and the terms."""
        for kind, owners, in_question, against in checks:
            for place in ones(scene.outputs[kind] & in_question):
                if reason := against(scene, self._memory, place):
                    return Refusal(f"{owners.names[place]}.{kind}", reason)
        return None
