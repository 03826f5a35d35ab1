"""How every output reaches the disk. A write that fails names its cause and cure, and spoils nothing that was there."""

import errno
import io
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from interlock.errors import InputError

NO_ROOM: Mapping[int | None, str] = {
    errno.ENOSPC: "Make room, or choose another place.",
    errno.EDQUOT: "Make room within your quota, or choose another place.",
    errno.EFBIG: "Make room by raising the limit on a file's size (ulimit -f), or use a disk that takes larger files.",
}
"""The errors that mean a lack of room, each with its cure."""
_CURES: Mapping[int | None, str] = {
    **NO_ROOM,
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), "Choose a place where you may write."),
    **dict.fromkeys((errno.EMFILE, errno.ENFILE), "Raise the limit on open files (ulimit -n)."),
    errno.EIO: "Check the disk, or choose another place.",
    errno.EPIPE: "Its reader has gone.",
}
_OPEN_FILES = (Path("/dev"), Path("/dev/fd"), Path("/proc/self/fd"))


def why_unwritable(error: OSError, if_no_room: str = "") -> str:
    """The cause and the cure. `if_no_room` is a further sentence for a lack of room."""
    words = f"cannot be written: {error.strerror}. {_CURES.get(error.errno, 'Check the path.')}"
    return f"{words} {if_no_room}" if if_no_room and error.errno in NO_ROOM else words


@contextmanager
def writing(path: Path, if_no_room: str = "") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(str(path), why_unwritable(error, if_no_room)) from None


def write_together(files: Mapping[Path, bytes], if_no_room: str = "") -> None:
    """All of them whole, or none, so that a new file never lies beside an old one that disagrees with it."""
    with ExitStack() as drafts:
        for path, data in files.items():
            draft = drafts.enter_context(draft_of(path))
            with writing(path, if_no_room):
                draft.write_bytes(data)


def append_lines(file: io.FileIO, lines: bytes) -> None:
    """If they do not all fit, the file ends with the last whole line that did."""
    written = 0
    try:
        while written < len(lines):
            written += file.write(lines[written:])
    except OSError:
        if half := written - lines.rfind(b"\n", 0, written) - 1:
            with suppress(OSError):  # a pipe cannot take it back
                file.truncate(file.tell() - half)
        raise


def is_stream(path: Path) -> bool:
    """A pipe, a device, or a name for an open file such as /dev/stdout. It is written to, and never replaced."""
    return path.exists() and not path.is_dir() and (not path.is_file() or path.parent in _OPEN_FILES)


def target_of(path: Path) -> Path:
    return Path(os.path.realpath(path)) if path.is_symlink() else path


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """Where to write. It takes the place of the file if the `with` ends well."""
    with writing(path):
        draft = new_draft(path)
    if draft is None:
        yield path
        return
    try:
        yield draft
        with writing(path):
            adopt_draft(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def new_draft(path: Path) -> Path | None:
    """A free name beside the file. None if the file can only be written in place."""
    target = target_of(path)
    if is_stream(path) or (target.exists() and not os.access(target.parent, os.W_OK)):
        return None
    return target.with_name(f".interlock-{secrets.token_hex(6)}.draft")


def adopt_draft(draft: Path, path: Path) -> None:
    target = target_of(path)
    if target.exists():
        shutil.copymode(target, draft)
    try:
        draft.replace(target)
    except OSError as error:
        if error.errno != errno.EBUSY:
            raise
        # A file that is mounted by itself, as into a container, cannot be replaced.
        shutil.copyfile(draft, target)
        draft.unlink()
