"""Saying what is wrong with an input, and where."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Place:
    """A file or option, narrowed to a line (or a table's row) and a key (or its column)."""

    source: str
    line: int | None = None
    part: str = ""
    in_table: bool = False

    def at(self, part: str) -> "Place":
        return replace(self, part=part)

    def __str__(self) -> str:
        words = [self.source]
        if self.line is not None:
            words.append(f"{'row' if self.in_table else 'line'} {self.line}")
        if self.part:
            words.append(f"column {self.part}" if self.in_table else self.part)
        return ", ".join(words)


class InputError(Exception):
    """An input or an environment that cannot be used. The message gives the place, the cause and the likely fix."""

    def __init__(self, place: Place | str, message: str) -> None:
        super().__init__(place, message)
        self.place = place
        self.message = message

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


def quoted(text: str) -> str:
    """Users' text for a message: on one line, and never at great length."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    names = list(known)
    by_lower_case = {each.lower(): each for each in names}
    nearest = difflib.get_close_matches(name.lower()[:100], by_lower_case, n=1)
    message = f"unknown {what} {quoted(name)}."
    if nearest:
        message += f" Did you mean {quoted(by_lower_case[nearest[0]])}?"
    if not names:
        return f"{message} There are none."
    if len(names) <= 12 or not nearest:
        message += f" Choose from: {', '.join(names[:12])}{', ...' if len(names) > 12 else '.'}"
    return message
