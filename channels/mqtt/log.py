"""The log of a live run's nodes.

It is silent until a program sets it up: structlog would otherwise write to its caller's standard output. Importing
structlog is a fifth of a node's start, so a node that logs only warnings leaves that until it has one.
"""

import sys
from collections.abc import Callable

before_first_warning: list[Callable[[], None]] = []


def note(level: str, event: str, **details: object) -> None:
    while level == "warning" and before_first_warning:
        before_first_warning.pop()()
    if (structlog := sys.modules.get("structlog")) and structlog.is_configured():
        getattr(structlog.get_logger(), level)(event, **details)
