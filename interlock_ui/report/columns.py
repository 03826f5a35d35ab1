"""Plain columns, which stay whole in a narrow terminal and in a pipe."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console


def print_columns(
    console: Console, header: Sequence[str], rows: Sequence[Sequence[str]], aligns: str, *, indent: str = "  "
) -> None:
    """`aligns` has < or > for each column. Its last stands for the rest."""
    widths = [max(map(cell_len, column)) for column in zip_longest(header, *rows, fillvalue="")]
    for row in filter(None, (header, *rows)):
        cells = map(padded, row, widths, aligns.ljust(len(row), aligns[-1]))
        console.print(f"{indent}{'  '.join(cells)}".rstrip(), style="dim" if row is header else "")


def padded(cell: str, width: int, align: str = "<") -> str:
    """To a width on the screen, where a letter may take two places or none."""
    gap = " " * (width - cell_len(cell))
    return cell + gap if align == "<" else gap + cell
