"""Where a broker listens."""

from typing import NamedTuple
from urllib.parse import urlsplit

from interlock.errors import InputError

MQTT_PORT = 1883


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"mqtt://{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}"


def parse_address(url: str) -> Address:
    # The text is not echoed: it might hold a password.
    wrong = InputError("--broker", "expected mqtt://HOST:PORT, with no user name or path, as mqtt://127.0.0.1:1883.")
    try:
        parts = urlsplit(url if "://" in url else f"mqtt://{url}")
        port = MQTT_PORT if parts.port is None else parts.port
        (parts.hostname or "").encode("idna")
    except ValueError:
        raise wrong from None
    if parts.scheme != "mqtt" or not parts.hostname or not port or "@" in parts.netloc or parts.path.strip("/"):
        raise wrong
    return Address(parts.hostname, port)
