"""Whether a station is still the one that a campaign ran.

The checksum of its logic cannot say, because that also changes when interlock's own equations do.
"""

from dataclasses import replace
from pathlib import Path

from interlock.changes import data_checksum
from interlock.logic.program import Program
from interlock.station.model import Station
from scenarios.campaign.plan import Plan, layout_checksum
from scenarios.files.bundled import bundled, portable_name


def station_file(plan: Plan) -> Path:
    """A bundled one is found wherever interlock is installed."""
    path = Path(plan.station_path)
    return bundled("station").get(portable_name(path), path)


def is_same_station(plan: Plan, program: Program) -> bool:
    station = program.station
    if layout_checksum(station) != plan.layout_checksum:
        return False
    if program.checksum.hex() == plan.station_checksum:
        return True
    if plan.data_checksum:
        return data_checksum(station) == plan.data_checksum
    # The first release kept no checksum of the data. A bundled station is ours, and nobody else changes it.
    is_bundled = station_file(plan) in set(bundled("station").values()) & station.table_files
    return is_bundled or first_release_checksum(station, plan.cycle_ms) == plan.station_checksum


def first_release_checksum(station: Station, cycle_ms: int) -> str:
    """Its equations differ from today's only in that no track held a train that had vanished."""
    earlier = replace(station)
    vars(earlier)["neighbours"] = replace(station.neighbours, held=frozenset())
    return Program(earlier, cycle_ms).checksum.hex()
