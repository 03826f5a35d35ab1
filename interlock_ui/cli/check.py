"""`interlock check`."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from interlock.errors import InputError, Place
from interlock_ui.cli.options import Json, print_json

if TYPE_CHECKING:
    from rich.console import Console

    from interlock.station.table import Finding


def check(
    file: Annotated[
        str,
        typer.Argument(metavar="STATION", help="A station, a table, a line or a timetable: a file or a bundled name."),
    ],
    line: Annotated[
        str | None, typer.Option("--line", metavar="LINE", help="The line that a timetable is for.")
    ] = None,
    day: Annotated[str, typer.Option("--day", metavar="DAY", help="Check a timetable for this day, not for all.")] = "",
    changes: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Today's changes to the timetable. Repeatable.")
    ] = None,
    json: Json = False,
) -> None:
    """Read a station, a table, a line or a timetable, and report what is wrong with it. Errors give exit status 1."""
    from scenarios.files.bundled import names_line

    if line is not None:
        _check_timetable(file, line, day, changes or (), json=json)
    if day or changes:
        raise InputError("--day" if day else "--changes", "is for a timetable. Name its line with --line.")
    if names_line(file):
        _check_line(file, json=json)
    _check_station(file, json=json)


def _check_station(station: str, *, json: bool) -> NoReturn:
    from interlock import summarise
    from interlock.readers.lines.timetable_file import is_timetable
    from interlock_ui.report.terminal import counted
    from scenarios import load_station
    from scenarios.files.bundled import bundled

    try:
        loaded = load_station(station)
    except InputError:
        if station in bundled("timetable") or is_timetable(Path(station)):
            raise InputError(station, "is a timetable. Name its line with --line.") from None
        raise
    summary = summarise(loaded)
    sizes = [
        counted(len(loaded.routes), "route"),
        counted(len(loaded.points), "set") + " of points",
        counted(len(loaded.tracks), "track circuit"),
        counted(len(summary["conflicts"]), "pair") + " of conflicting routes",
    ]
    heading = f"{loaded.name} ({'with a layout' if loaded.layout else 'a table alone'}): {', '.join(sizes)}."
    _report(summary, lambda console: console.print(heading), json=json)


def _check_line(line: str, *, json: bool) -> NoReturn:
    from interlock_ui.report.line.check import print_line
    from scenarios import check_line

    summary = check_line(line)
    _report(summary, lambda console: print_line(console, summary), json=json)


def _check_timetable(timetable: str, line: str, day: str, changes: Sequence[Path], *, json: bool) -> NoReturn:
    from interlock_ui.report.line.check import print_timetables
    from scenarios import check_timetable

    summary = check_timetable(timetable, line, day=day, changes=changes)
    _report(summary, lambda console: print_timetables(console, summary["name"], summary["line"], summary), json=json)


def _report(summary: dict[str, Any], describe: Callable[["Console"], None], *, json: bool) -> NoReturn:
    from interlock.station.table import Finding
    from interlock_ui.report.terminal import counted, new_console, print_findings

    findings = [Finding(each["level"], Place(each["where"]), each["message"]) for each in summary["findings"]]
    errors = sum(finding.level == "error" for finding in findings)
    if json:
        print_json(summary)
    else:
        console = new_console()
        describe(console)
        print_findings(console, findings)
        tally = f"{counted(errors, 'error')}, {counted(len(findings) - errors, 'warning')}."
        console.print(tally, style="bold red" if errors else "bold green")
    exit_by(findings)


def exit_by(findings: Iterable["Finding"]) -> NoReturn:
    """What is made from a table with an error may lack a row or a lock, so a script must not take it for whole."""
    raise typer.Exit(1 if any(each.level == "error" for each in findings) else 0)
