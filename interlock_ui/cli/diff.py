"""`interlock diff`."""

from typing import Annotated

import typer

from interlock_ui.cli.options import CycleMs, Json, print_json


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A station file, a table, a line file or a bundled name.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Its later version.")],
    equations: Annotated[bool, typer.Option("--equations", help="Print each altered equation in full.")] = False,
    cycle_ms: CycleMs = 100,
    json: Json = False,
) -> None:
    """Compare two versions of a station or a line: its data, its equations, and the checks to make again."""
    from interlock_ui.report.comparison import print_comparison
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.inspection import compare

    result = compare(old, new, cycle_ms=cycle_ms)
    # A row that the old version lost to an error would look like one that was added.
    findings = dict.fromkeys([*(each for each in result.old.findings if each.level == "error"), *result.new.findings])
    print_findings(new_console(stderr=True), findings)
    if json:
        print_json(result.to_json())
    else:
        print_comparison(new_console(), result, old, new, in_full=equations)
