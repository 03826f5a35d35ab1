"""`interlock sweep`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.options import Json, ScenarioName, print_json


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
    from interlock_ui.report.files import check_writable, write_set
    from interlock_ui.report.progress import progress_bar
    from interlock_ui.report.sweep.files import FILES
    from interlock_ui.report.sweep.terminal import print_sweep
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.files.left_out import left_out_of_file
    from scenarios.files.scenario_file import load_traffic
    from scenarios.sweep import run_sweep

    loaded = load_traffic(scenario, architecture="1oo1", seed=None)
    print_findings(new_console(stderr=True), loaded.findings, running=True)
    files = {out / name: content for name, content in FILES.items()} if out else {}
    for path in files:
        check_writable(path, inputs=loaded.files)
    with progress_bar() as progress:
        result = run_sweep(loaded, relays=relay or (), from_s=from_s, to_s=to_s, progress=progress)
    result = replace(result, left_out=left_out_of_file(loaded.path))
    write_set({path: content(result) for path, content in files.items()})
    if json:
        print_json(result.to_json())
    else:
        print_sweep(new_console(), result, top)
