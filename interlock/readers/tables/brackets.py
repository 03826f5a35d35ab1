"""Brackets round points, which mean one thing in Japan and Taiwan and another in mainland China.

Where the headers do not say which, a cell that has them is an error. Where they do, it is put in a form with no doubt.
"""

import re
from collections.abc import Collection

from interlock.readers.cells.names import may_be_points
from interlock.readers.tables.header import Header

_JAPANESE_HEADER = re.compile("鎖錠|制御|號誌")
_SQUARE = re.compile(r"(?<![\[〔【])[\[〔【]([^\[\]〔〕【】]*)[\]〕】](?![\]〕】])")
_BRACES = re.compile(r"\{([^{}]*)\}")
_NAME = re.compile(r"[^\s,、()]+")


def is_japanese_notation(header: Header) -> bool:
    """Taiwan's tables have the same notation, and both write these words otherwise than mainland China does."""
    return any(_JAPANESE_HEADER.search(column.title) for column in header)


def unambiguous(text: str, points: Collection[str]) -> str:
    """A Japanese cell, in which square brackets are a neighbour's and braces only group."""

    def neighbours(match: re.Match[str]) -> str:
        doubtful = any(may_be_points(name, points) for name in _NAME.findall(match[1]))
        return f"[[{match[1]}]]" if doubtful else match[0]

    def grouped(match: re.Match[str]) -> str:
        names = _NAME.findall(match[1])
        return f" {match[1]} " if names and all(name in points for name in names) else match[0]

    return _BRACES.sub(grouped, _SQUARE.sub(neighbours, text))
