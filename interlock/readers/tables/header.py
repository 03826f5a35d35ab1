"""A table's header row: which of its columns holds what."""

from collections.abc import Sequence

from interlock.errors import InputError, Place, quoted, unknown
from interlock.readers.tables.vocabulary import header_of
from interlock.station.table import COLUMNS, EXTRA_COLUMNS

UNKNOWN = "?"
_NAMING = ("name", "number", "route", "title", "signal")
_ENGLISH = ("kind", "name", "signal", *COLUMNS, *EXTRA_COLUMNS, "destination", "description", "remarks")

Header = list[str]
"""For each column its role: one of `_ENGLISH`, UNKNOWN, or nothing for those before the first header."""


def is_header(cells: Sequence[str]) -> bool:
    if sum(map(bool, cells)) < 2:
        return False
    found = {header_of(cell) for cell in cells if cell}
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
        if role in header and role != header[-1] and role not in ("", UNKNOWN, "description", "remarks"):
            raise InputError(place, f"the column {quoted(cell)} is given twice. Keep one.")
        header.append(role or (header[-1] if header else ""))
    return header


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
