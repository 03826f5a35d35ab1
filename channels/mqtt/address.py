"""Where a broker listens."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from interlock.errors import InputError

_PORTS = {"mqtt": 1883, "mqtts": 8883}


class Address(NamedTuple):
    host: str
    port: int
    tls: bool = False
    user: str = ""

    def __str__(self) -> str:
        user, host = self.user and f"{quote(self.user, safe='')}@", f"[{self.host}]" if ":" in self.host else self.host
        return f"{'mqtts' if self.tls else 'mqtt'}://{user}{host}:{self.port}"


def parse_address(url: str, option: str = "--broker") -> Address:
    # The text is not echoed: it might hold a password.
    wrong = InputError(option, "expected mqtt://HOST:PORT or mqtts://HOST:PORT, as mqtt://127.0.0.1:1883.")
    try:
        parts = urlsplit(url if "://" in url else f"mqtt://{url}")
        port = _PORTS.get(parts.scheme) if parts.port is None else parts.port
        (parts.hostname or "").encode("idna")
    except ValueError:
        raise wrong from None
    if parts.password is not None:
        raise InputError(option, "holds a password, which others could read. Put it in INTERLOCK_BROKER_PASSWORD.")
    if parts.scheme not in _PORTS or not parts.hostname or not port or parts.path.strip("/") or parts.query:
        raise wrong
    return Address(parts.hostname, port, parts.scheme == "mqtts", unquote(parts.username or ""))


def parse_addresses(urls: str | Sequence[str] | None) -> list[Address]:
    """One broker, or the twin networks' two."""
    addresses = [parse_address(url) for url in ([urls] if isinstance(urls, str) else urls or ())]
    if len(addresses) > 2 or len({each[:2] for each in addresses}) < len(addresses):
        raise InputError("--broker", "give one broker, or two different ones for the networks L and R.")
    return addresses
