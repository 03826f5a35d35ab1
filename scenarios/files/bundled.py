"""Finding a station or a scenario by its path, or by the name under which it is bundled."""

import os
from pathlib import Path
from typing import Literal

from interlock.errors import InputError, Place, quoted, unknown
from interlock.line.model import Line
from interlock.readers.lines.line_file import is_line, read_line
from interlock.readers.station_file import read_station
from interlock.station.model import Station

Kind = Literal["station", "line", "timetable", "scenario"]

_ROOT = Path(__file__).parent.parent / "bundled"


def bundled(kind: Kind) -> dict[str, Path]:
    return {path.stem: path for path in sorted((_ROOT / f"{kind}s").glob("*")) if path.suffix in (".yaml", ".csv")}


def find(kind: Kind, name: str | os.PathLike[str], beside: Path = Path(), place: Place | None = None) -> Path:
    """A file wins over a bundled name."""
    text, known = os.fspath(name), bundled(kind)
    path = beside / text
    if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        return path
    if text in known:
        return known[text]
    if Path(text).suffix or len(Path(text).parts) > 1:
        raise InputError(place or Place(text), f"there is no {kind} file {quoted(str(path))}. Check the path.")
    raise InputError(place or Place(text), f"no such file, and {unknown(f'bundled {kind}', text, known)}")


def portable_name(station: Path) -> str:
    """A bundled station's, line's or timetable's name, which holds on any machine, or else its whole path."""
    is_bundled = station.parts[-4:-2] == ("scenarios", "bundled") and station.parent.name != "scenarios"
    return station.stem if is_bundled else str(station.absolute())


def load_station(station: str | os.PathLike[str], *, derive: bool = False) -> Station:
    """Reads a station file, a table alone, or the bundled station of that name.

    With `derive`, its table is traced from its layout, whatever routes it gives.
    """
    return read_station(find("station", station), derive=derive)


def names_line(name: str | os.PathLike[str]) -> bool:
    """Whether it is a line's file or bundled name, and not a station's."""
    return is_line(Path(name)) if os.path.isfile(name) else os.fspath(name) in bundled("line")  # noqa: PTH113


def load_line(line: str | os.PathLike[str]) -> Line:
    """Reads a line file, or the bundled line of that name."""
    path = find("line", line)
    return read_line(path, lambda node: find("station", node.path(), path.parent, node.place))
