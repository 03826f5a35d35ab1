"""A level crossing's lights and barriers, and the switches in its box."""

from dataclasses import dataclass
from typing import Final

LOWERING_MS: Final = 20_000
"""From the first flash until the barriers are down."""
MODES: Final = ("automatic", "closed", "shunting")


@dataclass(eq=False)
class LevelCrossing:
    warning_ms: int
    barriers: bool
    warned_ms: int | None = None  # None while it is open
    mode: str = "automatic"
    obstacle: bool = False

    @property
    def state(self) -> str:
        """It is closed once road users have had their time."""
        if self.warned_ms is None:
            return "open"
        return "closed" if self.warned_ms >= (LOWERING_MS if self.barriers else self.warning_ms) else "warning"

    def advance(self, ms: int) -> bool:
        """Whether it is still closing."""
        if self.warned_ms is not None:
            self.warned_ms += ms
        return self.state == "warning"
