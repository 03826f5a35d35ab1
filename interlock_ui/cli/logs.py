"""Diagnostic logs, on standard error. They are set by the environment, so that every process of a run obeys."""

import os
import sys
from functools import partial

from channels.mqtt.log import before_first_warning
from interlock.errors import InputError, unknown

_LEVELS = {"debug": 10, "info": 20, "warning": 30}


def start_logs(node: str) -> None:
    level = _setting("INTERLOCK_LOG", "warning", *_LEVELS)
    as_json = _setting("INTERLOCK_LOG_FORMAT", "text", "json") == "json"
    if level == "warning":
        before_first_warning.append(partial(_configure, node, level, as_json=as_json))
    else:
        _configure(node, level, as_json=as_json)


def _configure(node: str, level: str, *, as_json: bool) -> None:
    import structlog

    structlog.configure(
        processors=[
            lambda logger, method, entry: {**entry, "node": node},
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper("iso"),
            structlog.processors.JSONRenderer()
            if as_json
            else structlog.dev.ConsoleRenderer(colors=sys.stderr.isatty()),
        ],
        wrapper_class=structlog.make_filtering_bound_logger(_LEVELS[level]),
        logger_factory=structlog.WriteLoggerFactory(sys.stderr),
    )


def _setting(variable: str, default: str, *others: str) -> str:
    value = os.environ.get(variable, "").lower() or default
    if value not in (default, *others):
        raise InputError(variable, unknown("value", value, dict.fromkeys((default, *others))))
    return value
