"""An inspection in a terminal."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from interlock_ui.report.inspection.summary import tallies, verdict
from scenarios.inspection.result import Inspection

_SHOWN = 20


def print_inspection(console: Console, result: Inspection, written: Sequence[Path]) -> None:
    version = result.version
    heading = f"Inspection of {version.name} under {version.architecture}"
    console.print(f"{heading}, checksum {version.logic_checksum[:16]}", style="bold")
    for sentence in result.scope:
        console.print(sentence)
    console.print(f"\n{'check':<48}{'passed':>7}{'failed':>8}{'not applicable':>16}", style="dim")
    for code, title, passed, failed, idle in tallies(result):
        console.print(f"{code:<6}{title:<42}{passed:>7,}{failed:>8,}{idle:>16,}", style="red" if failed else "")
    failures = [each for each in result.checks if not each.passed]
    _print_some(console, "Failed", [f"{it.check} {it.subject}\n    {it.failures[0]}" for it in failures], _SHOWN)
    idle_ones = [f"{it.code} {it.subject}: {it.why_not}." for it in result.not_applicable]
    _print_some(console, "Not applicable", idle_ones, _SHOWN // 4)
    console.print(f"\n{verdict(result)}", style="bold green" if result.passed else "bold red")
    if written:
        console.print(f"Wrote {', '.join(map(str, written))}.")


def _print_some(console: Console, heading: str, entries: Sequence[str], most: int) -> None:
    if entries:
        console.print(f"\n{heading}", style="bold")
    for entry in entries[:most]:
        console.print(f"  {entry}")
    if entries[most:]:
        console.print(f"  and {len(entries) - most:,} more, which --out and --json list.")
