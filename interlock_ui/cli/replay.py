"""`interlock replay`."""

from pathlib import Path
from typing import Annotated

import typer

from interlock_ui.cli.options import Json, Port, print_json


def replay(
    journal: Annotated[Path, typer.Argument(metavar="JOURNAL", help="A file that --journal wrote.")],
    port: Port = 0,
    json: Json = False,
) -> None:
    """Play a journal back in the browser panel, until Ctrl-C."""
    from interlock_ui.panel.server import serve_replay
    from scenarios import open_journal

    opened = open_journal(journal)

    def started(address: str) -> None:
        head = opened.head
        if json:
            print_json({"panel": address, "start": opened.start, "stop": opened.stop, "notes": opened.notes})
        else:
            period = f"from {opened.start:.10g} to {opened.stop:.10g} s"
            lines = [
                f"{'Line' if opened.line else 'Station'} {head.station} under {head.architecture}, {period}.",
                *opened.notes,
            ]
            print(*lines, f"Panel: {address}", "Ctrl-C ends it.", sep="\n", flush=True)

    serve_replay(opened, port, started)
