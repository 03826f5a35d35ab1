"""The aspects: their lamps, their speeds, and which one a turnout calls for."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Aspect(NamedTuple):
    kmh: float
    lamps: tuple[str, ...]


ASPECTS: Mapping[str, Aspect] = {
    "stop": Aspect(0, ("red",)),
    "call-on": Aspect(15, ("white",)),
    "shunt": Aspect(25, ("white",)),
    "restricted": Aspect(25, ("red", "yellow")),
    "low": Aspect(35, ("red", "yellow")),
    "slow": Aspect(45, ("yellow",)),
    "caution": Aspect(60, ("yellow",)),
    "medium": Aspect(60, ("yellow", "second-yellow")),
    "clear": Aspect(math.inf, ("green",)),
}
"""From the most restrictive to the least."""

LAMPS = ("red", "yellow", "second-yellow", "green", "white")
MAIN_ASPECTS = ("restricted", "low", "slow", "caution", "medium", "clear")
ON_SIGHT = ("call-on", "shunt")
"""The driver is ready to stop short of another train."""


def best_over(turnouts: Iterable[int | None]) -> str:
    """The best aspect for a route that diverges at turnouts of these numbers. The lowest speed wins."""
    return min(map(_for_turnout, turnouts), key=MAIN_ASPECTS.index, default="clear")


def _for_turnout(number: int | None) -> str:
    if number is None:
        return "caution"
    return "medium" if number >= 16 else "slow" if number >= 12 else "low" if number >= 10 else "restricted"
