"""A set of points, with all the machines that are worked together."""

from dataclasses import dataclass
from typing import Final

from interlock.station.layout import Position

THROW_MS: Final = 5000


@dataclass
class PointMachine:
    lie: Position | None = "normal"  # None while they move
    target: Position = "normal"
    jammed: bool = False  # their motor cannot get them across, but can take them back
    had_lain: bool = True  # the last throw began from an end, and not from a stall
    _home: Position = "normal"  # where they last lay
    _left_ms: int = 0
    _cranked: bool = False  # the last throw was by hand

    def drive(self, position: Position, *, by_hand: bool = False) -> bool:
        """Whether a throw begins. One that has begun runs to its end, whatever is asked meanwhile."""
        stalled = self.jammed and not by_hand and self.lie is None and position != self._home
        if self._left_ms > 0 or self.lie == position or stalled:
            return False
        self.had_lain, self._cranked = self.lie is not None, by_hand
        self.lie, self.target, self._left_ms = None, position, THROW_MS
        return True

    def advance(self, ms: int) -> bool:
        """Whether a throw ends."""
        self._left_ms -= ms
        if self._left_ms > 0:
            return False
        if not self.jammed or self._cranked or self.target == self._home:
            self.lie = self._home = self.target
        return True
