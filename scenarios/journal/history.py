"""A journal's lines as a history that a person can read and filter."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from interlock.line.names import qualified, split
from scenarios.journal.lines import AGREED, Line

KINDS = ("command", "field", "relay", "system", "fault", "alarm")
_OF_NOTICE = {
    "step": "command",
    "refused": "command",
    "held": "field",
    "call": "field",
    "process": "system",
    "fault": "fault",
    "alarm": "alarm",
}
_SYSTEM = ("system", "channel", "master", "unit", "staff", "mode", "hand-back", "link", "setter")


class Happening(NamedTuple):
    t: float
    kind: str  # one of KINDS
    subject: str  # "signal 1R", "relay 1RA.HR", or a word such as "step", "refused" or "hazard"
    state: str  # empty where the subject has none
    words: str


def history(lines: Iterable[Line], kinds: Collection[str] = KINDS, text: str = "") -> Iterator[Happening]:
    """Those of these kinds that hold every word of the text, in any case."""
    wanted = text.casefold().split()
    for line in lines:
        if line["type"] != "relays" or "relay" in kinds:
            for each in _happenings(line):
                if each.kind in kinds and all(word in " ".join(each[2:]).casefold() for word in wanted):
                    yield each


def failure_words(line: Line) -> str:
    return f"{line['subject']} is {line['got']}, and {line['expected']} was expected"


def _happenings(line: Line) -> Iterator[Happening]:
    t, kind = line["t"], line["type"]
    if kind == "event":
        group = "system" if line["subject"].partition(" ")[0] in _SYSTEM else "field"
        yield Happening(t, group, line["subject"], line["state"], line["reason"])
    elif kind == "relays":
        words = "" if AGREED in line["of"] else f"in channel {', '.join(line['of'])} alone"
        for state in ("down", "up"):
            yield from (Happening(t, "relay", f"relay {_named(line, name)}", state, words) for name in line[state])
    elif kind in _OF_NOTICE:
        yield Happening(
            t, _OF_NOTICE[kind], kind, "", line["message"] + (f" (by the {line['by']})" if "by" in line else "")
        )
    elif kind == "hazard":
        yield Happening(t, "alarm", kind, line["kind"], line["message"])
    elif kind == "failure":
        yield Happening(t, "alarm", kind, "", failure_words(line))
    elif kind == "differs" and line["relays"]:
        relays = ", ".join(f"{name} {state}" for name, state in line["relays"].items())
        words = f"channel {_named(line, line['channel'])} differs from {', '.join(line['against'])}: {relays}"
        yield Happening(t, "system", "differs", "", words)


def _named(line: Line, name: str) -> str:
    """A block unit's relays have the line's names already, and several units may read one."""
    at = line.get("at", "")
    return name if not at else f"{name} in unit {at}" if split(at)[1] else qualified(at, name)
