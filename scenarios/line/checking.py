"""What `interlock check` finds in a line or a timetable."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from interlock.readers.lines.timetable_file import read_every_day, read_timetable
from interlock.traffic.summary import summarise_line, summarise_timetables
from scenarios.files.bundled import find, load_line

_Name = str | os.PathLike[str]


def check_line(line: _Name) -> dict[str, Any]:
    """The dictionary that `check LINE --json` prints."""
    return summarise_line(load_line(line))


def check_timetable(timetable: _Name, line: _Name, *, day: str = "", changes: Iterable[_Name] = ()) -> dict[str, Any]:
    """The dictionary that `check TIMETABLE --line LINE --json` prints. With no `day`, it has every sort of day."""
    path, loaded, changed = find("timetable", timetable), load_line(line), [Path(each) for each in changes]
    if day:
        days = {day: read_timetable(path, loaded, day=day, changes=changed)}
    else:
        days = read_every_day(path, loaded, changes=changed)
    return {"name": path.stem, "line": loaded.name, **summarise_timetables(days)}
