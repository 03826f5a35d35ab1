"""`interlock sweep`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlock.errors import InputError
from interlock_ui.cli.options import Json, ScenarioName, print_json

if TYPE_CHECKING:
    from scenarios.files.scenario import Scenario


def sweep(
    scenario: ScenarioName = "failover",
    relay: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Flip only this relay, owner (1RA) or pattern (*.ASR).")
    ] = None,
    from_s: Annotated[float | None, typer.Option("--from", metavar="SECONDS", help="Make no flip before this.")] = None,
    to_s: Annotated[float | None, typer.Option("--to", metavar="SECONDS", help="Make no flip after this.")] = None,
    top: Annotated[int, typer.Option(min=0, metavar="N", help="How many relays of the ranking to print.")] = 10,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write sweep.json and sweep.csv there.")] = None,
    json: Json = False,
) -> None:
    """Flip every relay at every cycle in one unprotected channel, and rank the relays by danger."""
    from interlock_ui.report.files import check_writable, write_file
    from interlock_ui.report.sweep import print_sweep, progress_bar
    from interlock_ui.report.sweep_files import FILES
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.sweep import run_sweep

    loaded = _load(scenario)
    print_findings(new_console(stderr=True), loaded.findings, running=True)
    files = {out / name: content for name, content in FILES.items()} if out else {}
    tables = {Path(row.place.source) for row in loaded.program.station.rows}
    for path in files:
        check_writable(path, inputs=filter(None, (loaded.path, loaded.station_path, *tables)))
    with progress_bar() as progress:
        result = run_sweep(loaded, relays=relay or (), from_s=from_s, to_s=to_s, progress=progress)
    for path, content in files.items():
        write_file(path, content(result))
    if json:
        print_json(result.to_json())
    else:
        print_sweep(new_console(), result, top)


def _load(scenario: str) -> "Scenario":
    """The sweep ignores the file's architecture, so it may be missing, or too small for the file's faults."""
    from scenarios import load_scenario

    try:
        return load_scenario(scenario)
    except InputError:
        with suppress(InputError):
            return load_scenario(scenario, architecture="2x2oo2")
        raise
