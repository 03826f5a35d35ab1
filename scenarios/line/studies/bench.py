"""A line on the test bench: what inspection and proof do to it, and how they write that down as a scenario."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256

from channels.vital.architecture import ALIASES
from interlock.line.model import Line, Section
from interlock.logic.program import Program
from interlock.version import __version__
from scenarios.files.bundled import portable_name
from scenarios.files.moves import Move
from scenarios.files.scenario import Scenario
from scenarios.files.writer import scalar, scenario_text, seconds
from scenarios.line.scenario import LineScenario


def line_checksum(standing: LineScenario) -> str:
    """Of the logic of every station and block unit."""
    stations = (each.program.checksum for each in standing.stations.values())
    units = (block.data for each in standing.units.values() for block in each.logic.blocks)
    return sha256(b"\n".join([*stations, *units])).hexdigest()


def distinct_stations(standing: LineScenario) -> Iterator[tuple[Scenario, list[str]]]:
    """Each with the names of all that are alike in file, equations and architecture. It stands alone, and may send."""
    alike: dict[object, list[str]] = {}
    for name, each in standing.stations.items():
        alike.setdefault((each.station_path, each.program.checksum, each.architecture.name), []).append(name)
    for names in alike.values():
        own = standing.stations[names[0]]
        station = own.program.station
        sending = replace(station, ends={name: replace(end, first=True) for name, end in station.ends.items()})
        yield replace(own, program=Program(sending, own.cycle_ms), on_line=False), names


def around(standing: LineScenario, section: Section) -> LineScenario:
    """Only a section's two stations and what lies between them, so that a long line costs no more than a short one."""
    line, names = standing.line, list(section.stations.values())
    sections = {name: each for name, each in line.sections.items() if each.stations == section.stations}
    cut: Line = replace(line, stops={name: line.stops[name] for name in names}, sections=sections)
    units = {name: each for name, each in standing.units.items() if each.unit.section in sections}
    return replace(standing, line=cut, stations={name: standing.stations[name] for name in names}, units=units)


def on_line(words: str, **keys: object) -> Move:
    """A step by its keys. One that ends in `_`, or has one for a hyphen, is so only to suit Python."""
    written = (f"{key.rstrip('_').replace('_', '-')}: {scalar(value)}" for key, value in keys.items())
    return Move(words, ", ".join(written))


def is_overridden(standing: LineScenario) -> bool:
    """Whether a station stands with another architecture than the line gives it."""
    given = {name: ALIASES.get(key := stop.architecture.lower(), key) for name, stop in standing.line.stops.items()}
    return any(given[name] not in ("", each.architecture.name) for name, each in standing.stations.items())


def scenario_on_line(standing: LineScenario, comments: Iterable[str], duration_ms: int, steps: Iterable[str]) -> str:
    """The text of a scenario that works a standing line from a warm start."""
    # A scenario's architecture is only for the stations to which the line gives none.
    first = min(standing.line.stops.values(), key=lambda stop: bool(stop.architecture))
    usual, notes = standing.stations[first.name].architecture.name, [*comments]
    if is_overridden(standing):
        notes.append(f"Run it with --arch {usual}, since the line gives a station another architecture.")
    keys: dict[str, object] = {"line": portable_name(standing.line.path), "architecture": usual}
    keys |= {"duration": seconds(duration_ms), "cycle_ms": standing.cycle_ms}
    return scenario_text([*notes, f"interlock {__version__}"], keys, steps)
