"""What every command prints with."""

from collections.abc import Iterable

from rich.console import Console
from rich.text import Text

from interlock.station.table import Finding


def new_console(*, stderr: bool = False, quiet: bool = False) -> Console:
    """Users' text stays text: nothing in it is taken for markup."""
    return Console(markup=False, emoji=False, highlight=False, soft_wrap=True, stderr=stderr, quiet=quiet)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def print_findings(console: Console, findings: Iterable[Finding], *, running: bool = False) -> None:
    """An unsafe table runs as it is written, so that the referee can show what happens."""
    for each in findings:
        level = ("error", "red") if each.level == "error" and not (running and each.unsafe) else ("warning", "yellow")
        console.print(Text.assemble(level, f": {each.place}: {each.message}"))
