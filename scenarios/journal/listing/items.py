"""The recorder's items. Each state of a subject is one, but for its state of rest, in which they are all 0."""

from collections.abc import Mapping

from interlock.line.names import split
from interlock.station.bars import BAR_KINDS
from scenarios.journal.line.plan import LinePlan
from scenarios.journal.line.scene import OF_TRAINS
from scenarios.line.control.steps import AT_REST

_NO_ITEM: Mapping[str, str] = {
    "signal": "stop",
    "indicator": "dark",
    "lamps": "dark",
    "track": "clear",
    "points": "moving",
    "route": "free",
    "lock": "free",
    "crossing": "open",
    "block": "open",
    "detection": "track-circuit",
    "input": "off",
    "relay": "0",
    "output": "0",
    "system": "normal",
    "channel": "running",
    "unit": "running",
    "setter": "running",
    "link": "up",
    "staff": "none",
    "hand-back": "none",
    "train": "gone",
    "ats": "quiet",
    **{kind: each.open for kind, each in BAR_KINDS.items()},
    **AT_REST,
}


def located(line: LinePlan | None, subject: str) -> tuple[str, str]:
    """Its station or section, and what it is called there. A train and the route setter have no place of their own."""
    kind, _, name = subject.partition(" ")
    place, plain = split(name)
    if not line or kind in OF_TRAINS:
        return "", subject
    if kind == "crossing" and not plain:
        return line.roads.get(name, ""), subject
    return place, f"{kind} {plain}".rstrip()


def items_up(subject: str, state: str | None) -> list[str]:
    """Those that are 1 in this state. None is a subject of which nothing has been told."""
    kind, _, name = subject.partition(" ")
    if state is None or state == _NO_ITEM.get(kind):
        return []
    if kind == "describer":
        # A window holds the trains before its signal, or in brackets one that is to come.
        if state.startswith("(") and state.endswith(")"):
            return [f"train {state[1:-1]} announced in window {name}"]
        return [f"train {train} in window {name}" for train in state.split(" ")]
    return [subject if kind in ("relay", "output") else f"{subject} {state}"]
