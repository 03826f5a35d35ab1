"""Where a station meets the block section to its neighbour."""

from dataclasses import dataclass

from interlock.station.layout import Side

TURN_MS = 3000
"""Block frames go round their loop once in this time."""
SETTLE_MS = 9000
"""Longer than any news from the loop can be old, so a train is never between two reports."""


@dataclass(frozen=True)
class BlockEnd:
    name: str  # the station's entry
    outward: Side  # the way that its departing trains travel
    routes: tuple[str, ...]  # those that lead into the section
    tracks: tuple[str, ...]  # the station's own, on which a train is in the section already
    first: bool  # it has the direction at the start
    home: str  # the signal that faces the section. With none, the direction is never given away
