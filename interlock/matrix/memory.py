"""The second program's own memory of what is requested and locked.

A lock is taken when the first program shows it, and is released at the earliest moment that the rules allow.
"""

from copy import copy
from dataclasses import dataclass

from interlock.matrix.bits import ones, union
from interlock.matrix.matrices import Matrices, Row, Section
from interlock.matrix.scene import Scene
from interlock.matrix.tracking import Tracking


@dataclass
class Passage:
    """What has happened to a route since it was locked, or since its signal last showed proceed."""

    cold: bool = False  # it is only taken as locked, so no train can release it
    ended: bool = False  # its request
    shown: bool = False  # its signal has cleared
    broken: bool = False  # the first track has picked up since the train entered
    entered: bool = False  # a train has surely passed the signal
    seen: int = 0  # the tracks that have read occupied
    left: int = 0  # and those that have picked up properly
    release_at: int | None = None  # when the release time will have run, if it is cancelled
    cancelled: bool = False  # since it was last asked for
    prompt: bool = False  # it was cancelled with the approach clear
    timed_from: int | None = None  # the cycle from which the next timed section counts


class Memory:
    """The masks are stored inverted, with 0 for requested or locked: a memory that is wiped holds everything."""

    def __init__(self, matrices: Matrices, *, warm: bool) -> None:
        self._matrices = matrices
        self._not_requested, self._not_locked = ~(matrices.automatic if warm else 0), ~0
        self.passages: dict[int, Passage] = {}  # by the place of each route that holds a lock
        self.fleeted = self.maintenance = 0
        self.spent = 0  # routes whose signal has been passed, and stays at stop
        self.used = 0  # routes whose request a train has ended
        self.overdue = 0  # those for which that was before this cycle
        self.unapproached = 0  # routes whose signal waits for a train to come near
        self.self_setting = matrices.automatic  # they set themselves once
        self.due: list[int] = []  # the cycles in which a wait ends
        for place, row in enumerate(() if warm else matrices.rows):
            self._not_locked &= ~row.locks
            self.passages[place] = Passage(cold=True, ended=True, cancelled=True, release_at=row.release)

    def copy(self) -> "Memory":
        twin = copy(self)
        twin.passages = {place: copy(passage) for place, passage in self.passages.items()}
        return twin

    @property
    def requested(self) -> int:
        return ~self._not_requested

    @property
    def locks(self) -> int:
        return ~self._not_locked

    @property
    def locked(self) -> int:
        """The routes that hold any lock."""
        return union(1 << place for place in self.passages)

    def opposing(self) -> int:
        """The routes that keep others out: all that are set, but for those whose train stands where it frees them."""
        found, locks = self.requested, self.locks
        for place, passage in self.passages.items():
            row = self._matrices.rows[place]
            # Sections are released in order, so only the one before need be looked at.
            freed = passage.ended and any(
                each.frees_opposing and each.tracks & passage.seen and not (number and each.lock >> 1 & locks)
                for number, each in enumerate(row.sections)
            )
            if row.locks & locks and not freed:
                found |= row.bit
        return found

    def release(self, scene: Scene, tracking: Tracking) -> None:
        """Ends requests and releases locks, before the outputs are judged."""
        self._not_requested |= ~scene.outputs["LR"]
        self.due = []
        self.overdue = self.used
        for place, passage in list(self.passages.items()):
            row = self._matrices.rows[place]
            self._watch(row, passage, scene, tracking)
            self._note_cancel(row, passage, scene)
            if passage.ended:
                self._release(row, passage, scene)
            if not self.locks & (row.locks | row.overlap_lock):
                del self.passages[place]

    def take(self, scene: Scene) -> None:
        """Notes the requests and locks of this cycle, once the requests have consent."""
        matrices, inputs, outputs = self._matrices, scene.inputs, scene.outputs
        new = outputs["LR"] & self._not_requested
        self._not_requested &= ~new
        self.self_setting &= self._not_requested
        self.unapproached |= new
        for place in ones(self.unapproached & self.requested):
            awaited = matrices.tracks.mask(matrices.rows[place].route.approach_release)
            if not awaited or awaited & ~scene.clear:
                self.unapproached &= ~(1 << place)
        self._note_buttons(scene, new)
        for place in ones(scene.before["UR"] & ~outputs["UR"] | outputs["HR"]):
            self._not_locked &= ~matrices.rows[place].locks
            self.passages[place] = Passage(
                shown=bool(outputs["HR"] >> place & 1), seen=matrices.rows[place].tracks & ~inputs["TR"]
            )
            self._note_cancel(matrices.rows[place], self.passages[place], scene)
        for place in ones(scene.rose("HR")):
            self._not_locked |= matrices.rows[place].overlap_lock  # the last train's, whose time is forgotten
        for place in ones(outputs["OHR"] & outputs["HR"]):
            self._not_locked &= ~matrices.rows[place].overlap_lock

    def _note_buttons(self, scene: Scene, new: int) -> None:
        inputs, pressed = scene.inputs, scene.inputs["SET"]
        if pressed:
            pressed |= union(row.bit for row in self._matrices.rows if row.setters & pressed)
        if inputs["FLEET"]:
            self.fleeted = self.fleeted & ~inputs["SET"] if inputs["LIFT"] else self.fleeted | pressed
        self.maintenance &= ~new
        if inputs["MAINTAIN"]:
            self.maintenance |= new & inputs["SET"]
        self.fleeted &= self.requested
        self.spent &= ~(new | pressed | self.fleeted | self._matrices.automatic)
        self.used &= self.spent & self.requested
        for place in ones(new | pressed & self.requested):
            if passage := self.passages.get(place):
                # It may be locked afresh unseen, and then its last train is forgotten.
                passage.entered = passage.cancelled = False
                passage.shown &= bool(scene.outputs["HR"] >> place & 1)

    def _watch(self, row: Row, passage: Passage, scene: Scene, tracking: Tracking) -> None:
        passage.broken |= passage.entered and bool(row.first & tracking.reads_clear)
        if passage.entered and not passage.broken and tracking.dropped & row.second:
            self.used |= row.bit
        if tracking.dropped & row.first and passage.shown and self.locks & row.approach_lock and not passage.prompt:
            passage.entered = True
            self.spent |= row.bit & self.requested
        passage.seen |= row.tracks & ~tracking.reads_clear
        passage.left |= row.tracks & tracking.left
        passage.ended |= not self.requested & row.bit
        if passage.timed_from is None and passage.seen & row.first and self._is_timed_first(row):
            passage.timed_from = scene.now

    def _note_cancel(self, row: Row, passage: Passage, scene: Scene) -> None:
        if not (row.bit | row.setters) & ~scene.inputs["KEEP"]:
            return
        if passage.release_at is None:
            passage.release_at = scene.now + row.release
        if not passage.cancelled:
            passage.cancelled = True
            passage.prompt |= not (row.route.stick or passage.entered or scene.lacking(row.route.approach))

    def _release(self, row: Row, passage: Passage, scene: Scene) -> None:
        given_up = passage.prompt or self._has_come(passage.release_at, scene)
        if self.locks & row.approach_lock:
            if not (scene.inputs["RGPR"] & row.signal and (given_up or self._has_passed(row, passage, scene))):
                return
            self._not_locked |= row.approach_lock
        for section in row.sections:
            if self.locks & section.lock:
                if not self._is_free(section, passage, scene, given_up=given_up):
                    return
                self._not_locked |= section.lock
                passage.timed_from = None
        if self.locks & row.overlap_lock and self._has_stopped(row.stopping, passage, scene, given_up=given_up):
            self._not_locked |= row.overlap_lock

    def _has_passed(self, row: Row, passage: Passage, scene: Scene) -> bool:
        if passage.cold or self.maintenance & row.bit or not passage.seen & row.first:
            return False
        if not row.second or self._is_timed_first(row):
            return True
        return bool(passage.seen & row.second and passage.left & row.first & scene.clear)

    def _is_free(self, section: Section, passage: Passage, scene: Scene, *, given_up: bool) -> bool:
        if section.wait is not None:
            return self._has_stopped(section.wait, passage, scene, given_up=given_up)
        if section.tracks & ~scene.clear or scene.lacking(section.also):
            return False
        return given_up or bool(passage.left & section.last)

    def _has_stopped(self, wait: int, passage: Passage, scene: Scene, *, given_up: bool) -> bool:
        if passage.timed_from is None:
            passage.timed_from = scene.now
        return given_up or self._has_come(passage.timed_from + wait, scene)

    def _has_come(self, cycle: int | None, scene: Scene) -> bool:
        if cycle is not None and cycle > scene.now:
            self.due.append(cycle)
        return cycle is not None and cycle <= scene.now

    @staticmethod
    def _is_timed_first(row: Row) -> bool:
        return bool(row.sections) and row.sections[0].wait is not None
