"""`interlock check`."""

import typer

from interlock_ui.cli.options import Json, StationName, print_json


def check(station: StationName, json: Json = False) -> None:
    """Read a station or a table, and report what is wrong with it. Errors give exit status 1."""
    from interlock import summarise
    from interlock_ui.report.terminal import counted, new_console, print_findings
    from scenarios import load_station

    loaded = load_station(station)
    summary = summarise(loaded)
    errors = sum(finding.level == "error" for finding in loaded.findings)
    if json:
        print_json(summary)
    else:
        console = new_console()
        sizes = [
            counted(len(loaded.routes), "route"),
            counted(len(loaded.points), "set") + " of points",
            counted(len(loaded.tracks), "track circuit"),
            counted(len(summary["conflicts"]), "pair") + " of conflicting routes",
        ]
        console.print(f"{loaded.name} ({'with a layout' if loaded.layout else 'a table alone'}): {', '.join(sizes)}.")
        print_findings(console, loaded.findings)
        tally = f"{counted(errors, 'error')}, {counted(len(loaded.findings) - errors, 'warning')}."
        console.print(tally, style="bold red" if errors else "bold green")
    raise typer.Exit(1 if errors else 0)
