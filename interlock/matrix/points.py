"""The terms on which points are free, and are driven."""

from copy import copy

from interlock.matrix.bits import ones
from interlock.matrix.matrices import Matrices
from interlock.matrix.memory import Memory
from interlock.matrix.scene import Scene
from interlock.matrix.tracking import Tracking
from interlock.matrix.wires import SLACK
from interlock.station.layout import Position
from interlock.station.needs import Lies

_THROW_MS = 12_000
_DRIVES = 4  # two tries, each taken back
_RELAYS: dict[Position, tuple[str, str]] = {"normal": ("NWR", "NKEY"), "reverse": ("RWR", "RKEY")}


class PointsWatch:
    def __init__(self, matrices: Matrices) -> None:
        self._matrices = matrices
        self._throw = _THROW_MS // matrices.cycle_ms + 1 + SLACK
        self._time_locks = tuple(
            (place, matrices.tracks.bit(each.track), matrices.cycles(each.ms), each.condition)
            for place, points in enumerate(matrices.points_list)
            for each in points.time_locks
        )
        self._timed: dict[int, int] = {}  # for each time lock that holds, the cycle in which it ends
        self._tries: dict[int, int] = {}  # for points that were called, the cycle by which all tries are over
        self._called: dict[int, Position] = {}  # and where to
        self._drives: dict[int, int] = {}  # for points that are driven, the cycle by which that drive is over

    def copy(self) -> "PointsWatch":
        twin = copy(self)
        twin._timed, twin._tries, twin._drives = dict(self._timed), dict(self._tries), dict(self._drives)
        twin._called = dict(self._called)
        return twin

    @property
    def due(self) -> list[int]:
        return [*self._timed.values(), *self._drives.values()]

    def follow(self, scene: Scene, tracking: Tracking) -> None:
        for number, (_, track, wait, condition) in enumerate(self._time_locks):
            if tracking.dropped & track and scene.counts(condition):
                self._timed.setdefault(number, scene.now + wait)
            if number in self._timed and (self._timed[number] <= scene.now or scene.clear & track):
                del self._timed[number]
        for place in [place for place, position in self._called.items() if scene.is_there(place, position)]:
            del self._called[place], self._tries[place]
        driven = scene.outputs["NWR"] | scene.outputs["RWR"]
        self._drives = {place: cycle for place, cycle in self._drives.items() if driven >> place & 1}
        for place in ones(scene.rose("NWR") | scene.rose("RWR")):
            self._drives[place] = scene.now + self._throw

    def against_free(self, scene: Scene, memory: Memory, place: int) -> str:
        matrices = self._matrices
        points = matrices.points_list[place]
        if not points.usable:
            return "their row of the table is not understood"
        if locks := matrices.held_by[place] & memory.locks or scene.holding(matrices.held_if[place], memory.locks):
            return f"route {matrices.owner(locks)} holds them"
        for position in _RELAYS:
            levers = matrices.lever_holds.get(Lies(points.name, position), 0) & scene.levers_at_rest
            if (
                levers
                and scene.is_there(place, position)
                and not (scene.lately("NWR") | scene.lately("RWR")) >> place & 1
            ):
                return f"lever {matrices.sides.first(levers)} holds them"
        if any(self._time_locks[number][0] == place for number in self._timed):
            return "they are time locked"
        if not scene.inputs["OPR"] & matrices.bars.bit(f"{points.name}.points-use"):
            return "they are out of use"
        if points.by_hand and scene.inputs["OPR"] & matrices.bars.bit(f"{points.name}.electric-lock"):
            return "their electric lock is not released"
        return scene.lacking(points.locking)

    def against_drive(self, scene: Scene, memory: Memory, place: int, position: Position) -> str:
        drive, bit = _RELAYS[position][0], 1 << place
        if scene.outputs["NWR"] & scene.outputs["RWR"] & bit:
            return "they are driven both ways"
        if scene.is_there(place, position):
            return f"they are detected {position} already"
        if scene.before[drive] & bit:
            if any(self._is_called(scene, place, each, afresh=True) for each in _RELAYS):
                self._drives[place] = scene.now + self._throw
                self._tries[place] = scene.now + _DRIVES * self._throw
            return "the time for a throw is up" if scene.now >= self._drives[place] else ""
        if reason := self.against_free(scene, memory, place):
            return reason
        if self._is_called(scene, place, position):
            self._called[place], self._tries[place] = position, scene.now + _DRIVES * self._throw
        return f"nothing calls them {position}" if scene.now >= self._tries.get(place, 0) else ""

    def _is_called(self, scene: Scene, place: int, position: Position, *, afresh: bool = False) -> bool:
        """By their key, a route or a lever."""
        matrices = self._matrices
        lies = Lies(matrices.points.names[place], position)
        routes = scene.outputs["LR"] ^ scene.before["LR"] if afresh else scene.lately("LR")
        levers = scene.inputs["LKR"] ^ scene.earlier["LKR"] if afresh else scene.inputs["LKR"]
        levers |= scene.lately("LWR")
        keyed = scene.inputs[_RELAYS[position][1]] >> place & 1
        return bool(keyed or matrices.may_call.get(lies, 0) & routes or matrices.lever_calls.get(lies, 0) & levers)
