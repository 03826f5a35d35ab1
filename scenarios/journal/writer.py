"""Appends a journal's lines to its file, with checkpoints, and goes on in a new part when one is full."""

import contextlib
import errno
import io
import json
import os
import re
import time
from collections.abc import Collection
from pathlib import Path
from typing import Any

import orjson

from interlock.errors import InputError
from scenarios.journal.lines import FORMAT, Line
from scenarios.journal.scene import Scene
from scenarios.writing import adopt_draft, append_lines, new_draft, why_unwritable

PART_MB = 64.0
PART_RANGE_MB = (0.01, 4000.0)
CHECKPOINT_BYTES = 256_000
FLUSH_S = 0.05
_BATCH = 100
_OPENING = b'{"type":"head"'


def part_path(known: Path, known_part: int, part: int) -> Path:
    """run.jsonl, run.part2.jsonl, and so on."""
    stem = known.name.removesuffix(f".part{known_part}{known.suffix}") if known_part > 1 else known.stem
    return known.with_name(f"{stem}.part{part}{known.suffix or '.jsonl'}")


class Writer:
    def __init__(self, path: Path, inputs: Collection[Path], *, overwrite: bool, part_mb: float) -> None:
        if not PART_RANGE_MB[0] <= part_mb <= PART_RANGE_MB[1]:
            raise InputError("--journal-size", f"give a number of MB from {PART_RANGE_MB[0]} to {PART_RANGE_MB[1]:g}.")
        self._first = self._path = path
        self._inputs, self._overwrite, self._limit = inputs, overwrite, part_mb * 1e6
        self._file: io.FileIO | None = None
        self._draft: Path | None = None  # holds the head until the run begins, if an earlier journal is to be replaced
        self._earlier_parts: list[Path] = []
        self._waiting: list[Line] = []
        self._part = self._size = self._unweighed = self._checkpoint_due = 0
        self._flush_due = self._full_at = 0.0

    def open(self, head: dict[str, Any], plan: Line, circuit: dict[str, Any]) -> None:
        self._head = head
        self._station = _encoded(plan) + _encoded({"type": "circuit", **circuit})
        try:
            self._make_way()
            self._begin_part()
        except OSError as error:
            raise self._failed(error, begun=False) from None

    def write(self, lines: list[Line], scene: Scene) -> None:
        """`scene` is what all the lines so far have made."""
        self._waiting += lines
        self._unweighed += len(lines)
        if self._unweighed >= _BATCH or time.monotonic() >= self._flush_due:
            try:
                self._flush()
                # Checkpoints and parts go by the count of lines, so that the clock changes no byte.
                if self._unweighed >= _BATCH:
                    self._unweighed = 0
                    self._weigh(scene)
            except OSError as error:
                raise self._failed(error) from None

    def close(self, end: Line | None) -> None:
        """With no end the run never began, and nothing is left of its journal."""
        if self._file is None:
            return
        try:
            if end:
                self._flush()
                self._put(_encoded(end))
            self._file.close()
            if end is None and (unused := self._draft or self._path).is_file():
                unused.unlink()
        except OSError as error:
            raise self._failed(error) from None
        self._file = None

    def _make_way(self) -> None:
        path = self._first
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        if path.exists() and any(each.exists() and path.samefile(each) for each in self._inputs):
            raise InputError(str(path), "is an input of this run, and would be overwritten. Choose another name.")
        if not os.path.lexists(path.parent):
            path.parent.mkdir(parents=True)
        before, _, after = part_path(path, 1, 0).name.rpartition(".part0")
        is_part = re.compile(rf"{re.escape(before)}\.part[1-9]\d*{re.escape(after)}").fullmatch
        parts = sorted(each for each in path.parent.iterdir() if is_part(each.name))
        for each in (path, *parts):
            if not self._overwrite and each.is_file() and each.stat().st_size:
                raise InputError(str(each), "exists, and is kept. Choose another name, or replace it with --force.")
        for each in filter(Path.is_file, parts):
            with each.open("rb") as file:
                self._earlier_parts += [each] * (file.read(len(_OPENING)) == _OPENING)
        if self._overwrite and path.is_file():
            path.open("ab").close()  # a file that is write-protected is not replaced
            self._draft = new_draft(path)

    def _replace_earlier(self) -> None:
        """Not before the run has begun, so that one that cannot begin costs no earlier journal."""
        assert self._file
        if self._draft:
            self._file.close()  # Windows renames no open file
            adopt_draft(self._draft, self._path)
            self._file, self._draft = self._path.open("ab", buffering=0), None
        while self._earlier_parts:
            self._earlier_parts.pop().unlink(missing_ok=True)

    def _begin_part(self) -> None:
        self._part += 1
        self._path = part_path(self._first, 1, self._part) if self._part > 1 else self._first
        path = self._draft or self._path
        # Opened to append, so that a file that has appeared meanwhile loses nothing.
        self._file = path.open("wb" if self._overwrite else "ab", buffering=0)
        if path.is_file() and path.stat().st_size:
            raise FileExistsError(errno.EEXIST, "another program has written it")
        self._size = 0
        try:
            self._put(_encoded({"type": "head", "format": FORMAT, "part": self._part, **self._head}) + self._station)
        except OSError:
            # Half a head opens as nothing, and would stand in the way of the next try.
            self._file.close()
            if path.is_file():
                with contextlib.suppress(OSError):
                    path.resolve().unlink()
            raise
        self._checkpoint_due = self._size + CHECKPOINT_BYTES
        self._full_at = max(self._limit, 2 * self._size)

    def _flush(self) -> None:
        self._replace_earlier()
        if self._waiting:
            lines, self._waiting = self._waiting, []
            self._put(b"".join(map(_encoded, lines)))
        self._flush_due = time.monotonic() + FLUSH_S

    def _weigh(self, scene: Scene) -> None:
        assert self._file
        full = self._size >= self._full_at and self._path.is_file()
        if full:
            self._put(_encoded({"type": "continued", "t": scene.t, "part": self._part + 1}))
            self._file.close()
            self._begin_part()
        if full or self._size >= self._checkpoint_due:
            checkpoint = _encoded({"type": "checkpoint", "t": scene.t, "scene": scene.to_json()})
            self._put(checkpoint)
            self._checkpoint_due = self._size + max(CHECKPOINT_BYTES, 8 * len(checkpoint))

    def _put(self, data: bytes) -> None:
        assert self._file
        self._size += len(data)
        append_lines(self._file, data)

    def _failed(self, error: OSError, *, begun: bool = True) -> InputError:
        if self._file:
            with contextlib.suppress(OSError):
                self._file.close()
        self._file = None
        kept = "What it holds so far still opens." if begun else ""
        return InputError(str(self._path), f"the journal {why_unwritable(error, kept)}")


def _encoded(line: Line) -> bytes:
    try:
        return orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE)
    except TypeError:  # a name that is not Unicode, as a file's may be
        return json.dumps(line, separators=(",", ":")).encode() + b"\n"
