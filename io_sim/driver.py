"""How a train is driven: as fast as the signals allow, braking as late as possible."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from interlock.station.aspects import ASPECTS, ON_SIGHT

KMH: Final = 1 / 3.6
ACCELERATION: Final = 0.5
BRAKING: Final = 0.7
SIGHTING_M: Final = 600.0
STOP_SHORT_M: Final = 50.0
STOP_BEHIND_M: Final = 10.0

HAND: Final = "hand"
"""A hand signal, which staff give at a signal that stays at stop."""
READY_TO_STOP: Final = (*ON_SIGHT, HAND)

ASPECT_SPEEDS: Mapping[str, float] = {name: aspect.kmh * KMH for name, aspect in ASPECTS.items()} | {HAND: 25 * KMH}
"""The speed at which each aspect may be passed, which holds as far as the next signal."""


def braking_distance(speed: float) -> float:
    return speed * speed / (2 * BRAKING)


def stop_short(room: float, length: float) -> float:
    """How far before a signal or a buffer stop to halt. A tight berth is entered fully, to clear the points."""
    spare = room - length
    return STOP_SHORT_M if spare > STOP_SHORT_M else max(spare / 2, min(room / 2, 1.0))


class Mark(NamedTuple):
    """A place on the way ahead at which a train may have to stop."""

    signal: str | None  # None for a buffer stop, or where the timetable has it stop
    at: float
    short: float


@dataclass
class Driver:
    top_speed: float
    obeys: bool
    last_aspect: str | None = None  # at the last signal passed

    @property
    def shunting(self) -> bool:
        """Whether shunt signals bind it."""
        return self.last_aspect in (None, "shunt")

    def target(self, marks: Sequence[Mark], head: float, sees: Callable[[str], str]) -> tuple[float, float]:
        """The speed to be down to, and how far ahead, that calls for the earliest braking.

        Out of sight, a signal is taken to be at stop, unless the one before it was seen at clear.
        """
        speed, distance, promised = math.inf, 0.0, self.last_aspect == "clear"
        for signal, at, short in marks:
            seen = signal is not None and at - head <= SIGHTING_M
            aspect = sees(signal) if signal and seen else "clear" if signal and promised else "stop"
            its_speed, its_distance = ASPECT_SPEEDS[aspect], at - head - (short if aspect == "stop" else 0)
            if braking_distance(its_speed) + its_distance < braking_distance(speed) + distance:
                speed, distance = its_speed, its_distance
            if aspect == "stop":
                break
            promised = seen and aspect == "clear"
        return speed, distance

    def next_speed(self, speed: float, target_speed: float, distance: float, seconds: float) -> float:
        """The highest speed after a short time from which the target can still be met."""
        allowed = ASPECT_SPEEDS[self.last_aspect] if self.last_aspect and self.obeys else math.inf
        limit = min(self.top_speed, allowed, speed + ACCELERATION * seconds)
        step = BRAKING * seconds
        if target_speed < limit:
            square = step * step / 4 + target_speed * target_speed + 2 * BRAKING * distance - step * speed
            limit = min(limit, max(math.sqrt(max(square, 0.0)) - step / 2, target_speed))
        limit = max(limit, speed - step)
        # No creeping over the last few centimetres.
        return 0.0 if target_speed == 0 and limit < step / 2 and distance < 0.5 else limit
