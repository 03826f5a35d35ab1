"""`interlock list`."""

from interlock_ui.cli.options import Json, print_json


def list_all(json: Json = False) -> None:
    """List the bundled stations, lines and scenarios, the architectures, and the faults of a station and of a line."""
    from rich.table import Table

    from interlock_ui.report.terminal import new_console
    from scenarios.catalogue import catalogue

    sections = catalogue()
    if json:
        print_json(sections)
        return
    console = new_console()
    for title, entries in sections.items():
        table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
        table.add_column(style="bold", no_wrap=True, min_width=16)
        for name, summary in entries.items():
            table.add_row(name, summary)
        console.print(title.replace("_", " ").capitalize(), style="bold underline")
        console.print(table, soft_wrap=False)
        console.print()
