"""A table's rows as text, whichever kind of file they came from."""

from collections.abc import Mapping
from dataclasses import dataclass

from interlock.errors import Place

COLUMNS = ("locks", "signal_control", "route_locking", "approach_locking")
ROUTE_KINDS = ("home", "starting")
MAX_ROUTES = 2000


@dataclass(frozen=True)
class Cell:
    text: str
    place: Place


@dataclass(frozen=True)
class Row:
    kind: str
    name: str
    signal: str
    cells: Mapping[str, Cell]  # one for each of COLUMNS
    place: Place
