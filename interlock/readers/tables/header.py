"""A table's header, of one row or more: which of its columns holds what."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.tables.vocabulary import (
    NOTATION,
    header_of,
    is_plain_label,
    is_position_alone,
    label_of,
    position_of,
)
from interlock.station.table import COLUMNS, EXTRA_COLUMNS

UNKNOWN = "?"
_NUMBER = re.compile(r"\d")
_NAMING = ("name", "number", "route", "title", "signal")
_ENGLISH = ("kind", "name", "signal", *COLUMNS, *EXTRA_COLUMNS, "destination", "description", "remarks")


class Column(NamedTuple):
    role: str  # one of `_ENGLISH`, UNKNOWN, or nothing for those before the first header
    title: str = ""  # as it is written, which is blank where the header to the left goes on
    position: str = ""  # normal or reverse, in a column of locks that says how its points lie
    unread: str = ""  # words in its header that are not understood, and may change what its cells mean


Header = list[Column]


def is_header(cells: Sequence[str]) -> bool:
    if sum(map(bool, cells)) < 2:
        return False
    # A lever's row may describe its position as normal, but then it holds a number too.
    return _names_columns(cells, by_position=not any(map(_NUMBER.search, cells)))


def _names_columns(cells: Sequence[str], *, by_position: bool) -> bool:
    found = {header_of(cell) for cell in cells if cell and (by_position or not is_position_alone(cell))}
    return not found.isdisjoint(_NAMING) and not found.isdisjoint(COLUMNS)


def read_header(cells: Sequence[str], place: Place) -> Header:
    words = [header_of(cell) or UNKNOWN if cell else "" for cell in cells]
    roles = [_role(word, index, words) for index, word in enumerate(words)]
    for cell, role in zip(cells, roles, strict=True):
        # A misspelt header must not cost the table a column of locks.
        if role == UNKNOWN and not set(roles) >= {*COLUMNS, "name"}:
            raise InputError(place, unknown("column", cell, _ENGLISH))
    header: Header = []
    for cell, role in zip(cells, roles, strict=True):
        column = _labelled(Column(role or (header[-1].role if header else ""), cell), label_of(cell))
        again = any((each.role, each.position) == (role, column.position) for each in header)
        if again and role != header[-1].role and role not in ("", UNKNOWN, "description", "remarks"):
            raise InputError(place, f"the column {quoted(cell)} is given twice. Keep one.")
        header.append(column)
    return header


def is_further_row(header: Header, cells: Sequence[str]) -> bool:
    """Whether the row under a header goes on with it, and is neither a route nor a whole header by itself."""
    filled = [(column.role, cell) for column, cell in zip(header, cells, strict=False) if cell]
    if _names_columns(cells, by_position=False):
        return False
    labels = [cell for role, cell in filled if role in COLUMNS]
    if not labels:
        return all(header_of(cell) for _, cell in filled)
    if any(map(_NUMBER.search, labels)) or any(map(NOTATION.search, labels)):
        return False
    is_nameless = all(header_of(cell) for role, cell in filled if role in ("kind", "name", "destination"))
    return is_nameless or any(len(cell) > 1 and position_of(cell) for cell in labels)


def with_further_row(header: Header, cells: Sequence[str]) -> Header:
    """In separated text, the first row may end before the last column that has a header in this one."""
    width = max(index for index, cell in enumerate(cells) if cell) + 1
    columns = [*header, *[Column(header[-1].role)] * (width - len(header))]
    for index, cell in enumerate(cells):
        if cell:
            column, role = columns[index], header_of(cell)
            # "Route locking" under "Locking" names its column. "Normal" under "Signal control" does not.
            if role and role in COLUMNS and not (is_position_alone(cell) and column.role in (*COLUMNS, *EXTRA_COLUMNS)):
                column = _labelled(column._replace(role=role), label_of(cell))
            else:
                column = _labelled(column, cell)
            columns[index] = column._replace(title=f"{column.title} {cell}".strip())
    return columns


def with_row_above(header: Header, cells: Sequence[str]) -> Header:
    """What stands above a header is a title, unless it says which way the points of a column lie."""
    above = [*cells, *[""] * len(header)]
    return [
        _labelled(column, label_of(cell)) if header_of(cell) == "locks" else column
        for column, cell in zip(header, above, strict=False)
    ]


def _labelled(column: Column, label: str) -> Column:
    if column.role not in COLUMNS or not label:
        return column
    if column.role == "locks" and (position := position_of(label)):
        agreed = column.position in ("", position)
        return column._replace(position=position) if agreed else column._replace(position="", unread=label)
    return column if is_plain_label(label) else column._replace(unread=label)


def _role(word: str, index: int, words: list[str]) -> str:
    """Some headers mean one thing or another by what stands beside them."""
    numbers = [place for place, each in enumerate(words) if each == "number"]
    named = bool(numbers) or "name" in words
    if word == "route" and named:
        return "indicator" if numbers and index < numbers[0] else "destination" if numbers else "description"
    if (word == "name" and numbers) or (word == "title" and (named or "route" in words)):
        return "description" if "kind" in words else "kind"
    if word == "signal" and not named and {"route", "title"}.isdisjoint(words):
        return "name"
    return "name" if word in ("number", "route", "title") else word
