"""Two versions of a station or a line, in a terminal."""

import shlex
import textwrap
from collections import Counter
from itertools import groupby

from rich.console import Console

from interlock.changes import Change
from interlock_ui.report.terminal import counted
from scenarios.inspection.changes import Comparison


def print_comparison(console: Console, result: Comparison, old: str, new: str, *, in_full: bool) -> None:
    for label, name, version in (("Old", old, result.old), ("New", new, result.new)):
        console.print(f"{label}: {name}", style="bold")
        console.print(f"     data checksum {version.data_checksum[:16]}, logic checksum {version.logic_checksum[:16]}")
    if result.same:
        console.print("\nThey are the same.", style="bold green")
        return
    console.print(f"\nData: {counted(len(result.changes), 'change')}", style="bold")
    for change in result.changes:
        _print_change(console, change)
    console.print(f"\nEquations: {len(result.equations):,} altered", style="bold")
    if in_full:
        for change in result.equations:
            _print_change(console, change)
    elif result.equations:
        for place, its in groupby(result.equations, key=lambda each: each.column):
            _print_wrapped(console, (place and f"{place}: ") + " ".join(each.subject for each in its))
        console.print("  With --equations they are printed in full.", style="dim")
    console.print(f"\nChecks to make again: {len(result.checks):,} of {result.all_checks:,}", style="bold")
    if result.checks:
        by_code = Counter(each.code for each in result.checks)
        _print_wrapped(console, ", ".join(f"{code}:\N{NO-BREAK SPACE}{count:,}" for code, count in by_code.items()))
        console.print(f"  interlock inspect {shlex.quote(new)} --since {shlex.quote(old)}")


def _print_change(console: Console, change: Change) -> None:
    how = " (new)" if change.old is None else " (gone)" if change.new is None else ""
    console.print(f"  {', '.join(filter(None, [change.subject, change.column]))}{how}")
    for sign, text, style in (("-", change.old, "red"), ("+", change.new, "green")):
        if text or (text is not None and change.column):
            console.print(f"    {sign} {text or '(nothing)'}", style=style)


def _print_wrapped(console: Console, text: str) -> None:
    console.print(textwrap.fill(text, 80, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False))
