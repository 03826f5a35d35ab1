"""An interlocking table as text, whichever kind of file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from interlock.errors import Place

COLUMNS = ("locks", "signal_control", "route_locking", "approach_locking")
EXTRA_COLUMNS = ("approach_release", "exit", "aspect", "indicator", "turnout")

MAIN_KINDS = ("home", "starting", "block")
SHUNT_KINDS = ("shunt", "shunt-permission")
ROUTE_KINDS = (*MAIN_KINDS, "call-on", *SHUNT_KINDS)
POINTS_KINDS = ("points", "hand-points")
LEVER_KINDS = ("direction-lever", "overlap-lever", "lever")
AREA_KINDS = ("shunting-area", "maintenance-area")
KINDS = (*ROUTE_KINDS, "restricted", *POINTS_KINDS, *LEVER_KINDS, *AREA_KINDS, "input", "repeater", "track")
"""A `restricted` row gives the route of its name without the optional overlap. A `track` row declares a name."""

MAX_ROUTES = 2000

Level = Literal["error", "warning"]


@dataclass(frozen=True)
class Finding:
    level: Level
    place: Place
    message: str
    unsafe: bool = False  # it was understood, and runs as it is written


@dataclass(frozen=True)
class Cell:
    text: str
    place: Place


@dataclass(frozen=True)
class Row:
    kind: str  # one of KINDS; empty if none is given; or else the text that was not understood
    name: str
    signal: str  # for a lever's position, the lever
    place: Place
    cells: Mapping[str, Cell] = field(default_factory=dict)
    destination: str = ""  # a lever's only one, which is left out of the name
    readable: bool = True

    def cell(self, column: str) -> Cell:
        return self.cells.get(column) or Cell("", self.place.at(column))

    @property
    def is_route(self) -> bool:
        return self.kind in ROUTE_KINDS or self.kind not in KINDS


def column_letter(index: int) -> str:
    """A, B, ... Z, AA, counted from 0."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
