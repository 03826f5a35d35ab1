"""A journal's first line, from the scenario that runs."""

from dataclasses import replace

from interlock.version import __version__
from scenarios.files.bundled import portable_name
from scenarios.files.scenario import Scenario
from scenarios.journal.lines import Head
from scenarios.line.scenario import LineScenario


def head_of(scenario: Scenario, driver: str) -> Head:
    architecture, program = scenario.architecture, scenario.program
    return Head(
        version=__version__,
        scenario=scenario.name,
        station=program.station.name,
        station_file=portable_name(scenario.station_path),
        checksum=program.checksum.hex(),
        architecture=architecture.name,
        compare=architecture.compare,
        channels=list(architecture.channels),
        networks=scenario.networks,
        cycle_ms=scenario.cycle_ms,
        seed=scenario.seed,
        start="warm" if scenario.warm else "cold",
        driver=driver,
        duration=_duration(scenario),
    )


def line_head_of(scenario: LineScenario, driver: str) -> Head:
    """The line stands in the place of the station. The channels are in each station's own head."""
    return replace(
        head_of(next(iter(scenario.stations.values())), driver),
        scenario=scenario.name,
        station=scenario.line.name,
        station_file=portable_name(scenario.line.path),
        checksum=scenario.checksum,
        architecture=scenario.architecture,
        channels=[],
        duration=_duration(scenario),
    )


def _duration(scenario: Scenario | LineScenario) -> float | None:
    return scenario.last_cycle * scenario.cycle_ms / 1000 if scenario.path else None
