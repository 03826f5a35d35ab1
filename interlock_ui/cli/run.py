"""`interlock run`."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlock.errors import InputError
from interlock_ui.cli.options import (
    Arch,
    Brokers,
    Compare,
    Force,
    JournalFile,
    JournalSize,
    Json,
    JUnit,
    ScenarioName,
    Seed,
    Speed,
    parse_speed,
    print_json,
)

if TYPE_CHECKING:
    from interlock_ui.report.terminal import RunPrinter
    from scenarios.files.scenario import Scenario
    from scenarios.result import Result


def run(
    scenario: ScenarioName = "failover",
    virtual: Annotated[bool, typer.Option("--virtual", help="Run in one process, in simulated time.")] = False,
    arch: Arch = None,
    compare: Compare = None,
    seed: Seed = None,
    speed: Speed = "max",
    broker: Brokers = None,
    json: Json = False,
    junit: JUnit = None,
    journal: JournalFile = None,
    journal_size: JournalSize = 64,
    force: Force = False,
) -> None:
    """Run a scenario on real processes over MQTT, and print its timeline and verdict."""
    from scenarios import load_scenario, run_live, run_virtual
    from scenarios.journal.recording import Recording

    pace = parse_speed(speed)
    if virtual and (broker or pace is not None):
        raise InputError("--virtual", "has no broker and no wall clock. Leave out --broker and --speed, or --virtual.")
    loaded = load_scenario(scenario, architecture=arch, seed=seed, compare=compare)

    def drive(printer: "RunPrinter") -> "Result":
        driver = "virtual" if virtual else "live"
        wanted = journal and Recording(loaded, driver, journal, overwrite=force, part_mb=journal_size)
        with wanted or nullcontext() as recording:
            if virtual:
                printer.started("Virtual: the channels and the field share one process, in simulated time.")
                return run_virtual(loaded, listener=printer.entry, journal=recording)
            return run_live(
                loaded,
                speed=pace,
                broker=broker,
                listener=printer.entry,
                on_start=printer.started_live,
                journal=recording,
            )

    report(loaded, drive, json=json, junit=junit)


def report(scenario: "Scenario", drive: Callable[["RunPrinter"], "Result"], *, json: bool, junit: Path | None) -> None:
    """Runs with a timeline, gives the verdict in each form that was asked for, and exits with its status."""
    from interlock_ui.report.files import check_writable, write_file
    from interlock_ui.report.junit import junit_xml
    from interlock_ui.report.terminal import RunPrinter

    if junit:
        check_writable(junit, inputs=filter(None, (scenario.path, scenario.station_path)))
    printer = RunPrinter(scenario, quiet=json)
    result = drive(printer)
    printer.verdict(result)
    if junit:
        write_file(junit, junit_xml(result))
    if json:
        print_json(result.to_json())
    raise typer.Exit(0 if result.passed else 1)
