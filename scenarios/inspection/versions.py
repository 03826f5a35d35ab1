"""One version of a station or a line, as the places at which checks are made."""

import os
from collections.abc import Mapping
from dataclasses import dataclass

from interlock.errors import InputError
from interlock.line.model import Line
from interlock.station.table import Finding
from scenarios.files.bundled import names_line
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_scenario
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.bench import around, distinct_stations, line_checksum, standing_line

Name = str | os.PathLike[str]
Standing = Scenario | LineScenario


@dataclass(frozen=True)
class Version:
    name: str
    logic_checksum: str
    architecture: str
    cycle_ms: int
    findings: tuple[Finding, ...]
    line: Line | None
    places: Mapping[str, Standing]
    """Each station alone, and each section with its two stations. Stations that are alike share theirs. A station
    that is on no line has no name here."""


def load_version(name: Name, architecture: str | None, cycle_ms: int, like: Version | None = None) -> Version:
    """With no `architecture`, each station has its own, or `2oo3`. It must be of the same kind as `like`."""
    if like and names_line(name) != bool(like.line):
        kinds = ("station", "line") if like.line else ("line", "station")
        fix = "Give two lines, or the station's own file in place of the line."
        raise InputError(os.fspath(name), f"is a {kinds[0]}, and {like.name} is a {kinds[1]}. {fix}")
    if not names_line(name):
        own = standing_scenario(name, architecture or "2oo3", cycle_ms=cycle_ms)
        return Version(
            own.name, own.program.checksum.hex(), own.architecture.name, cycle_ms, own.findings, None, {"": own}
        )
    standing = standing_line(name, architecture, cycle_ms)
    alone = {name: own for own, names in distinct_stations(standing) for name in names}
    places: dict[str, Standing] = {name: alone[name] for name in standing.stations}
    places |= {name: around(standing, section) for name, section in standing.line.sections.items()}
    checksum = line_checksum(standing)
    return Version(standing.name, checksum, standing.architecture, cycle_ms, standing.findings, standing.line, places)
