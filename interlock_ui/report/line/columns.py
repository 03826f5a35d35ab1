"""Plain columns, which stay whole in a narrow terminal and in a pipe."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console


def print_columns(console: Console, header: Sequence[str], rows: Sequence[Sequence[str]], *, left: int) -> None:
    """The first `left` columns are text, and the rest are figures."""
    widths = [max(map(cell_len, column)) for column in zip_longest(header, *rows, fillvalue="")]
    for row in (header, *rows):
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=False)]
        cells = [cell + gaps[at] if at < left else gaps[at] + cell for at, cell in enumerate(row)]
        if cells:
            console.print(f"  {'  '.join(cells)}".rstrip(), style="dim" if row is header else "")
