"""One file of a journal. Opening it finds its checkpoints and marks without reading the lines between them."""

import json
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, BinaryIO

from interlock.errors import InputError, Place
from scenarios.journal.lines import FORMAT, MARKS, Head, Line
from scenarios.journal.shapes import HEAD, fault_in, fits

MAX_LINE_BYTES = 200_000_000
_TOO_LONG = f"the line is longer than the limit of {MAX_LINE_BYTES // 10**6} MB"
_CHUNK = 4_000_000
_SOUGHT = re.compile(rb'"type": ?"(?:checkpoint|hand|%b)"' % "|".join(MARKS).encode())
_CHECKPOINT = re.compile(rb'\{"type":"checkpoint","t":(\d+(?:\.\d+)?),')
_BROKEN = KeyError, TypeError, ValueError, IndexError, AttributeError, RecursionError, OverflowError


class JournalChangedError(InputError):
    """The file no longer holds what was read from it."""


class Part:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.checkpoints: list[tuple[float, int]] = []  # time and offset
        self.marks: list[Line] = []
        self.by_hand: list[Line] = []
        self.last: Line | None = None  # the last whole line after the head
        self._crc: int | None = None  # of all up to `end_at`
        with self._opened() as file:
            self._stamp = _stamp(file)
            self.head, self.number = self._read_head(file.readline(100_000))
            self.station_at, self.circuit_at = self._pass_head_line(file), self._pass_head_line(file)
            self.body_at = self.end_at = file.tell()
            self._scan(file)
            self._crc = _crc(file, self.end_at)

    def check_unchanged(self) -> None:
        with self._opened():
            pass

    @contextmanager
    def reading(self, offset: int) -> Iterator[None]:
        """Whatever goes wrong inside is the doing of the line at this offset."""
        try:
            yield
        except _BROKEN:
            raise self.damaged(offset, "the line does not hold what its type needs") from None

    def head_line(self, offset: int) -> Any:
        with self._opened() as file, self.reading(offset):
            file.seek(offset)
            return json.loads(file.readline(MAX_LINE_BYTES))

    def lines(self, offset: int) -> Iterator[tuple[int, Line]]:
        """From an offset on, each with its own. Lines that were added since it was opened are left out."""
        with self._opened() as file:
            file.seek(offset)
            while offset < self.end_at and (text := file.readline(MAX_LINE_BYTES)):
                if not text.isspace():
                    yield offset, self._parsed(text, offset)
                offset += len(text)

    def damaged(self, offset: int, cause: str) -> InputError:
        with self._opened() as file:
            before = sum(file.read(min(_CHUNK, offset - at)).count(b"\n") for at in range(0, offset, _CHUNK))
        fix = "Remove this line and all after it, and the rest will open." if before > 3 else "Use another copy."
        return InputError(Place(str(self.path), before + 1), f"the journal is damaged: {cause}. {fix}")

    @contextmanager
    def _opened(self) -> Iterator[BinaryIO]:
        try:
            if self.path.exists() and not self.path.is_file():
                raise InputError(str(self.path), "is not a file. Give the one that --journal wrote.")
            with self.path.open("rb") as file:
                # The offsets are worth nothing in another file. Lines that were added at its end do no harm.
                if self._crc is not None and (stamp := _stamp(file)) != self._stamp:
                    if _crc(file, self.end_at) != self._crc:
                        raise JournalChangedError(str(self.path), "has changed since it was opened.")
                    self._stamp = stamp
                yield file
        except OSError as error:
            if self._crc is not None and isinstance(error, FileNotFoundError):
                raise JournalChangedError(str(self.path), "has been deleted or moved since it was opened.") from None
            raise InputError(str(self.path), f"cannot be read: {error.strerror}. Check the path.") from None

    def _read_head(self, text: bytes) -> tuple[Head, int]:
        place = Place(str(self.path), 1)
        if b"\0" in text[:4]:
            raise InputError(place, "is not UTF-8, as a journal is. If an editor saved it, save it as UTF-8.")
        try:
            line = json.loads(text)
            if line["type"] == "head" and fits(version := line.get("format"), float) and version > FORMAT:
                raise InputError(place, f"has format {version}, and this interlock reads {FORMAT}. Upgrade it.")
            if line["type"] == "head":
                if key := _wrong_in_head(line):
                    cause = f"its '{key}' is missing or of the wrong kind"
                    raise InputError(place, f"the journal is damaged: {cause}. Use another copy.")
                return Head(**{each.name: line[each.name] for each in fields(Head)}), line["part"]
        except _BROKEN:
            pass
        raise InputError(place, "is not a journal, or has lost its first line. 'run --journal FILE' writes one.")

    def _pass_head_line(self, file: BinaryIO) -> int:
        """Returns where it begins."""
        while (text := file.readline(MAX_LINE_BYTES + 1)).isspace():
            pass
        if len(text) > MAX_LINE_BYTES:
            raise self.damaged(file.tell() - len(text), _TOO_LONG)
        if not text.endswith(b"\n"):
            raise InputError(str(self.path), "was cut short before its first cycle, so it holds nothing to show.")
        return file.tell() - len(text)

    def _scan(self, file: BinaryIO) -> None:
        rest, last = b"", (0, b"")
        while not rest and (text := file.read(_CHUNK)):
            begun = len(text) - text.rfind(b"\n") - 1
            text += file.readline(MAX_LINE_BYTES + 1 - begun)
            whole = text.rfind(b"\n") + 1
            if len(text) - text.rfind(b"\n", 0, -1) - 1 > MAX_LINE_BYTES:
                raise self.damaged(self.end_at + text.rfind(b"\n", 0, -1) + 1, _TOO_LONG)
            done = 0
            for found in _SOUGHT.finditer(text, 0, whole):
                if found.start() >= done:
                    begins, done = text.rfind(b"\n", 0, found.start()) + 1, text.index(b"\n", found.end())
                    self._note(text[begins:done], self.end_at + begins)
            if filled := len(text[:whole].rstrip()):
                begins = text.rfind(b"\n", 0, filled) + 1
                last = self.end_at + begins, text[begins:filled]
            rest, self.end_at = text[whole:], self.end_at + whole
        # An editor may drop the last newline. A line that was cut anywhere else is no JSON.
        if _is_json(rest):
            last = self.end_at, rest
            self._note(rest, self.end_at)
            self.end_at += len(rest)
        if last[1]:
            self.last = self._parsed(last[1], last[0])

    def _note(self, text: bytes, offset: int) -> None:
        if quick := _CHECKPOINT.match(text):
            self.checkpoints.append((float(quick[1]), offset))
        elif (line := self._parsed(text, offset))["type"] == "checkpoint":
            self.checkpoints.append((line["t"], offset))
        elif line["type"] in ("hand", *MARKS):
            (self.by_hand if line["type"] == "hand" else self.marks).append(line)

    def _parsed(self, text: bytes, offset: int) -> Line:
        try:
            line: Line = json.loads(text.decode())
        except _BROKEN:
            raise self.damaged(offset, "the line is not JSON") from None
        if cause := fault_in(line):
            raise self.damaged(offset, cause)
        return line


def _stamp(file: BinaryIO) -> tuple[int, ...]:
    """Every write changes it."""
    its = os.fstat(file.fileno())
    return its.st_ino, its.st_size, its.st_mtime_ns, its.st_ctime_ns


def _crc(file: BinaryIO, size: int) -> int:
    """Of its first bytes. The file is left at its beginning."""
    crc = file.seek(0)
    for at in range(0, size, _CHUNK):
        crc = zlib.crc32(file.read(min(_CHUNK, size - at)), crc)
    file.seek(0)
    return crc


def _wrong_in_head(line: Line) -> str:
    wrong = [key for key, shape in HEAD.items() if key not in line or not fits(line[key], shape)]
    wrong = wrong or [key for key in ("format", "part", "cycle_ms") if line[key] < 1]
    return wrong[0] if wrong else "" if fits(line["duration"] or 0, float) else "duration"


def _is_json(text: bytes) -> bool:
    try:
        return isinstance(json.loads(text), dict)
    except _BROKEN:
        return False
