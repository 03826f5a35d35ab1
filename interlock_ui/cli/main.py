"""The `interlock` command."""

import io
import signal
import sys
from typing import Annotated

import typer

from interlock import InputError, __version__
from interlock_ui.cli import (
    campaign,
    check,
    delays,
    diff,
    inspect,
    listing,
    nodes,
    prove,
    recorder,
    reliability,
    replay,
    report,
    run,
    station,
    sweep,
    up,
)
from interlock_ui.cli.options import print_json

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(run.run)
app.command()(up.up)
app.command()(up.send)
app.command()(replay.replay)
app.command()(report.report)
app.command()(recorder.recorder)
app.command()(check.check)
app.command()(station.table)
app.command()(station.equations)
app.command()(inspect.inspect)
app.command()(prove.prove)
app.command()(diff.diff)
app.command()(delays.delays)
app.command()(campaign.campaign)
app.command()(campaign.export)
app.command()(sweep.sweep)
app.command()(reliability.reliability)
app.command("list")(listing.list_all)
app.command()(nodes.channel)
app.command()(nodes.field)
app.command()(nodes.setter)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"interlock {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Simulate a redundant, fail-safe railway interlocking. This is a simulator, not certified equipment.

    Try 'interlock run'. Exit status: 0 all is well, 1 a finding, 2 input that cannot be used.
    """


def _refuse(error: InputError) -> None:
    print(f"error: {error}", file=sys.stderr)
    if "--json" in sys.argv:
        print_json({"error": {"where": str(error.place), "message": error.message}})
    sys.exit(2)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # As an exception, so that a run ends its processes on the way out.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        app(prog_name="interlock")
    except InputError as error:
        _refuse(error)
    except MemoryError as error:
        # Its traceback holds on to all that filled the memory.
        error.__traceback__ = error.__context__ = None
        _refuse(InputError("interlock", "ran out of memory. Give it more, or give it a smaller input."))
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
