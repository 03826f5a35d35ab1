"""A campaign's folder. Rows are appended in a fixed order, so what is there says exactly where to go on."""

import codecs
import contextlib
import csv
import io
import json
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from interlock.errors import InputError, Place
from interlock.logic.program import Program
from interlock.readers.station_file import read_station
from interlock.spreadsheet import as_text
from scenarios.campaign.plan import FORMAT, LinePlan, Plan
from scenarios.campaign.results.fmea import fmea_lines
from scenarios.campaign.results.plan_file import ANEW, PLAN, read_plan
from scenarios.campaign.results.row import LATER_COLUMNS, Row, columns, row_of
from scenarios.campaign.results.same_station import is_same_station, station_file
from scenarios.campaign.results.stored import RUNS as RUNS
from scenarios.campaign.results.stored import Maker, maker_in, maker_of
from scenarios.writing import append_lines, write_together, writing

FMEA, SUMMARY, DANGEROUS = "fmea.csv", "campaign.json", "dangerous"
_ABOUT = ("format", "seed", "scenario", "station_checksum", "version")
_LONGEST_ROW = 2**20
_CHANGED = (
    "is not as the campaign wrote it. Was it sorted, edited, or saved with another separator or encoding? "
    "Restore it, or delete it to run anew."
)
_NOT_UNICODE = "backslashreplace"  # as the name of a scenario's file may be
_GOES_ON = "The runs so far are kept, and the same command goes on from them."
_PATHS = ("station_path", "line_keys")
_CHECKED_APART = ("station_checksum", "data_checksum", "version")


class Folder:
    def __init__(self, path: Path, plan: Plan) -> None:
        self.path, self._plan = path, plan
        self._first_header = (*columns(on_line=isinstance(plan, LinePlan)), *_ABOUT)
        self._header = (*self._first_header, *LATER_COLUMNS)
        self._makers: Counter[Maker] = Counter()  # of the rows that have been read
        self._about = [FORMAT, plan.seed, as_text(" ".join(plan.scenario.split())), *maker_of(plan)]

    @contextlib.contextmanager
    def claimed(self) -> Iterator[None]:
        """Makes the folder, or checks that the one that is there holds this very campaign."""
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
            if (self.path / PLAN).exists():
                self._check_plan()
            elif any((self.path / name).exists() for name in (RUNS, FMEA, SUMMARY)):
                raise InputError(str(self.path), f"holds results and no {PLAN}, and they would be overwritten. {ANEW}")
            else:
                self.write(PLAN, json.dumps(self._plan.to_json(), indent=1))
            self._runs = (self.path / RUNS).open("a+b", buffering=0)
        with self._runs:
            with writing(self.path / RUNS):
                _lock(self._runs.fileno(), self.path)
                self._drop_unfinished_line()
            yield

    def rows(self) -> Iterator[Row]:
        """Those that are done."""
        path, architectures = self.path / RUNS, self._plan.architectures
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            reader = csv.DictReader(file)
            try:
                for index, cells in enumerate(reader):
                    row, (run, turn) = row_of(cells), divmod(index, len(architectures))
                    if (
                        row[:2] != (architectures[turn], run)
                        or tuple(cells) not in (self._header, self._first_header)
                        or cells["version"] is None
                    ):
                        raise ValueError(row.id)
                    self._makers[maker_in(cells)] += 1
                    yield row
            except (ValueError, KeyError, TypeError, csv.Error):
                raise InputError(Place(str(path), reader.line_num, in_table=True), _CHANGED) from None

    @property
    def other_makers(self) -> dict[Maker, int]:
        """The other programs that made rows among those that have been read, and how many each made."""
        return {maker: count for maker, count in self._makers.items() if maker != maker_of(self._plan)}

    def notes(self) -> list[str]:
        return [
            f"{self.path}: {count:,} of its runs were made by {maker}, and this is {maker_of(self._plan)}. The station "
            "is the same, but they may have ended otherwise here, and every figure counts them as they are. For the "
            "figures of this program alone, give another --out."
            for maker, count in self.other_makers.items()
        ]

    def append(self, rows: Iterable[Row]) -> None:
        with writing(self.path / RUNS, _GOES_ON):
            header = [self._header] * (self._runs.seek(0, os.SEEK_END) == 0)
            text = _csv([*header, *(self._cells(row) for row in rows)])
            append_lines(self._runs, text.encode(errors=_NOT_UNICODE))

    def write_summary(self, summary: dict[str, Any]) -> None:
        lines = fmea_lines(summary, dict(zip(_ABOUT, self._about, strict=True)))
        self._write({SUMMARY: json.dumps(summary, indent=1), FMEA: _csv(lines)})

    def write(self, name: str, text: str) -> None:
        """Whole or not at all."""
        folder = (self.path / name).parent
        with writing(folder, _GOES_ON):
            folder.mkdir(exist_ok=True)
        self._write({name: text})

    def _write(self, texts: Mapping[str, str]) -> None:
        files = {self.path / name: text.encode(errors=_NOT_UNICODE) for name, text in texts.items()}
        write_together(files, _GOES_ON if (self.path / RUNS).exists() else "")

    def _cells(self, row: Row) -> list[object]:
        later = self._header[len(self._first_header) :]
        return [*row.cells(), *self._about, *(getattr(row, column) for column in later)]

    def _check_plan(self) -> None:
        stored = read_plan(self.path)
        there, here = asdict(stored), asdict(self._plan)
        # The station may have moved, and interlock may have changed. Each row says which program made it.
        moved = replace(stored, **{key: here[key] for key in _PATHS if key in here and key in there})
        different = [key for key in here if here[key] != there.get(key) and key not in (*_PATHS, *_CHECKED_APART)]
        if different := different or self._changed_logic(stored):
            raise InputError(str(self.path), f"holds a campaign that differs in: {', '.join(different)}. {ANEW}")
        if moved != stored:
            self.write(PLAN, json.dumps(moved.to_json(), indent=1))

    def _changed_logic(self, stored: Plan) -> list[str]:
        """On a line, the layout's checksum has vouched for every station already."""
        plan = self._plan
        if isinstance(plan, LinePlan) or plan.station_checksum == stored.station_checksum:
            return []
        program = Program(read_station(station_file(plan)), plan.cycle_ms)
        return [] if is_same_station(stored, program) else ["station_checksum"]

    def _drop_unfinished_line(self) -> None:
        """Only from a file that is still as it was written, so that one saved another way loses nothing."""
        file, header = self._runs, ",".join(self._header).encode()
        file.seek(0)
        first = file.readline(len(header) + 8).removeprefix(codecs.BOM_UTF8)
        if first.endswith(b"\n") and first.rstrip(b"\r\n") == ",".join(self._first_header).encode():
            self._header = self._first_header  # an earlier release began it, and it keeps its columns
        elif first.rstrip(b"\r\n") != header and not header.startswith(first):
            raise InputError(Place(str(self.path / RUNS), 1, in_table=True), _CHANGED)
        start = file.seek(max(file.seek(0, os.SEEK_END) - _LONGEST_ROW, 0))
        file.truncate(start + file.read().rfind(b"\n") + 1)


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _lock(descriptor: int, path: Path) -> None:
    try:
        if sys.platform == "win32":
            import msvcrt

            # A locked byte cannot be read, so it is one that no file reaches.
            os.lseek(descriptor, 2**40, os.SEEK_SET)
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            os.lseek(descriptor, 0, os.SEEK_END)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError(str(path), "another campaign is writing here. Wait for it, or give another --out.") from None
