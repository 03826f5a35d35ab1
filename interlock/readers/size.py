"""How large a station may be. Each count is taken before the work that it bounds."""

import re
from collections.abc import Sequence
from math import comb

from interlock.errors import InputError, Place
from interlock.station.model import HandEquation, Station
from interlock.station.table import MAX_ROUTES, POINTS_KINDS, Row

MAX_WORDS = 250_000  # in all cells, with dittos written out
MAX_POINTS = 2000
MAX_EQUIPMENT = 5000  # of each other sort
MAX_CONFLICTS = 500_000
"""Any 1,000 routes have fewer. Each costs two contacts."""
MAX_MEETINGS = 10_000_000
"""Two routes meet at each track and each set of points that they both have. The search for conflicts visits each."""
MAX_EQUATIONS = 20_000
MAX_EQUATION_LETTERS = 2_000_000

_WORD = re.compile(r"[^\s,、()\[\]{}「」]+")
_SPLIT = "Split the station."


def check_rows(place: Place, rows: Sequence[Row], equations: Sequence[HandEquation]) -> None:
    routes, points = sum(row.is_route for row in rows), {row.name for row in rows if row.kind in POINTS_KINDS}
    if not routes and not equations:
        raise InputError(place, "has 0 routes. A station needs at least one.")
    _at_most(place, routes, MAX_ROUTES, "routes")
    _at_most(place, len(points), MAX_POINTS, "sets of points")
    others = sum(not row.is_route and row.kind not in (*POINTS_KINDS, "restricted", "track", "input") for row in rows)
    _at_most(place, others, MAX_EQUIPMENT, "lever positions, areas and repeaters")
    _at_most(place, len({row.name for row in rows if row.kind == "input"}), MAX_EQUIPMENT, "inputs")
    _at_most(place, len(equations), MAX_EQUATIONS, "equations")
    _at_most(place, sum(len(each.text) for each in equations), MAX_EQUATION_LETTERS, "characters of equations")
    words = 0
    for row in rows:
        words += sum(len(_WORD.findall(cell.text)) for cell in row.cells.values())
        if words > MAX_WORDS:
            raise InputError(row.place, f"by here the cells hold more than the limit of {MAX_WORDS:,} names. {_SPLIT}")


def check_station(place: Place, station: Station) -> None:
    _at_most(place, len(station.tracks), MAX_EQUIPMENT, "track circuits")
    _at_most(place, len(station.inputs), MAX_EQUIPMENT, "inputs")
    _at_most(place, len(station.signals), MAX_EQUIPMENT, "signals")
    meetings = sum(comb(len(each), 2) for each in (*station.routes_on.values(), *station.routes_over.values()))
    _at_most(place, meetings, MAX_MEETINGS, "meetings of two routes at a track or points")
    if comb(len(station.routes), 2) > MAX_CONFLICTS:
        _at_most(place, sum(map(len, station.conflicts.values())) // 2, MAX_CONFLICTS, "pairs of conflicting routes")


def _at_most(place: Place, count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(place, f"has {count:,} {what}, which is past the limit of {most:,}. {_SPLIT}")
