"""`interlock run`."""

import os
import sys
from collections.abc import Callable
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
    Port,
    ScenarioName,
    Seed,
    Until,
    parse_speed,
    print_json,
)

if TYPE_CHECKING:
    from interlock_ui.report.timeline import RunPrinter
    from scenarios.files.scenario import Scenario
    from scenarios.line.scenario import LineScenario
    from scenarios.result import Result


def run(
    scenario: ScenarioName = "failover",
    virtual: Annotated[bool, typer.Option("--virtual", help="Run in one process, in simulated time.")] = False,
    arch: Arch = None,
    compare: Compare = None,
    seed: Seed = None,
    until: Until = None,
    speed: Annotated[
        str | None,
        typer.Option(
            metavar="N|max",
            help="With a number (1 is real time) deadlines are real. The default is max, or 1 with --panel.",
        ),
    ] = None,
    broker: Brokers = None,
    json: Json = False,
    junit: JUnit = None,
    journal: JournalFile = None,
    journal_size: JournalSize = 64,
    force: Force = False,
    panel: Annotated[bool, typer.Option("--panel", help="Show it in the browser panel as it plays.")] = False,
    port: Port = 0,
) -> None:
    """Run a scenario on real processes over MQTT, and print its timeline and verdict."""
    from interlock_ui.panel.opening import opened
    from scenarios import load_scenario, run_live, run_virtual
    from scenarios.journal.recording import Recording

    pace = parse_speed(speed if speed is not None else "1" if panel else "max")
    if port and not panel:
        raise InputError("--port", "is the panel's. Add --panel, or leave it out.")
    if virtual and (broker or (pace is not None and not panel)):
        raise InputError(
            "--virtual",
            "has no broker, and no wall clock without --panel. Leave out --broker and --speed, or --virtual.",
        )
    loaded = load_scenario(scenario, architecture=arch, seed=seed, compare=compare, until=until)

    def drive(printer: "RunPrinter") -> "Result":
        driver = "virtual" if virtual else "live"
        recording = None
        if journal or panel:
            recording = Recording(loaded, driver, journal, overwrite=force, part_mb=journal_size, watched=panel)
        with opened(recording, pace, port) as shown:
            if shown:
                print(f"Panel: {shown.address}", file=sys.stderr if json else sys.stdout, flush=True)
            if virtual:
                printer.started("Virtual: the channels and the field share one process, in simulated time.")
                return run_virtual(loaded, listener=printer.entry, journal=recording, speed=pace)
            return run_live(
                loaded,
                speed=pace,
                broker=broker,
                listener=printer.entry,
                on_start=printer.started_live,
                journal=recording,
            )

    report(loaded, drive, json=json, junit=junit, journal=journal)


def report(
    scenario: "Scenario | LineScenario",
    drive: Callable[["RunPrinter"], "Result"],
    *,
    json: bool,
    junit: Path | None,
    journal: Path | None,
) -> None:
    """Runs with a timeline, gives the verdict in each form that was asked for, and exits with its status."""
    from interlock_ui.report.files import check_writable, write_file
    from interlock_ui.report.junit import junit_xml
    from interlock_ui.report.printers import printer_for

    if junit:
        check_writable(junit, inputs=scenario.files)
        if journal and os.path.realpath(journal) == os.path.realpath(junit):
            raise InputError(str(junit), "is given to both --journal and --junit. Give each a file of its own.")
    printer = printer_for(scenario, quiet=json)
    result = drive(printer)
    printer.verdict(result)
    if junit:
        write_file(junit, junit_xml(result))
    if json:
        print_json(result.to_json())
    raise typer.Exit(0 if result.passed else 1)
