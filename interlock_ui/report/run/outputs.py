"""Writes a report's files: all of them whole, or none."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import combinations
from pathlib import Path
from typing import TextIO

from interlock.errors import InputError
from interlock_ui.report.files import check_writable, is_journal
from interlock_ui.report.run.page import page
from interlock_ui.report.run.period import Time, period_of
from interlock_ui.report.run.summary import Summary, summarise_run
from interlock_ui.report.run.table import write_csv
from interlock_ui.report.run.waveform import write_vcd
from scenarios.journal.reader import Journal

_Name = str | os.PathLike[str] | None
_Write = Callable[[TextIO], object]


def write_report(
    journal: Journal,
    *,
    out: _Name = None,
    vcd: _Name = None,
    csv: _Name = None,
    from_s: Time = None,
    to_s: Time = None,
) -> Summary:
    """Writes each file that is named. `out` is the HTML page."""
    period, summary = period_of(journal, from_s, to_s), summarise_run(journal)
    files: dict[str, tuple[_Name, _Write]] = {
        "--out": (out, lambda file: file.write(page(period, summary))),
        "--vcd": (vcd, lambda file: write_vcd(file, period, summary)),
        "--csv": (csv, lambda file: write_csv(file, period, summary)),
    }
    write_files(journal, files)
    return summary


def write_files(journal: Journal, files: Mapping[str, tuple[_Name, _Write]]) -> None:
    """`files` has each option's file, if one is named, and what fills it."""
    paths = {option: Path(name) for option, (name, _) in files.items() if name is not None}
    _check(journal, paths)
    with ExitStack() as drafts:
        for option, path in paths.items():
            draft = drafts.enter_context(_draft_of(path))
            with _writing(path), draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
                files[option][1](file)


def _check(journal: Journal, paths: Mapping[str, Path]) -> None:
    for path in paths.values():
        with _writing(path):
            if journal.claims(_target(path)) or is_journal(path):
                raise InputError(str(path), "is a journal, or the name of a part of this one. Choose another name.")
            if not _is_stream(path):
                check_writable(_target(path), journal.paths)
    for (one, path), (other, its) in combinations(paths.items(), 2):
        if os.path.realpath(path) == os.path.realpath(its) or (path.exists() and its.exists() and path.samefile(its)):
            raise InputError(str(its), f"is given to both {one} and {other}. Give each a file of its own.")


def _is_stream(path: Path) -> bool:
    """A pipe or a device is written to, and never replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _target(path: Path) -> Path:
    return Path(os.path.realpath(path)) if path.is_symlink() else path


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """It takes the place of the file if the `with` ends well."""
    if _is_stream(path):
        yield path
        return
    target = _target(path)
    draft = target.with_name(f".interlock-{secrets.token_hex(6)}.draft")
    try:
        yield draft
        with _writing(path):
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        fix = "Make room, or choose a shorter period with --from and --to." if full else "Check the path."
        raise InputError(str(path), f"cannot be written: {error.strerror}. {fix}") from None
