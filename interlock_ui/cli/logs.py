"""Diagnostic logs, on standard error. They are set by the environment, so that every process of a run obeys."""

import os
import sys

import structlog

from interlock.errors import InputError, unknown

_LEVELS = {"debug": 10, "info": 20, "warning": 30}


def start_logs(node: str) -> None:
    level = _setting("INTERLOCK_LOG", "warning", *_LEVELS)
    as_json = _setting("INTERLOCK_LOG_FORMAT", "text", "json") == "json"
    structlog.configure(
        processors=[
            structlog.contextvars.merge_contextvars,
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper("iso"),
            structlog.processors.JSONRenderer()
            if as_json
            else structlog.dev.ConsoleRenderer(colors=sys.stderr.isatty()),
        ],
        wrapper_class=structlog.make_filtering_bound_logger(_LEVELS[level]),
        logger_factory=structlog.WriteLoggerFactory(sys.stderr),
    )
    structlog.contextvars.bind_contextvars(node=node)


def _setting(variable: str, default: str, *others: str) -> str:
    value = os.environ.get(variable, "").lower() or default
    if value not in (default, *others):
        raise InputError(variable, unknown("value", value, dict.fromkeys((default, *others))))
    return value
