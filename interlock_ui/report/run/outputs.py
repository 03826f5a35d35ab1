"""Writes a report's files: all of them whole, or none."""

import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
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
from scenarios.writing import draft_of, is_stream, target_of, writing

_Name = str | os.PathLike[str] | None
_Write = Callable[[TextIO], object]
_SMALLER = "A shorter period, with --from and --to, takes less room."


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
            draft = drafts.enter_context(draft_of(path))
            with (
                writing(path, _SMALLER),
                draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file,
            ):
                files[option][1](file)


def _check(journal: Journal, paths: Mapping[str, Path]) -> None:
    for path in paths.values():
        with writing(path):
            if journal.claims(target_of(path)) or is_journal(path):
                raise InputError(str(path), "is a journal, or the name of a part of this one. Choose another name.")
            if not is_stream(path):
                check_writable(target_of(path), journal.paths)
    for (one, path), (other, its) in combinations(paths.items(), 2):
        if os.path.realpath(path) == os.path.realpath(its) or (path.exists() and its.exists() and path.samefile(its)):
            raise InputError(str(its), f"is given to both {one} and {other}. Give each a file of its own.")
