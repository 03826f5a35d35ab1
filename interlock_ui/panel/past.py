"""The history, newest first, a page at a time."""

from collections.abc import Collection, Iterable
from itertools import groupby

from interlock_ui.panel.sources import Json
from scenarios.journal.history import Happening, history
from scenarios.journal.lines import Line

PAGE_ROWS = 100
SEARCHED_LINES = 20_000
"""A search that finds little stops here, so that no request takes long."""


def page_of_history(lines_back: Iterable[Line], kinds: Collection[str], text: str) -> Json:
    """Whole cycles only. `earlier` is the time at which the next page begins, if there is one."""
    rows: list[Happening] = []
    searched = 0
    for t, group in groupby(lines_back, key=lambda line: line["t"]):
        if len(rows) >= PAGE_ROWS or searched >= SEARCHED_LINES:
            return {"rows": [row._asdict() for row in rows], "earlier": t}
        lines = list(group)
        searched += len(lines)
        # The first cycle gives the state of every relay and every piece of equipment, which is no change.
        wanted = kinds if t else set(kinds) - {"relay", "field"}
        rows += reversed(list(history(reversed(lines), wanted, text)))
    return {"rows": [row._asdict() for row in rows], "earlier": None}
