"""How a train is driven: as fast as the signals allow, braking as late as possible."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final

KMH: Final = 1 / 3.6
ACCELERATION: Final = 0.5
BRAKING: Final = 0.7
SIGHTING_M: Final = 600.0
STOP_SHORT_M: Final = 50.0

ASPECT_SPEEDS: Mapping[str, float] = {"stop": 0.0, "caution": 60 * KMH, "clear": math.inf}
"""The speed at which each aspect may be passed, which holds as far as the next signal."""


def braking_distance(speed: float) -> float:
    return speed * speed / (2 * BRAKING)


def stop_short(room: float, length: float) -> float:
    """How far before a signal or a buffer stop to halt. A tight berth is entered fully, to clear the points."""
    spare = room - length
    return STOP_SHORT_M if spare > STOP_SHORT_M else max(spare / 2, 1.0)


@dataclass
class Driver:
    top_speed: float
    last_aspect: str | None = None  # at the last signal passed

    @property
    def expects(self) -> str:
        """What a signal that is still out of sight is taken to show."""
        return "clear" if self.last_aspect == "clear" else "stop"

    def next_speed(self, speed: float, target_speed: float, distance: float, seconds: float) -> float:
        """The highest speed after a short time from which the target can still be met."""
        limit = min(self.top_speed, ASPECT_SPEEDS[self.last_aspect or "clear"], speed + ACCELERATION * seconds)
        step = BRAKING * seconds
        if target_speed < limit:
            square = step * step / 4 + target_speed * target_speed + 2 * BRAKING * distance - step * speed
            limit = min(limit, max(math.sqrt(max(square, 0.0)) - step / 2, target_speed))
        limit = max(limit, speed - step)
        # No creeping over the last few centimetres.
        return 0.0 if target_speed == 0 and limit < step / 2 and distance < 0.5 else limit
