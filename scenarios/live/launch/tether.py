"""The field's line to the launcher that started it: JSON lines on its standard input and output.

field -> launcher   {"entry": [TYPE, {...}]}, {"t": S, "lines": [...]}, {"kill": NAME}, {"start": NAME},
                    then {"result": ...} or {"error": ...}
launcher -> field   {"done": NAME} for each kill and start, and {"died": NAME, "how": TEXT}
"""

import asyncio
import json
import os
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from channels.mqtt.lifeline import hold_lifeline
from scenarios.journal.lines import Line
from scenarios.result import Entry

BROKERS = ("broker", "broker R")
SETTER = "setter"


def tell(**message: object) -> None:
    try:
        print(json.dumps(message), flush=True)
    except OSError:  # a broken pipe, which Windows calls an invalid argument
        os._exit(0)  # the launcher has died


def tell_entry(entry: Entry) -> None:
    tell(entry=[type(entry).__name__, asdict(entry)])


def tell_lines(t: float, lines: list[Line]) -> None:
    tell(t=t, lines=lines)


class Tether:
    def __init__(self, on_death: Callable[[str, str], None]) -> None:
        self._on_death = on_death
        self._done = asyncio.Event()
        self._asked = 0
        loop = asyncio.get_running_loop()

        def hand_over(line: bytes) -> None:
            if not loop.is_closed():
                loop.call_soon_threadsafe(self._on_message, json.loads(line))

        hold_lifeline(hand_over)

    def ask(self, action: str, name: str) -> None:
        self._done.clear()
        self._asked += 1
        tell(**{action: name})

    async def done(self) -> None:
        """Returns when each process is dead, or has been started. The launcher bounds both, or ends this one."""
        await self._done.wait()

    def _on_message(self, message: dict[str, Any]) -> None:
        if "died" in message:
            self._on_death(message["died"], message["how"])
            return
        self._asked -= 1
        if not self._asked:
            self._done.set()
