"""Reads a journal as the recorder's listing."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from interlock.errors import InputError, unknown
from scenarios.files.commands import BAR_VERBS, ROUTE_VERBS
from scenarios.journal.history import failure_words
from scenarios.journal.line.scene import OF_TRAINS
from scenarios.journal.lines import Line
from scenarios.journal.listing.items import items_up, located
from scenarios.journal.reader import Journal

KINDS = ("indication", "local", "manual", "automatic", "train", "remark")
CONTROLS: Mapping[str, str] = {"station": "local", "dispatcher": "manual", "setter": "automatic"}
"""The kind of a command, by who gave it."""
RISES, FALLS = "0→1", "1→0"

_WORDINGS = (*ROUTE_VERBS.values(), *(words for _, words in BAR_VERBS.values()), "throw points {}", "move lever {}")
_COMMAND = re.compile("|".join(each.format(".+") for each in _WORDINGS))


class Change(NamedTuple):
    t: float
    kind: str  # one of KINDS
    station: str  # or section. Empty for the control centre
    item: str
    change: str  # RISES or FALLS. A remark has none
    note: str


class Listing:
    """Of a period, both ends included. With no `stations` or no `kinds`, it lists all."""

    def __init__(
        self, journal: Journal, start: float, stop: float, stations: Collection[str] = (), kinds: Collection[str] = ()
    ) -> None:
        if journal.part_of:
            journal, stations = journal.part_of, stations or [journal.head.station]
        self._journal, self._start, self._stop = journal, start, stop
        self._home = "" if journal.line else journal.head.station
        self.places = {place for name in stations for place in self._places_named(name)}
        for kind in set(kinds).difference(KINDS):
            raise InputError("--kind", unknown("kind", kind, KINDS))
        self._kinds = kinds or KINDS
        self._before = self._states_before()

    def standing(self) -> dict[str, list[str]]:
        """By place, the items that are 1 before the first line. The others are 0."""
        found: dict[str, list[str]] = {}
        for subject, state in self._before.items():
            place, plain = located(self._journal.line, subject)
            if plain.partition(" ")[0] not in OF_TRAINS and self._wants(_kind(plain), place or self._home):
                found.setdefault(place or self._home, []).extend(items_up(plain, state))
        return {place: items for place, items in found.items() if items}

    def __iter__(self) -> Iterator[Change]:
        states = dict(self._before)
        opening = set(states) if self._start == 0 else set()
        for line in self._journal.lines(self._start, self._stop):
            place = line.get("at", self._home)
            if line["type"] != "event":
                changes = _notice(line, place, on_line=not self._home)
            elif line["t"] == 0 and line["subject"] in opening:
                opening.remove(line["subject"])
                continue
            else:
                plain = located(self._journal.line, line["subject"])[1]
                changes = _event(line, place, plain, states.get(line["subject"]))
                states[line["subject"]] = line["state"]
            yield from (each for each in changes if self._wants(each.kind, each.station))

    def _wants(self, kind: str, place: str) -> bool:
        return kind in self._kinds and (not self.places or place in self.places)

    def _states_before(self) -> dict[str, str]:
        """A subject's first state in a run is no change. A train's is, since it comes from outside."""
        if self._start:
            return self._journal.scene_at(self._start - self._journal.head.cycle_ms / 1000).states
        states: dict[str, str] = {}
        for line in self._journal.lines(0, 0):
            if line["type"] == "event" and line["subject"].partition(" ")[0] not in OF_TRAINS:
                states.setdefault(line["subject"], line["state"])
        return states

    def _places_named(self, name: str) -> list[str]:
        line = self._journal.line
        known = [*line.stations, *line.sections] if line else [self._home]
        found = [name] if name in known else [each for each in known if each in (f"{name}.down", f"{name}.up")]
        if not found:
            raise InputError("--station", unknown("station or section", name, known))
        return found


def _kind(subject: str) -> str:
    return "train" if subject.partition(" ")[0] in (*OF_TRAINS, "describer") else "indication"


def _event(line: Line, place: str, subject: str, was: str | None) -> list[Change]:
    before, after = items_up(subject, was), items_up(subject, line["state"])
    t, kind, reason = line["t"], _kind(subject), line["reason"]
    # With no item that rises, the one that falls says what came in its place.
    now = "" if after or subject.startswith("describer ") else f"{line['state']}: {reason}".removesuffix(": ")
    return [
        *(Change(t, kind, place, item, FALLS, now) for item in before if item not in after),
        *(Change(t, kind, place, item, RISES, reason) for item in after if item not in before),
    ]


def _notice(line: Line, place: str, *, on_line: bool) -> list[Change]:
    """A command, an alarm or a train's time is a pulse, of which only the rise is listed."""
    t, words = line["t"], str(line.get("message", "")).removeprefix(f"{place}: ")
    control = CONTROLS.get(line.get("by", ""))
    match line["type"]:
        case "step" if control or (not on_line and _COMMAND.fullmatch(words)):
            return [Change(t, control or "local", place, words, RISES, "")]
        case "refused":
            step, _, why = words.partition(": ")
            return [Change(t, control or "indication", place, f"refused: {step}", RISES, why)]
        case "alarm":
            return [Change(t, "indication", place, "alarm", RISES, words)]
        case "call":
            item, _, lateness = words.rpartition(", ")
            return [Change(t, "train", place, item, RISES, lateness)]
        case "step" | "fault" | "process":
            return [Change(t, "remark", place, line["type"], "", words)]
        case "hazard":
            return [Change(t, "remark", place, "hazard", "", f"{line['kind']}: {words}")]
        case "failure":
            return [Change(t, "remark", place, "failure", "", failure_words(line))]
    return []
