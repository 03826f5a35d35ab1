"""`interlock delays`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.options import Jobs, Json, ScenarioName, Seed, print_json


def delays(
    scenario: ScenarioName = "line-failure",
    arch: Annotated[list[str] | None, typer.Option(metavar="A", help="An architecture. Repeat it to compare.")] = None,
    seed: Seed = None,
    jobs: Jobs = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML page, with charts.")] = None,
    json: Json = False,
) -> None:
    """Run a line's scenario with its faults and without, and show what they cost each train in delay."""
    from interlock_ui.report.files import check_writable, write_file
    from interlock_ui.report.line.delays import delays_page, print_delays
    from interlock_ui.report.progress import progress_bar
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.line.studies.delays import compare_delays, load_for_delays

    if out:
        check_writable(out, inputs=load_for_delays(scenario, next(iter(arch or ()), None), seed, faults=False).files)
    with progress_bar() as progress:
        study = compare_delays(
            scenario, architectures=arch or (), seed=seed, jobs=jobs, progress=partial(progress, "Runs")
        )
    print_findings(new_console(stderr=True), study.findings, running=True)
    if out:
        write_file(out, delays_page(study))
    if json:
        print_json(study.to_json())
    else:
        console = new_console()
        print_delays(console, study)
        console.print(f"Wrote {out}." if out else "Add --out FILE for a page with time-distance charts.")
    raise typer.Exit(1 if study.hazards else 0)
