"""Standard output and standard error, which may lead to a disk that fills."""

import io
import os
import sys
from typing import TYPE_CHECKING, Literal

from interlock.errors import InputError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class Stream(io.RawIOBase):
    """Once a write has failed it drops the rest, so that no later flush fails again on the way out."""

    def __init__(self, descriptor: int, *, ends_command: bool) -> None:
        self.failed = False
        self._descriptor, self._ends_command = descriptor, ends_command

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def write(self, data: "ReadableBuffer") -> int:
        rest = memoryview(data).cast("B")
        size = len(rest)
        try:
            while rest and not self.failed:
                rest = rest[os.write(self._descriptor, rest) :]
        except BrokenPipeError:  # the reader has had enough, which is no fault of the disk
            raise
        except OSError as error:
            from scenarios.writing import why_unwritable

            self.failed = True
            if self._ends_command:
                raise InputError("standard output", why_unwritable(error)) from None
        return size


def guard_stream(name: Literal["stdout", "stderr"]) -> Stream | None:
    """Puts a `Stream` under it, unless it is a terminal. A diagnostic that is lost does not stop the work."""
    text = getattr(sys, name)
    if not isinstance(text, io.TextIOWrapper):
        return None
    text.reconfigure(errors="backslashreplace")
    if text is not getattr(sys, f"__{name}__") or text.isatty():
        return None
    stream = Stream(text.fileno(), ends_command=name == "stdout")
    at_once = text.line_buffering or text.write_through
    setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(stream), text.encoding, text.errors, line_buffering=at_once))
    return stream
