"""Files that a command writes. A bad path is found before the work, not after it."""

import os
import re
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from interlock.errors import InputError
from scenarios.writing import write_together, writing

_NAME_LENGTH = 70  # a file system allows 255 bytes, and a character may take three
_JOURNAL_HEAD = re.compile(rb'"type": ?"head"')


def check_folder(folder: Path) -> None:
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def write_scenarios(folder: Path, scenarios: Iterable[tuple[str, str]]) -> list[Path]:
    """Each text under a name made from its title. Names differ even where a file system ignores case."""
    paths: dict[str, Path] = {}
    texts = []
    for title, text in scenarios:
        name = re.sub(r"\W+", "-", title)[:_NAME_LENGTH].strip("-")
        while name.casefold() in paths:
            name += f"-{len(paths) + 1}"
        paths[name.casefold()] = folder / f"{name}.yaml"
        texts.append(text)
    write_set(dict(zip(paths.values(), texts, strict=True)))
    return list(paths.values())


def check_writable(path: Path, inputs: Iterable[Path]) -> None:
    with writing(path):
        existed = path.exists()
        if existed and any(each.exists() and path.samefile(each) for each in inputs):
            raise InputError(str(path), "is an input of this command, and would be overwritten. Choose another name.")
        _spare_journal(path)
        if not os.path.lexists(path.parent):
            path.parent.mkdir(parents=True)
        # The reader of a pipe would take the closing for the end of the file.
        if not path.is_fifo():
            path.open("ab").close()
        if not existed:
            path.resolve().unlink()


def write_file(path: Path, data: bytes | str) -> None:
    write_set({path: data})


def write_set(files: Mapping[Path, bytes | str]) -> None:
    """Files that belong together: all of them whole, or none."""
    for path in files:
        with writing(path):
            _spare_journal(path)
    write_together({path: utf8(data) if isinstance(data, str) else data for path, data in files.items()})


def utf8(text: str) -> bytes:
    """It may hold the name of a file, which need not be Unicode."""
    return text.encode(errors="backslashreplace")


def is_journal(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        first = file.readline(100_000)
    return b"{" in first[:4] and bool(_JOURNAL_HEAD.search(first))


def _spare_journal(path: Path) -> None:
    """Any other output can be made again, and a run that was worked by hand cannot."""
    if is_journal(path):
        raise InputError(str(path), "is a journal, and would be overwritten. Choose another name.")
