"""A set of points, with all the machines that are worked together."""

from dataclasses import dataclass
from typing import Final

from interlock.station.layout import Position

THROW_MS: Final = 5000


@dataclass
class PointMachine:
    lie: Position | None = "normal"  # None while they move
    target: Position = "normal"
    _left_ms: int = 0

    def drive(self, position: Position) -> bool:
        """Whether a throw begins. One that has begun runs to its end, whatever is asked meanwhile."""
        if self.lie is None or self.lie == position:
            return False
        self.lie, self.target, self._left_ms = None, position, THROW_MS
        return True

    def advance(self, ms: int) -> bool:
        """Whether a throw ends."""
        if self.lie is not None:
            return False
        self._left_ms -= ms
        if self._left_ms <= 0:
            self.lie = self.target
        return self.lie is not None
