"""What each type of line must hold. A reader passes over a type or a key that it does not know."""

from collections.abc import Mapping
from types import NoneType
from typing import Any

Shape = Any
"""A type, where float is any number; a set of words, or of types; `[item]`; `(first, second)`; `{key: shape}`; or
`{str: shape}` for any keys."""

_LARGEST = 1e15
_NAMES = [str]
_FIGURE = {int, NoneType}
_WORDS = {str, NoneType}
_VOTE = {
    "t": float,
    "quorum": _NAMES,
    "channels": {str: {"mode": str, "agrees": _NAMES, "differs": _NAMES, "silent": _NAMES, "behind": _NAMES}},
    "frames": {str: int},
}
_DIFFERS = {"t": float, "channel": str, "against": _NAMES, "relays": {str: str}}
_TRAIN = {"name": str, "heading": {"left", "right"}, "pieces": [(int, float)]} | dict.fromkeys(
    ("t", "length", "head", "speed", "acceleration"), float
)
_RECORD = {"fault": str, "where": str, "at": float, "detected_by": _WORDS, "detector": _WORDS, "gap_open": bool}
_RECORD |= {"detected_ms": _FIGURE, "cut_out_ms": _FIGURE, "safe_ms": _FIGURE, "output_gap_ms": int}
_FAILOVER = {"t": float, "number": int, "record": _RECORD}
_NOTICE = {"t": float, "message": str}
_TIMES = {"train": str, "late_s": int, "due": _FIGURE, "finished": bool, "calls": [(_FIGURE, _FIGURE, str)]}
_SCENE = {
    "t": float,
    "states": {str: str},
    "reasons": {str: str},
    "up": {str: _NAMES},
    "timers": {str: float},
    "vote": _VOTE,
    "differences": {str: _DIFFERS},
    "threats": {str: {str: int}},
    "trains": {str: _TRAIN},
    "faults": _NAMES,
    "records": [_FAILOVER],
    "alarms": [_NOTICE],
    "hazards": int,
    "failures": int,
}
LINE_SCENE = {"places": {str: _SCENE}, "times": {str: _TIMES}}

HEAD: Mapping[str, Shape] = {
    **dict.fromkeys(("version", "scenario", "station", "station_file", "checksum"), str),
    **dict.fromkeys(("architecture", "compare", "start", "driver"), str),
    **dict.fromkeys(("format", "part", "networks", "cycle_ms"), int),
    "type": {"head"},
    "seed": {int},
    "channels": _NAMES,
    "duration": {int, float, NoneType},
}
LINES: Mapping[str, Mapping[str, Shape]] = {
    "event": {"subject": str, "state": str, "reason": str},
    **dict.fromkeys(("step", "fault", "refused", "held", "alarm", "process", "call"), _NOTICE),
    "hazard": {"kind": str, "message": str},
    "failure": {"subject": str, "expected": str, "got": str},
    "hand": {"step": str},
    "relays": {"of": _NAMES, "up": _NAMES, "down": _NAMES},
    "timers": {"began": {str: float}},
    "vote": _VOTE,
    "differs": _DIFFERS,
    "threats": {"node": str, "counts": {str: int}},
    "train": _TRAIN,
    "faults": {"at_work": _NAMES},
    "failover": _FAILOVER,
    "times": _TIMES,
    "checkpoint": {"scene": _SCENE},
    "continued": {"part": int},
    "end": {"how": {"finished", "interrupted", "failed"}},
}
_FINISHED = {"passed": bool, "checks": [{"t": float, "until": float, "subject": str, "expected": str, "passed": bool}]}


def fits(value: Any, shape: Shape) -> bool:
    kind = type(value)
    if shape is float or shape is int:
        return (kind is int or kind is shape) and -_LARGEST < value < _LARGEST
    if isinstance(shape, type):
        return kind is shape
    if isinstance(shape, set):
        return kind in shape or (kind is str and value in shape)
    if isinstance(shape, list):
        return kind is list and all(fits(each, shape[0]) for each in value)
    if isinstance(shape, tuple):
        return kind is list and len(value) == len(shape) and all(map(fits, value, shape))
    if kind is dict and str in shape:
        return all(fits(each, shape[str]) for each in value.values())
    return kind is dict and all(key in value and fits(value[key], each) for key, each in shape.items())


def fault_in(line: Any) -> str:
    """What is wrong with a line after the head, if anything."""
    if type(line) is not dict or type(line.get("type")) is not str:
        return "it has no 'type'"
    if not fits(line.get("t"), float) or line["t"] < 0:
        return "it has no time 't'"
    shapes = _FINISHED if line.get("how") == "finished" else LINES.get(line["type"], {})
    for key, shape in shapes.items():
        if not fits(line.get(key), shape):
            return f"its '{key}' is missing or of the wrong kind"
    wrong = [key for key in ("at", "by", "subject", "message") if type(line.get(key, "")) is not str]
    return f"its '{wrong[0]}' is of the wrong kind" if wrong else ""
