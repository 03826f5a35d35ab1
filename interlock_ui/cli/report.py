"""`interlock report`."""

from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.options import Json, print_json


def report(
    journal: Annotated[Path, typer.Argument(metavar="JOURNAL", help="A file that --journal wrote.", readable=False)],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The HTML page. If no file is named, it goes beside the journal."),
    ] = None,
    vcd: Annotated[Path | None, typer.Option(metavar="FILE", help="Write states and relays as a waveform.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the history for a spreadsheet.")] = None,
    from_s: Annotated[float | None, typer.Option("--from", metavar="SECONDS", help="Begin at this time.")] = None,
    to_s: Annotated[float | None, typer.Option("--to", metavar="SECONDS", help="End at this time.")] = None,
    json: Json = False,
) -> None:
    """Turn a journal into one HTML page with the verdict, a timing chart and each fault, or into VCD or CSV."""
    from interlock_ui.report.run import write_report
    from interlock_ui.report.terminal import new_console
    from scenarios import open_journal

    opened = open_journal(journal)
    if not (out or vcd or csv):
        out = journal.with_suffix(".html")
    summary = write_report(opened, out=out, vcd=vcd, csv=csv, from_s=from_s, to_s=to_s)
    files = {kind: str(path) for kind, path in (("html", out), ("vcd", vcd), ("csv", csv)) if path}
    if json:
        print_json(summary.to_json() | {"files": files})
        return
    console = new_console()
    colour = {"passed": "green", "failed": "red", "incomplete": "yellow"}[summary.verdict]
    console.print(f"{summary.verdict.upper()}: {summary.grounds}", style=f"bold {colour}")
    for sentence in (*summary.missing, f"Wrote {', '.join(files.values())}."):
        console.print(sentence)
