"""Files that a command writes. A bad path is found before the work, not after it."""

import os
from collections.abc import Iterable
from pathlib import Path

from interlock.errors import InputError


def check_writable(path: Path, inputs: Iterable[Path]) -> None:
    try:
        existed = path.exists()
        if existed and any(each.exists() and path.samefile(each) for each in inputs):
            raise InputError(str(path), "is an input of this command, and would be overwritten. Choose another name.")
        if not os.path.lexists(path.parent):
            path.parent.mkdir(parents=True)
        path.open("ab").close()
        if not existed:
            path.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(str(path), f"cannot be written: {error.strerror}. Check the path.")
