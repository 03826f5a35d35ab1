"""The carrier's log."""

import structlog


def note(level: str, event: str, **details: object) -> None:
    """Silent until a program sets logs up: structlog would otherwise write to its caller's standard output."""
    if structlog.is_configured():
        getattr(structlog.get_logger(), level)(event, **details)
