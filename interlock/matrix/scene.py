"""One cycle as the second program sees it, and what the table's cells come to in it.

Every doubt is settled for the first program: a need is met if it may be, and a condition counts only if it must.
"""

from dataclasses import dataclass
from functools import cached_property

from interlock.matrix.bits import ones, union
from interlock.matrix.line.ends import EndWatch
from interlock.matrix.line.roads import RoadWatch
from interlock.matrix.matrices import Hold, Matrices
from interlock.matrix.wires import Masks
from interlock.station.layout import Position
from interlock.station.needs import Either, Input, LeverAt, Lies, Need, Needs, Routes, Track, While

Waived = type[Need] | tuple[()]
"""A kind of need that is not asked for here."""


@dataclass
class Scene:
    matrices: Matrices
    now: int
    inputs: Masks  # debounced
    earlier: Masks  # the last cycle's
    outputs: Masks
    before: Masks  # the last cycle's outputs
    ends: EndWatch
    roads: RoadWatch
    clear: int = 0  # the tracks that count as clear
    vanished: int = 0  # those that do not, because a train has vanished on them
    surely_set: int = 0  # routes that were set before this cycle, and still are
    opposing: int = 0  # those of them that still keep other routes out

    @property
    def maybe_set(self) -> int:
        return self.matrices.routes.every & ~(self.outputs["FR"] & self.before["FR"])

    @cached_property
    def levers_at_rest(self) -> int:
        """The positions in which levers have surely lain since the last cycle."""
        doubt = self.inputs["LKR"] | self.earlier["LKR"] | self.lately("LWR")
        # A lever's two positions have adjoining bits.
        sure = ones(self.inputs["LKR"] & self.earlier["LKR"])
        return union(1 << side for side in sure if not doubt >> (side ^ 1) & 1)

    def rose(self, kind: str) -> int:
        return self.outputs[kind] & ~self.before[kind]

    def lately(self, kind: str) -> int:
        """The order of work within a cycle is free, so an output may rest on the last cycle's."""
        return self.outputs[kind] | self.before[kind]

    def detected(self, points: str, *, normal: bool) -> bool:
        return bool(self.inputs["NKR" if normal else "RKR"] & self.matrices.points.bit(points))

    def is_there(self, place: int, position: Position) -> bool:
        """Whether the points have been detected so, and only so, since the last cycle."""
        there, away = ("NKR", "RKR") if position == "normal" else ("RKR", "NKR")
        doubt = self.inputs[away] | self.earlier[away]
        return bool((self.inputs[there] & self.earlier[there] & ~doubt) >> place & 1)

    def lacking(self, needs: Needs, *, exempt: int = 0, waived: Waived = ()) -> str:
        """Why a cell is not met, or nothing. It cannot lock out the `exempt` routes."""
        for need in needs:
            if reason := self._lacking(need, exempt, waived):
                return reason
        return ""

    def counts(self, condition: Needs) -> bool:
        return all(map(self._counts, condition))

    def holding(self, holds: tuple[Hold, ...], locks: int) -> int:
        """The first of these locks that hold."""
        return next((locks & each.locks for each in holds if locks & each.locks and self.counts(each.condition)), 0)

    def occupied(self, tracks: int) -> str:
        found = tracks & ~self.clear
        if not found:
            return ""
        if reading := found & ~self.inputs["TR"]:
            return f"track {self.matrices.tracks.first(reading)} is occupied"
        if lost := found & self.vanished:
            return f"a train has vanished on track {self.matrices.tracks.first(lost)}"
        return f"track {self.matrices.tracks.first(found)} does not count as clear yet"

    def _lacking(self, need: Need, exempt: int, waived: Waived) -> str:
        matrices = self.matrices
        match need:
            case _ if isinstance(need, waived):
                return ""
            case Track(name):
                return self.occupied(matrices.tracks.bit(name))
            case Lies(points, position) if not self.detected(points, normal=position == "normal"):
                return f"points {points} are not detected {position}"
            case Routes(name, routes, True) if not matrices.routes.mask(routes) & self.maybe_set:
                return f"route {name} is not set"
            case Routes(_, routes, False) if found := matrices.routes.mask(routes) & self.opposing & ~exempt:
                return f"route {matrices.routes.first(found)} is set"
            case LeverAt(lever, side, wanted) if not self._may_be(need):
                return f"lever {lever} is {'not ' if wanted else ''}at {side}"
            case Input(name, False) if not self.inputs["IN"] & matrices.inputs.bit(name):
                return f"input {name} is off"
            case While(needs, condition) if self.counts(condition):
                return self.lacking(needs, exempt=exempt, waived=waived)
            case Either(options):
                reasons = [self.lacking(option, exempt=exempt, waived=waived) for option in options]
                return reasons[0] if all(reasons) else ""
        return ""

    def _counts(self, need: Need) -> bool:
        match need:
            case Lies(points, position):
                return not self.detected(points, normal=position != "normal")
            case Routes(_, routes, wanted):
                mask = self.matrices.routes.mask(routes)
                return bool(mask & self.surely_set) if wanted else not mask & self.maybe_set
            case LeverAt(lever, side, wanted):
                return not self._may_be(LeverAt(lever, side, not wanted))
            case While(needs, _):
                return self.counts(needs)
            case Either(options):
                return any(map(self.counts, options))
        return False

    def _may_be(self, at: LeverAt) -> bool:
        matrices, lies = self.matrices, self.inputs["LKR"]
        there = bool(lies & matrices.side(at.lever, at.side))
        away = bool(lies & matrices.side(at.lever, matrices.station.levers[at.lever].other(at.side)))
        return there if at.set else away or not there
