"""One train, as the route setter follows it, and its predicted times."""

from dataclasses import dataclass, field

from interlock.traffic.messages import Sighting
from interlock.traffic.picture.paths import OUTSIDE, Hop, Spot
from interlock.traffic.timetable import Service

STALLED_S = 180
"""No train is kept waiting for one that has stood this long past its time. That one may be waiting for it."""


@dataclass
class Run:
    service: Service
    seen: Sighting | None = None  # None until its time comes
    spot: Spot = OUTSIDE  # where it is
    hops: list[Hop] = field(default_factory=list)  # where it has been given leave to go
    by_hand: set[int] = field(default_factory=set)  # the steps of those that someone else set
    ticket: int = 0  # of two trains before one signal, the first has the lower
    left_at: int | None = None  # the last station
    arrived_at: int | None = None  # at this one
    moved_at: int = 0
    gives_way: tuple[int, str] | None = None  # a call, and the faster train that is to overtake it there
    off_track: int | None = None  # the step at which a freight train was sent to a track other than its first choice
    hold: str = "none"

    @property
    def name(self) -> str:
        return self.service.name

    @property
    def bound(self) -> Spot:
        """As far as it may go."""
        return self.hops[-1].spot if self.hops else self.spot

    @property
    def is_leaving(self) -> bool:
        return self.spot.step >= 2 * len(self.service.calls)

    def halts(self, call: int) -> bool:
        return self.service.calls[call].stops or (call == 0 and self.service.origin != "outside")

    def ends(self, call: int) -> bool:
        return call == len(self.service.calls) - 1 and not self.service.exit

    def booked_arrival(self, call: int) -> int:
        booked = self.service.calls[call]
        return booked.arrive if booked.arrive is not None else booked.depart or 0

    def booked_departure(self, call: int) -> int:
        booked = self.service.calls[call]
        return booked.depart if booked.depart is not None else booked.arrive or 0

    def delay(self, now: int) -> int:
        """As it was last taken, or more if the next time has gone by since."""
        if self.seen is None:
            return max(now - self.service.begins, 0)
        call = min(self.seen.call, len(self.service.calls) - 1)
        due = self.booked_departure(call) if self.seen.arrived else self.booked_arrival(call)
        return max(self.seen.late_s, now - due, 0)

    def arrival(self, call: int, now: int) -> int:
        """Predicted, until it is known."""
        if self.arrived_at is not None and call == self.spot.call:
            return self.arrived_at
        return self.booked_arrival(call) + self.delay(now)

    def ready(self, call: int, now: int) -> int:
        """When it may leave a station at which it halts: not before its time, nor before its least dwell is up."""
        dwell = self.service.kind.dwell_s if self.service.calls[call].stops else 0
        return max(self.booked_departure(call), self.arrival(call, now) + dwell)

    def departure(self, call: int, now: int) -> int:
        """Predicted."""
        if self.arrived_at is not None and call == self.spot.call:
            return max(self.ready(call, now), now)
        return self.booked_departure(call) + self.delay(now)

    def is_stalled(self, now: int) -> bool:
        if self.seen is None:
            return self.delay(now) > STALLED_S
        due = self.ready(self.spot.call, now) if self.arrived_at is not None else 0
        return (self.seen.standing or not self.seen.tracks) and now - max(self.moved_at, due) > STALLED_S
