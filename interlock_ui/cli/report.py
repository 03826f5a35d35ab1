"""`interlock report`."""

from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.options import Json, print_json

JournalName = Annotated[Path, typer.Argument(metavar="JOURNAL", help="A file that --journal wrote.", readable=False)]
From = Annotated[
    str | None, typer.Option("--from", metavar="TIME", help="Begin at these seconds, or on a line a time of day.")
]
To = Annotated[str | None, typer.Option("--to", metavar="TIME", help="End at this time.")]


def report(
    journal: JournalName,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The HTML page. If no file is named, it goes beside the journal."),
    ] = None,
    vcd: Annotated[Path | None, typer.Option(metavar="FILE", help="Write states and relays as a waveform.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the history for a spreadsheet.")] = None,
    from_s: From = None,
    to_s: To = None,
    station: Annotated[
        str | None, typer.Option(metavar="NAME", help="On a line: the timing chart, VCD and CSV of this station alone.")
    ] = None,
    json: Json = False,
) -> None:
    """Turn a journal into one HTML page with the verdict, delays, charts and each fault, or into VCD or CSV."""
    from interlock_ui.report.run import write_report
    from interlock_ui.report.terminal import new_console
    from scenarios import open_journal

    opened = open_journal(journal)
    if not (out or vcd or csv):
        out = journal.with_suffix(".html")
    opened = opened if station is None else opened.station(station)
    summary = write_report(opened, out=out, vcd=vcd, csv=csv, from_s=from_s, to_s=to_s)
    files = {kind: str(path) for kind, path in (("html", out), ("vcd", vcd), ("csv", csv)) if path}
    if json:
        print_json(summary.to_json() | {"files": files})
        return
    console = new_console()
    colour = {"passed": "green", "failed": "red", "incomplete": "yellow"}[summary.verdict]
    console.print(f"{summary.verdict.upper()}: {summary.grounds}", style=f"bold {colour}")
    for sentence in (*filter(None, [summary.delay_words]), *summary.missing, f"Wrote {', '.join(files.values())}."):
        console.print(sentence)
