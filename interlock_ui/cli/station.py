"""`interlock table` and `interlock equations`."""

import sys
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated

import typer

from interlock.errors import InputError, unknown
from interlock_ui.cli.options import Json, StationName, print_json


def table(
    station: StationName,
    derive: Annotated[bool, typer.Option("--derive", help="Trace the table from the layout alone.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a CSV or TSV file for a spreadsheet.")] = None,
    json: Json = False,
) -> None:
    """Print a station's interlocking table as CSV. Its findings go to standard error."""
    from interlock.summary import summarise, table_csv, table_rows
    from interlock_ui.report.files import check_writable, write_file
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios import load_station

    if out and out.suffix.lower() in (".xlsx", ".xls", ".ods", ".yaml", ".yml", ".json"):
        raise InputError("--out", f"a table is written as text, not as {out.suffix}. Name a .csv or a .tsv file.")
    loaded = load_station(station, derive=derive)
    print_findings(new_console(stderr=True), loaded.findings)
    if loaded.equations:
        print("warning: a table cannot hold the equations that this station gives by hand.", file=sys.stderr)
    if out:
        check_writable(out, inputs=loaded.table_files | {Path(station)})
        text = table_csv(loaded, separator="\t" if out.suffix.lower() == ".tsv" else ",", for_spreadsheet=True)
        # With the mark, a spreadsheet knows that it is UTF-8.
        write_file(out, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
    if json:
        print_json(summarise(loaded) | {"rows": table_rows(loaded)})
    elif not out:
        sys.stdout.flush()
        sys.stdout.buffer.write(table_csv(loaded).encode())


def equations(
    station: StationName,
    relay: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this relay, owner (1RA) or pattern (*.HR).")
    ] = None,
    json: Json = False,
) -> None:
    """Print a station's relay equations in the order in which they run: * is and, + is or, and / is not."""
    import interlock
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios import load_station

    loaded = load_station(station)
    every = interlock.equations(loaded)
    chosen = set() if relay else set(every)
    for wanted in relay or ():
        found = {name for name in every if f"{name}.".startswith(f"{wanted}.") or fnmatchcase(name, wanted)}
        if not found:
            raise InputError("--relay", unknown("relay with an equation", wanted, every))
        chosen |= found
    print_findings(new_console(stderr=True), loaded.findings)
    shown = {name: text for name, text in every.items() if name in chosen}
    if json:
        print_json({"equations": shown})
    else:
        print(*shown.values(), sep="\n")
