"""One version of a station or a line, as the places at which checks are made."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from interlock.errors import InputError
from interlock.line.model import Line
from interlock.station.model import Station
from interlock.station.table import Finding
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import standing_station_or_line
from scenarios.line.scenario import LineScenario
from scenarios.line.studies.bench import around, distinct_stations, line_checksum

Name = str | os.PathLike[str]
Standing = Scenario | LineScenario


@dataclass(frozen=True)
class Version:
    given: str  # the path or the bundled name
    whole: Standing
    places: Mapping[str, Standing]
    """Each station alone, and each section with its two stations. Stations that are alike share theirs. A station
    that is on no line has no name here."""

    @property
    def name(self) -> str:
        return self.whole.name

    @property
    def cycle_ms(self) -> int:
        return self.whole.cycle_ms

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.whole.findings

    @property
    def kind(self) -> str:
        return "station" if isinstance(self.whole, Scenario) else "line"

    @property
    def data(self) -> Station | Line:
        return self.whole.program.station if isinstance(self.whole, Scenario) else self.whole.line

    @property
    def architecture(self) -> str:
        return self.whole.architecture.name if isinstance(self.whole, Scenario) else self.whole.architecture

    @property
    def logic_checksum(self) -> str:
        return self.whole.program.checksum.hex() if isinstance(self.whole, Scenario) else line_checksum(self.whole)


class Versions(NamedTuple):
    """All that an inspection reads."""

    inspected: Version
    since: Version | None
    approved: Version | None

    @property
    def files(self) -> set[Path]:
        return {path for each in self if each for path in each.whole.files}


def load_version(name: Name, architecture: str | None, cycle_ms: int, like: Version | None = None) -> Version:
    """With no `architecture`, each station has its own, or the usual one. It must be of the same kind as `like`."""
    whole = standing_station_or_line(name, architecture, cycle_ms=cycle_ms)
    version = Version(os.fspath(name), whole, {"": whole} if isinstance(whole, Scenario) else _places(whole))
    if like and like.kind != version.kind:
        fix = "Give two lines, or the station's own file in place of the line."
        raise InputError(version.given, f"is a {version.kind}, and {like.given} is a {like.kind}. {fix}")
    return version


def load_versions(
    name: Name, architecture: str | None, cycle_ms: int, since: Name | None, approved: Name | None
) -> Versions:
    inspected = load_version(name, architecture, cycle_ms)
    earlier, table = (
        None if each is None else load_version(each, architecture, cycle_ms, like=inspected)
        for each in (since, approved)
    )
    if table and list(table.places) != list(inspected.places):
        cause = f"has other stations or sections than {inspected.given}. Inspect each station's file against its own."
        raise InputError(table.given, cause)
    return Versions(inspected, earlier, table)


def _places(standing: LineScenario) -> dict[str, Standing]:
    alone = {name: own for own, names in distinct_stations(standing) for name in names}
    places: dict[str, Standing] = {name: alone[name] for name in standing.stations}
    return places | {name: around(standing, section) for name, section in standing.line.sections.items()}
