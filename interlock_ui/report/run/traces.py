"""What a timing chart shows of a period: each subject's changes, and the commands."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from interlock_ui.report.run.period import Period, millis
from scenarios.journal.line.scene import OF_TRAINS
from scenarios.journal.lines import Line

MAX_CHANGES = 5000
"""More could not be told apart across a page."""

NO_VERDICT, NO_QUORUM, CONTENT = "none", "none", "heard"

View = Callable[[Iterator[Line]], Iterator[Line]]
"""Chooses the lines of a chart."""


class Change(NamedTuple):
    ms: int
    state: str


class Flag(NamedTuple):
    """Something that happens at a moment, and has no state."""

    ms: int
    kind: str  # step, refused, fault, hazard or failure
    words: str


@dataclass
class Traces:
    period: Period  # less than was asked for, if that has too many changes
    changes: dict[str, list[Change]] = field(default_factory=dict)  # by subject
    commands: list[Flag] = field(default_factory=list)


def trace(period: Period, *, with_vote: bool = False, view: View = iter) -> Traces:
    """`with_vote` adds the subjects `quorum`, and `verdict A` and `image A` for each channel."""
    traces, count, now = Traces(period), 0, period.first
    channels = period.journal.head.channels
    for line in view(_opening_lines(period)):
        _note(traces, period.first, line, channels, with_vote)
    for line in view(period.lines()):
        ms = millis(line["t"])
        if count >= MAX_CHANGES and ms > now:
            traces.period = period.cut_to(period.first, max(now, ms - period.journal.head.cycle_ms))
            break
        now = ms
        if line["type"] in ("step", "refused"):
            words = line["message"] if line["type"] == "step" else f"refused: {line['message']}"
            traces.commands.append(Flag(ms, line["type"], f"{line['by']}: {words}" if "by" in line else words))
            count += 1
        elif ms > period.first:
            count += _note(traces, ms, line, channels, with_vote)
    return traces


def _opening_lines(period: Period) -> Iterator[Line]:
    scene = period.opening()
    yield from ({"type": "event", "subject": subject, "state": state} for subject, state in scene.states.items())
    yield scene.vote | {"type": "vote"}
    for channel in period.journal.head.channels:
        line = scene.differences.get(channel)
        yield {"type": "differs", "channel": channel, "relays": line["relays"] if line and "ended" not in line else {}}


def _note(traces: Traces, ms: int, line: Line, channels: list[str], with_vote: bool) -> int:
    """Returns how many changes the line made."""
    # On a line, all that is a train's goes on changing elsewhere, so one place cannot chart it.
    left_out = OF_TRAINS if traces.period.journal.line or traces.period.journal.part_of else ("train",)
    states: dict[str, str] = {}
    if line["type"] == "event" and line["subject"].partition(" ")[0] not in left_out:
        states = {line["subject"]: line["state"]}
    elif with_vote and line["type"] == "vote":
        states = {f"verdict {name}": _verdict(line["channels"].get(name)) for name in channels}
        states["quorum"] = " ".join(line["quorum"]) or NO_QUORUM
    elif with_vote and line["type"] == "differs":
        states = {f"image {line['channel']}": _difference(line["relays"])}
    count = 0
    for subject, state in states.items():
        changes = traces.changes.setdefault(subject, [])
        if not changes or changes[-1].state != state:
            changes.append(Change(ms, state))
            count += 1
    return count


def _verdict(verdict: Line | None) -> str:
    if verdict is None:
        return NO_VERDICT
    signs = {"differs": "≠", "silent": "?", "behind": "<"}
    return " ".join(sign + "".join(verdict[key]) for key, sign in signs.items() if verdict[key]) or CONTENT


def _difference(relays: dict[str, str]) -> str:
    return f"{len(relays):,} relays" if len(relays) > 1 else "".join(relays)
