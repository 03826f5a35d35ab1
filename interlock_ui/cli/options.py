"""Options that several commands share."""

import json
from pathlib import Path
from typing import Annotated

import typer

from interlock.errors import InputError, quoted

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
StationOrLine = Annotated[
    str, typer.Argument(metavar="STATION|LINE", help="A station file, a table, a line file or a bundled name.")
]
ScenarioName = Annotated[str, typer.Argument(metavar="[SCENARIO]", help="A scenario file or a bundled name.")]
Arch = Annotated[str | None, typer.Option(metavar="A", help="The architecture, in place of the file's.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="The seed, in place of the file's.")]
Speed = Annotated[
    str, typer.Option(metavar="N|max", help="With a number (1 is real time) deadlines are real. With max they are not.")
]
Until = Annotated[
    str | None,
    typer.Option(metavar="TIME", help="Run only the first part: so many seconds, or on a line to a time such as 7:05."),
]
TimetableName = Annotated[
    str | None,
    typer.Option("--timetable", metavar="FILE", help="Trains for a line that stays up, worked automatically."),
]
Compare = Annotated[str | None, typer.Option(metavar="state|outputs", help="What the channels compare.")]
CycleMs = Annotated[int, typer.Option(min=10, max=1000, metavar="N", help="The cycle time.")]
Cold = Annotated[bool, typer.Option("--cold", help="Start from power-on, with every route taken as locked.")]
Brokers = Annotated[
    list[str] | None,
    typer.Option(
        "--broker", metavar="mqtt://HOST:PORT", help="Your broker, not the embedded one. Twice for two networks."
    ),
]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Processes to use. By default, one for each core.")]
JUnit = Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the verdict as JUnit XML.")]
JournalFile = Annotated[
    Path | None, typer.Option("--journal", metavar="FILE", help="Record the run, for 'replay' and 'report'.")
]
JournalSize = Annotated[float, typer.Option(metavar="MB", help="The size at which a journal goes on in a new file.")]
Force = Annotated[bool, typer.Option("--force", help="Replace a journal that exists.")]
Port = Annotated[
    int, typer.Option(min=0, max=65535, metavar="N", show_default=False, help="The panel's port, if not a free one.")
]


def parse_speed(text: str) -> float | None:
    from scenarios.live.nodes.pacing import checked_speed

    try:
        return None if text.lower() == "max" else checked_speed(float(text))
    except ValueError:
        raise InputError("--speed", f"expected a number such as 1, or max, and got {quoted(text)}.") from None


def print_json(data: object) -> None:
    print(json.dumps(data), flush=True)
