"""Secrets come from the environment or from a file that it names, never from a command line. None is ever logged."""

import os
from pathlib import Path

from interlock.errors import InputError

KEY = "INTERLOCK_KEY"
USER, PASSWORD = "INTERLOCK_BROKER_USER", "INTERLOCK_BROKER_PASSWORD"
CA, CERT, CERT_KEY = "INTERLOCK_BROKER_CA", "INTERLOCK_BROKER_CERT", "INTERLOCK_BROKER_CERT_KEY"
MIN_KEY_LENGTH = 16
_MAX_BYTES = 4096


def secret(variable: str) -> str:
    """Its value, or the first line of the file that VARIABLE_FILE names."""
    value, path = os.environ.get(variable, ""), os.environ.get(f"{variable}_FILE")
    if value and path:
        raise InputError(variable, f"is set, and so is {variable}_FILE. Keep one.")
    if not path:
        return value
    try:
        with Path(path).open("rb") as file:
            data = file.read(_MAX_BYTES)
        lines = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig").splitlines()
    except (OSError, UnicodeDecodeError) as error:
        cause = error.strerror if isinstance(error, OSError) else "it is not UTF-8 text"
        raise InputError(f"{variable}_FILE", f"{path} cannot be read: {cause}.") from None
    if not lines or not lines[0]:
        raise InputError(f"{variable}_FILE", f"the first line of {path} is empty. Put the secret there.")
    return lines[0]


def shared_key() -> bytes:
    """Empty if none is given."""
    given = secret(KEY)
    key = given.strip()
    if given and len(key) < MIN_KEY_LENGTH:
        raise InputError(KEY, f"is shorter than {MIN_KEY_LENGTH} characters. Make one with: openssl rand -hex 16")
    return os.fsencode(key)
