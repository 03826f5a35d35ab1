"""A station as plain data and as text. The parsers load late, so that `interlock --help` stays quick."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from interlock.arguments import whole
from interlock.station.model import Route, Station
from interlock.station.needs import all_tracks, plain_tracks
from interlock.station.table import Finding

if TYPE_CHECKING:
    from interlock.line.model import Line


def summarise(station: Station) -> dict[str, Any]:
    """The routes as they were understood, the pairs that conflict, and the findings. It is ready for JSON."""
    row = {name: index for index, name in enumerate(station.routes)}
    return {
        "name": station.name,
        "routes": {name: _route(route) for name, route in station.routes.items()},
        "points": list(station.points),
        "tracks": list(station.tracks),
        "levers": {name: list(lever.sides) for name, lever in station.levers.items()},
        "inputs": list(station.inputs),
        "conflicts": [[one, other] for one in row for other in station.conflicts[one] if row[one] < row[other]],
        "findings": findings_json(station.findings),
    }


def findings_json(findings: Iterable[Finding]) -> list[dict[str, str]]:
    return [{"level": each.level, "where": str(each.place), "message": each.message} for each in findings]


def table_csv(station: Station, *, separator: str = ",", for_spreadsheet: bool = False) -> str:
    """The table as English CSV, which reads back the same. A spreadsheet needs cells such as `(21)` marked as text."""
    from interlock.readers.tables.writer import write_table

    return write_table(station, separator=separator, for_spreadsheet=for_spreadsheet)


def table_rows(station: Station) -> list[dict[str, str]]:
    """The rows of that table, each by column."""
    from interlock.readers.tables.writer import table_records

    return table_records(station)


def equations(station: Station, *, cycle_ms: int = 100) -> dict[str, str]:
    """Each relay's equation, in the order in which they run and in the form that a station file takes."""
    from interlock.logic.equation_text import equation_text
    from interlock.logic.rules.station_circuit import wire_station

    cycle_ms = whole(cycle_ms, "--cycle-ms")
    return {each.relay: equation_text(each, cycle_ms) for each in wire_station(station, cycle_ms).equations}


def line_equations(line: "Line", *, cycle_ms: int = 100) -> dict[str, dict[str, str]]:
    """Those of each station, with its block ends, and then those of each block unit."""
    from interlock.logic.equation_text import equation_text
    from interlock.logic.rules.block_units import wire_unit

    found = {name: equations(stop.station, cycle_ms=cycle_ms) for name, stop in line.stops.items()}
    for unit in (each for section in line.sections.values() for each in section.units):
        found[unit.name] = {each.relay: equation_text(each, cycle_ms) for each in wire_unit(unit, cycle_ms).equations}
    return found


def _route(route: Route) -> dict[str, Any]:
    seconds, rest = divmod(route.release_ms, 1000)
    return {
        "signal": route.signal,
        "kind": route.kind,
        "normal": [name for name, position in route.points.items() if position == "normal"],
        "reverse": [name for name, position in route.points.items() if position == "reverse"],
        "signal_control": list(route.signal_control + plain_tracks(route.optional_overlap)),
        "route_locking": [list(group.tracks) for group in route.groups],
        "approach": list(all_tracks(route.approach)),
        "stick": route.stick,
        "release_s": route.release_ms / 1000 if rest else seconds,
        "usable": route.usable,
    }
