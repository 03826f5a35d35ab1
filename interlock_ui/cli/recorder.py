"""`interlock recorder`."""

from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.options import Json, print_json
from interlock_ui.cli.report import From, JournalName, To


def recorder(
    journal: JournalName,
    from_s: From = None,
    to_s: To = None,
    station: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this station or section. Can be repeated.")
    ] = None,
    kind: Annotated[
        list[str] | None,
        typer.Option(metavar="K", help="Only indication, local, manual, automatic, train or remark. Can be repeated."),
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write it for a spreadsheet instead.")] = None,
    json: Json = False,
) -> None:
    """List a journal as a CTC recorder does: one line for each command, and each indication that changes."""
    from interlock_ui.report.run.outputs import write_files
    from interlock_ui.report.run.period import period_of
    from interlock_ui.report.run.recorder import listing_of, listing_text, write_listing_csv
    from interlock_ui.report.run.summary import summarise_run
    from scenarios import open_journal

    opened = open_journal(journal)
    period = period_of(opened, from_s, to_s)
    listing, missing = listing_of(period, station or (), kind or ()), summarise_run(opened).missing
    if csv:
        write_files(opened, {"--csv": (csv, lambda file: write_listing_csv(file, period, listing, missing))})
    if json:
        changes = [each._asdict() for each in listing]
        about = {"format": 1, "clock_s": period.clock_s, "missing": missing}
        print_json(about | {"standing": listing.standing(), "changes": changes})
        return
    for lines in ([f"Wrote {csv}."] if csv else listing_text(period, listing), missing):
        for line in lines:
            print(line)
