"""The `interlock` command."""

import contextlib
import logging
import os
import signal
import sys
from importlib import import_module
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
from interlock_ui.cli.streams import guard_stream

_RUN_CHANNELS = ("run", "up", "inspect", "prove", "delays", "campaign", "export", "sweep", "channel", "field")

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
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Simulate a redundant, fail-safe railway interlocking. This is a simulator, not certified equipment.

    Try 'interlock run'. Exit status: 0 all is well, 1 a finding, 2 input that cannot be used.
    """
    # A node that 'run' or 'up' has started leaves the notice to them.
    if context.invoked_subcommand in _RUN_CHANNELS and "--attached" not in sys.argv:
        _note_slow_crc()


def _note_slow_crc() -> None:
    try:
        import_module("crcmod._crcfunext")
    except ImportError:
        cause = "crcmod has no C extension and computes CRCs in Python, so runs take up to three times as long"
        fix = "Install a C compiler and Python's headers, then: pip install --force-reinstall --no-cache-dir crcmod"
        print(f"notice: {cause}. {fix}", file=sys.stderr)


def _refuse(error: InputError) -> None:
    print(f"error: {error}", file=sys.stderr)
    # Standard output may lead to the same full disk, and one message is enough.
    with contextlib.suppress(InputError):
        if "--json" in sys.argv:
            print_json({"error": {"where": str(error.place), "message": error.message}})
    sys.exit(2)


def _spare_compiled_files() -> None:
    """Under a limit on the size of files Python cuts its own compiled files short, and then cannot import them."""
    if sys.platform != "win32":
        import resource

        if resource.getrlimit(resource.RLIMIT_FSIZE)[0] != resource.RLIM_INFINITY:
            sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"


def _run_command() -> None:
    """What is still in the buffer is written before the status is settled. An earlier error comes first."""
    try:
        app(prog_name="interlock")
    except SystemExit:
        with contextlib.suppress(BrokenPipeError):
            print(end="", flush=True)
        raise
    finally:
        with contextlib.suppress(InputError, BrokenPipeError):
            print(end="", flush=True)


def main() -> None:
    _spare_compiled_files()
    guard_stream("stdout")
    errors = guard_stream("stderr")
    # On a full disk matplotlib would add a message about its cache, which it can do without.
    logging.getLogger("matplotlib.font_manager").addFilter(lambda record: "Could not save" not in str(record.msg))
    # As an exception, so that a run ends its processes on the way out.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        _run_command()
    except InputError as error:
        _refuse(error)
    except MemoryError as error:
        # Its traceback holds on to all that filled the memory.
        error.__traceback__ = error.__context__ = None
        _refuse(InputError("interlock", "ran out of memory. Give it more, or give it a smaller input."))
    except SystemExit:
        if errors and errors.failed:
            _refuse(InputError("standard error", "cannot be written, so a message is lost. Send it to another place."))
        raise
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
