"""An assessment in a terminal. The results come last, where they stay on the screen."""

import textwrap
from collections.abc import Iterable
from pathlib import Path

from rich.console import Console

from interlock_ui.report.columns import print_columns
from interlock_ui.report.reliability.tables import (
    Table,
    campaign_tables,
    input_table,
    result_tables,
    sensitivity_tables,
)
from interlock_ui.report.terminal import new_console
from scenarios.reliability.result import Assessment


def print_assessment(assessment: Assessment, folder: Path | None) -> None:
    console = new_console()
    console.print("Assumptions of every model", style="bold")
    _bullets(console, assessment.assumptions)
    for name, figures in assessment.architectures.items():
        states = [list(each) for each in figures.model.states.items()]
        _table(console, Table(f"States and assumptions of {name}", [], states, numeric=False))
        _bullets(console, figures.model.assumptions)
    for table in sensitivity_tables(assessment):
        _table(console, table)
    console.print("\nReading the figures", style="bold")
    _bullets(console, assessment.notes)
    console.print("\nWhere the model and the simulator part", style="bold")
    _bullets(console, (f"{', '.join(each.architectures)}: {each.message}" for each in assessment.departures))
    for table in (*campaign_tables(assessment), input_table(assessment), *result_tables(assessment)):
        _table(console, table)
    console.print("\nA rate inside a SIL band is not a certificate.")
    for each in assessment.warnings:
        console.print(_wrapped(console, f"warning: {', '.join(each.architectures)}: {each.message}"), style="yellow")
    if folder:
        console.print(f"Wrote report.html, reliability.json and the PRISM models to {folder}.")


def _table(console: Console, table: Table) -> None:
    console.print(f"\n{table.title}", style="bold")
    print_columns(console, table.head, table.rows, "<>" if table.numeric else "<")


def _bullets(console: Console, texts: Iterable[str]) -> None:
    for text in texts:
        console.print(_wrapped(console, f"  - {text}"))


def _wrapped(console: Console, text: str) -> str:
    return textwrap.fill(text, max(console.width, 40), subsequent_indent="    ") if console.is_terminal else text
