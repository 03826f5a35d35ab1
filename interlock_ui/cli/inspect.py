"""`interlock inspect`."""

from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.check import exit_by
from interlock_ui.cli.options import CycleMs, Jobs, Json, JUnit, StationOrLine, print_json


def inspect(
    station: StationOrLine,
    arch: Annotated[
        str | None, typer.Option(metavar="A", help="The architecture that runs the checks: 2oo3, or a line's own.")
    ] = None,
    check: Annotated[list[str] | None, typer.Option(metavar="CODE", help="Only these checks, as B4 or B4-1.")] = None,
    subject: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only the sheets of this equipment, or a pattern (1R*).")
    ] = None,
    since: Annotated[
        str | None, typer.Option(metavar="OLD", help="Only the checks that the change from this version touches.")
    ] = None,
    approved: Annotated[
        str | None,
        typer.Option(metavar="STATION", help="Write the checks from this version, and run them on the other."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE|DIR", help="The sheets as an .html file, or a folder for all three forms."),
    ] = None,
    junit: JUnit = None,
    export: Annotated[Path | None, typer.Option(metavar="DIR", help="Write each check there as a scenario.")] = None,
    cycle_ms: CycleMs = 100,
    jobs: Jobs = None,
    json: Json = False,
) -> None:
    """Write the commissioning checks of a station or a line, and run them. A failed one gives exit status 1."""
    from interlock_ui.report.files import check_folder, check_writable, write_scenarios, write_set
    from interlock_ui.report.inspection.files import FILES, junit_xml, sheets_html
    from interlock_ui.report.inspection.terminal import print_inspection
    from interlock_ui.report.progress import progress_bar
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.inspection.run import inspect_versions
    from scenarios.inspection.versions import load_versions

    files = {junit: junit_xml} if junit else {}
    if out:
        is_page = out.suffix.lower() in (".html", ".htm")
        files |= {out: sheets_html} if is_page else {out / name: content for name, content in FILES.items()}
    versions = load_versions(station, arch, cycle_ms, since, approved)
    for path in files:
        check_writable(path, versions.files)
    if export:
        check_folder(export)
    with progress_bar() as progress:
        result = inspect_versions(versions, check or (), subject or (), jobs, progress)
    print_findings(new_console(stderr=True), result.version.findings)
    write_set({path: content(result) for path, content in files.items()})
    if export:
        write_scenarios(export, ((f"{each.check} {each.subject}", each.scenario()) for each in result.checks))
    if json:
        print_json(result.to_json())
    else:
        print_inspection(new_console(), result, [*files, *filter(None, [export])])
    if not result.passed:
        raise typer.Exit(1)
    exit_by(result.version.findings)
