"""`interlock table` and `interlock equations`."""

import sys
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated

import typer

from interlock.errors import InputError, quoted, unknown
from interlock.line.names import qualified, split
from interlock_ui.cli.check import exit_by
from interlock_ui.cli.options import Json, StationOrLine, print_json

At = Annotated[str | None, typer.Option("--at", metavar="PLACE", help="On a line, the station that is meant.")]


def table(
    station: StationOrLine,
    at: At = None,
    derive: Annotated[bool, typer.Option("--derive", help="Trace the table from the layout alone.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a CSV or TSV file for a spreadsheet.")] = None,
    json: Json = False,
) -> None:
    """Print a station's interlocking table as CSV. Findings go to standard error, and an error gives exit status 1."""
    from interlock.summary import summarise, table_csv, table_rows
    from interlock_ui.report.files import check_writable, write_file
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios import load_station

    station, inputs = _own_file(station, at), {Path(station)}
    if out and out.suffix.lower() in (".xlsx", ".xls", ".ods", ".yaml", ".yml", ".json"):
        raise InputError("--out", f"a table is written as text, not as {out.suffix}. Name a .csv or a .tsv file.")
    loaded = load_station(station, derive=derive)
    print_findings(new_console(stderr=True), loaded.findings)
    if loaded.equations:
        print("warning: a table cannot hold the equations that this station gives by hand.", file=sys.stderr)
    if loaded.crossings:
        print(f"warning: a table cannot hold this station's crossings: {', '.join(loaded.crossings)}.", file=sys.stderr)
    if out:
        check_writable(out, inputs={*loaded.table_files, Path(station), *inputs})
        text = table_csv(loaded, separator="\t" if out.suffix.lower() == ".tsv" else ",", for_spreadsheet=True)
        # With the mark, a spreadsheet knows that it is UTF-8.
        write_file(out, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
    if json:
        print_json(summarise(loaded) | {"rows": table_rows(loaded)})
    elif not out:
        sys.stdout.flush()
        sys.stdout.buffer.write(table_csv(loaded).encode())
    exit_by(loaded.findings)


def equations(
    station: StationOrLine,
    at: Annotated[
        str | None, typer.Option("--at", metavar="PLACE", help="On a line, only this station, section or block unit.")
    ] = None,
    relay: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this relay, owner (1RA) or pattern (*.HR).")
    ] = None,
    json: Json = False,
) -> None:
    """Print the relay equations of a station or a line, as they run: * is and, + is or, and / is not."""
    import interlock
    from interlock.summary import line_equations
    from interlock_ui.report.terminal import new_console, print_findings
    from scenarios.files.bundled import load_line, load_station

    if _is_line(station, at):
        line = load_line(station)
        findings, every = line.findings, line_equations(line)
        if at is not None:
            known = dict.fromkeys([*line.stops, *line.sections, *every])
            if at not in known:
                raise InputError("--at", unknown("station, section or block unit", at, known))
            every = {place: its for place, its in every.items() if at in (place, split(place)[0])}
    else:
        loaded = load_station(station)
        findings, every = loaded.findings, {"": interlock.equations(loaded)}
    shown = _chosen(every, relay) if relay else every
    print_findings(new_console(stderr=True), findings)
    if json:
        print_json({"equations": shown[""]} if "" in shown else {"places": shown})
    else:
        for place, its in shown.items():
            print(*[f"# {place}"] * bool(place), *its.values(), sep="\n")
    exit_by(findings)


def _chosen(every: Mapping[str, Mapping[str, str]], patterns: Sequence[str]) -> dict[str, dict[str, str]]:
    """On a line, a relay answers to its plain name and to the line's."""

    def fits(place: str, relay: str, wanted: str) -> bool:
        at = split(place)[0]
        plain = relay.removeprefix(qualified(at, "")) if at != place else relay
        names = (relay, plain, qualified(at, plain)) if place else (relay,)
        return any(f"{name}.".startswith(f"{wanted}.") or fnmatchcase(name, wanted) for name in names)

    relays = [(place, relay) for place, its in every.items() for relay in its]
    for wanted in (each for each in patterns if not any(fits(*it, each) for it in relays)):
        raise InputError("--relay", unknown("relay with an equation", wanted, {relay for _, relay in relays}))
    chosen: dict[str, dict[str, str]] = {}
    for place, relay in (each for each in relays if any(fits(*each, wanted) for wanted in patterns)):
        chosen.setdefault(place, {})[relay] = every[place][relay]
    return chosen


def _is_line(name: str, at: str | None) -> bool:
    from scenarios.files.bundled import names_line

    if not (is_line := names_line(name)) and at is not None:
        raise InputError("--at", f"picks a place on a line, and {quoted(name)} is not a line. Leave it out.")
    return is_line


def _own_file(name: str, at: str | None) -> str:
    from scenarios.files.bundled import load_line

    if not _is_line(name, at):
        return name
    stops = load_line(name).stops
    if at is None:
        raise InputError(name, f"is a line, and each station has its own table. Pick one, as --at {next(iter(stops))}.")
    if at not in stops:
        raise InputError("--at", unknown("station", at, stops))
    return str(stops[at].path)
