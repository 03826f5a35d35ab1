"""Which of a timetable's trains a scenario runs: those of its day, and of the next if it goes past midnight."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from interlock.errors import InputError
from interlock.line.model import Line
from interlock.readers.lines.timetable.days import days_of_run
from interlock.readers.lines.timetable_file import MAX_DAYS, read_timetable
from interlock.readers.yaml_tree import Node
from interlock.traffic.timetable import DAY_S, Timetable
from scenarios.files.bundled import find
from scenarios.files.steps import milliseconds
from scenarios.line.files.steps import time_of_day
from scenarios.line.trains.crews import lead_s

KEYS = ("timetable", "day", "changes", "clock", "last_train")


def read_trains(keys: Mapping[str, Node], path: Path, line: Line) -> tuple[Timetable | None, int]:
    """With the time on the timetable's clock at which the run begins."""
    clock_s = time_of_day(keys["clock"]) if "clock" in keys else None
    if "timetable" not in keys:
        for key in (key for key in ("day", "changes", "last_train") if key in keys):
            raise keys[key].error("this is for a timetable, and there is none. Add 'timetable', or take this out.")
        return None, clock_s or 0
    day = day_of(keys)
    basic, *changes = files_of(keys, path)

    @cache
    def through(seconds: int) -> Timetable:
        """The trains of every day up to that of this time."""
        if seconds >= MAX_DAYS * DAY_S:
            raise InputError(str(path), f"runs for more than a timetable's limit of {MAX_DAYS} days. Shorten it.")
        if seconds % DAY_S:
            return through(seconds - seconds % DAY_S)
        return read_timetable(basic, line, day=day, changes=changes, days=seconds // DAY_S + 1)

    own = through(clock_s or 0)
    if clock_s is None:
        first = min((each.begins - lead_s(line, each) for each in own.services), default=60)
        clock_s = max(first - 30, 0) // 60 * 60
    if "last_train" in keys:
        until, kept = time_of_day(keys["last_train"]), set[str]()
        if until < clock_s:
            raise keys["last_train"].error("this is before the run begins. Write a time after midnight as 25:10.")
    else:
        kept, until = {each.name for each in own.services}, max((each.ends for each in own.services), default=0)
        until = clock_s + milliseconds(keys["duration"]) // 1000 if "duration" in keys else until
    whole = through(max(until, clock_s))
    return _between(whole, clock_s if "clock" in keys else 0, until, kept), clock_s


def day_of(keys: Mapping[str, Node]) -> str:
    if (node := keys.get("day")) is None:
        return ""
    day = ", ".join(each.text() for each in (node.value if isinstance(node.value, list) else [node]))
    days_of_run(day, 1, node.place)  # so that a wrong one is refused with its line
    return day


def files_of(keys: Mapping[str, Node], path: Path) -> list[Path]:
    """The basic timetable, then its changes."""
    changes = keys.get("changes")
    nodes = [keys["timetable"], *(changes.value if changes and isinstance(changes.value, list) else [changes])]
    return [find("timetable", each.path(), path.parent, each.place) for each in nodes if each]


def _between(timetable: Timetable, start: int, until: int, kept: set[str]) -> Timetable:
    """Without the trains whose first time has passed or is too late, or that lack a train to be formed of."""
    gone = {each.name for each in timetable.services if each.begins > until and each.name not in kept}
    for parts in (each.onward.trains for each in timetable.services if each.onward):
        # A train cannot split into one part.
        if not gone.issuperset(parts):
            gone.difference_update(parts)
    gone.update(each.name for each in timetable.services if each.begins < start and each.origin != "train")
    for each in timetable.services:
        gone.update(each.onward.trains if each.onward and each.name in gone else ())
    left = (each for each in timetable.services if each.name not in gone)
    services = (it if not it.onward or gone.isdisjoint(it.onward.trains) else replace(it, onward=None) for it in left)
    return replace(timetable, services=tuple(services))
