"""`interlock prove`."""

from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.check import exit_by
from interlock_ui.cli.options import CycleMs, Json, JUnit, StationOrLine, print_json


def prove(
    station: StationOrLine,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="What is open by then is unknown.")] = 300,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a scenario for each refuted property.")] = None,
    junit: JUnit = None,
    cycle_ms: CycleMs = 100,
    json: Json = False,
) -> None:
    """Prove the safety properties of a station or a line. One that is refuted or unknown gives exit status 1."""
    from interlock_ui.report.files import check_folder, check_writable, write_file, write_scenarios
    from interlock_ui.report.progress import progress_bar
    from interlock_ui.report.proof import junit_xml, print_proof
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.proof.run import load_for_proof, prove_standing

    standing = load_for_proof(station, cycle_ms)
    if junit:
        check_writable(junit, standing.files)
    if out:
        check_folder(out)
    with progress_bar() as progress:
        result = prove_standing(standing, time_limit, progress)
    print_findings(new_console(stderr=True), result.station.findings)
    if junit:
        write_file(junit, junit_xml(result))
    refuted = [each for each in result.properties if each.scenario]
    paths = write_scenarios(out, ((f"{it.kind} {it.subject}", it.scenario) for it in refuted)) if out else []
    if json:
        print_json(result.to_json())
    else:
        print_proof(new_console(), result, dict(zip((each.name for each in refuted), paths, strict=False)))
    if not result.proved:
        raise typer.Exit(1)
    exit_by(result.station.findings)
