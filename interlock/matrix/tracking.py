"""Train tracking: the earliest moment at which each track may count as clear."""

from copy import copy

from interlock.matrix.bits import ones, union
from interlock.matrix.matrices import Matrices
from interlock.matrix.scene import Scene
from interlock.matrix.wires import SLACK, TRACK_SAMPLES

_PROPER_MS, _IMPROPER_MS = 2400, 120_000


class Tracking:
    """A pick-up may be proper at the station's edge, or if a neighbour that dropped later is still occupied.

    A train that vanishes on a berth, or on another held track, keeps it occupied until a route over it is cancelled.
    """

    def __init__(self, matrices: Matrices, *, warm: bool) -> None:
        self._matrices = matrices
        self.reads_clear = self.clear = matrices.tracks.every if warm else 0
        self.dropped = self.left = 0  # in this cycle; to be left is to pick up properly
        self.vanished = 0  # the held tracks that have lost a train, and wait for a cancel
        self._entered = 0  # the held tracks that a train surely came on to, and has not left
        self.due: dict[int, int] = {}  # for a track that has picked up, the cycle from which it counts as clear
        self._unknown = 0 if warm else matrices.tracks.every  # nothing has been seen of how they came to be occupied
        self._later: dict[int, int] = {}  # for a track that may hold a train, the neighbours that dropped after it
        self._behind: dict[int, int] = {}  # and those that have been occupied since before it
        self._doubt_ends: dict[int, int] = {}  # a train may have vanished, and may show again until then

    def copy(self) -> "Tracking":
        twin = copy(self)
        twin.due, twin._later, twin._doubt_ends = dict(self.due), dict(self._later), dict(self._doubt_ends)
        twin._behind = dict(self._behind)
        return twin

    def follow(self, scene: Scene, on_sight: int) -> None:
        """`on_sight` has the tracks from which a train may run into one that is already occupied."""
        now, inputs, earlier = scene.now, scene.inputs, scene.earlier
        before, reads_clear = self.reads_clear, inputs["TR"]
        self._points_changed(inputs["NKR"] ^ earlier["NKR"] | inputs["RKR"] ^ earlier["RKR"])
        self.reads_clear, self.dropped, self.left = reads_clear, before & ~reads_clear, 0
        self.clear &= reads_clear
        self._end_doubts(scene, before)
        if self.dropped:
            self._drop(scene, before)
        for track in self._behind if reads_clear & ~before else ():
            if self._matrices.neighbours[track] & reads_clear & ~before:
                self._behind[track] = 0
        for track in ones(reads_clear & ~before):
            self._pick_up(now, track, ~(reads_clear & before), on_sight)
        self._unknown &= ~reads_clear
        for track in ones(self._entered & reads_clear):
            if self._matrices.freed_by[track] & ~inputs["KEEP"]:
                self._entered &= ~(1 << track)
        self.vanished = self._entered & reads_clear
        for track in [track for track, cycle in self.due.items() if cycle <= now]:
            self.clear |= 1 << track
            del self.due[track]

    def _points_changed(self, points: int) -> None:
        """If their detection changes under a train, it may have gone down either leg."""
        for place in ones(points):
            for track, other in self._matrices.turnouts[place]:
                if track in self._later and (self._matrices.held | ~self.clear) >> track & 1:
                    self._later[track] |= other
                    self._behind[track] = self._behind.get(track, 0) & ~other

    def _end_doubts(self, scene: Scene, read_clear: int) -> None:
        """The first program may hold a track for any length of time. A signal over it shows that it does not."""
        rows = self._matrices.rows
        signalled = union(rows[place].control for place in ones(scene.before["HR"]))
        for track in ones(signalled & read_clear & self._matrices.held):
            self._later.pop(track, None)

    def _drop(self, scene: Scene, before: int) -> None:
        for track in [track for track, cycle in self._doubt_ends.items() if cycle <= scene.now]:
            del self._doubt_ends[track], self._later[track]
        for track in ones(self.dropped):
            self.due.pop(track, None)
            self._doubt_ends.pop(track, None)
            fresh = track not in self._later
            self._behind[track] = self._joined(scene, track) & ~before & ~self.reads_clear if fresh else 0
            self._later.setdefault(track, 0)
            if self._behind[track]:
                self._entered |= self._matrices.held & 1 << track
        for track in self._later:
            self._later[track] |= self.dropped & self._matrices.neighbours[track]

    def _joined(self, scene: Scene, track: int) -> int:
        """The neighbours to which the points surely lead."""
        normal = scene.inputs["NKR"] & scene.earlier["NKR"] & ~scene.inputs["RKR"]
        reverse = scene.inputs["RKR"] & scene.earlier["RKR"] & ~scene.inputs["NKR"]
        joints = self._matrices.joints[track]
        return union(other for other, straight, over in joints if not (straight & ~normal or over & ~reverse))

    def _pick_up(self, now: int, track: int, occupied: int, on_sight: int) -> None:
        matrices, bit = self._matrices, 1 << track
        later = self._later.setdefault(track, 0)
        onward = matrices.neighbours[track] if bit & on_sight else later
        held_back = self._behind.pop(track, 0) and not bit & on_sight
        proper = not held_back and (bit & (matrices.edges | self._unknown) or onward & occupied)
        self.left |= bit if proper else 0
        self._entered &= ~self.left
        wait = 0 if bit & self._unknown else matrices.cycles(_PROPER_MS if proper else _IMPROPER_MS)
        self.due[track] = now + wait - (TRACK_SAMPLES - 1)  # the wait may count from the first sample
        if not bit & matrices.held:
            self._doubt_ends[track] = now + matrices.cycles(_IMPROPER_MS) + 3 * SLACK
