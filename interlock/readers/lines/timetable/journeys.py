"""One train's rows, checked: its class, its heading, and times that run forwards."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from interlock.errors import InputError, Place
from interlock.line.model import Line, TrainClass
from interlock.readers.lines.timetable.berths import End, Move, Road
from interlock.readers.lines.timetable.drafts import Draft, Row
from interlock.readers.lines.timetable.words import Names
from interlock.station.layout import OTHER_SIDE, Side
from interlock.traffic.timetable import DAY_S, Onward, clock

OVER_MIDNIGHT_S = 6 * 3600
"""A time that seems to go back is the next day's if that makes it no more than this much later."""


class Visit(NamedTuple):
    station: str
    arrive: int | None
    depart: int | None  # with neither, it passes at a time still to be worked out
    track: str
    place: Place


@dataclass(eq=False)
class Journey:
    """A train on one day. What its workings decide is filled in when they are linked."""

    name: str
    draft: Draft
    day: int
    kind: TrainClass
    heading: Side
    visits: list[Visit]
    kmh: float
    metres: float
    comes: End
    goes: End
    formed: bool = False  # of another train
    onward: Onward | None = None
    roads: dict[int, tuple[Road, ...]] = field(default_factory=dict)  # by the number of the visit

    @property
    def begins(self) -> int:
        first = self.visits[0]
        return (first.depart if first.arrive is None else first.arrive) or 0

    def move(self, number: int) -> Move:
        comes = self.comes if number == 0 else "line"
        goes = self.goes if number == len(self.visits) - 1 else "line"
        return Move(self.visits[number].station, self.heading, comes, goes)


def journey(draft: Draft, name: str, day: int, line: Line, classes: Names) -> Journey:
    if not draft.rows:
        raise InputError(draft.place, f"train {draft.name} calls nowhere. Give its stations and times, or delete it.")
    cell = draft.facts.get("class")
    if cell is None and len(line.classes) > 1:
        raise InputError(draft.place, f"train {draft.name} has no class. Give one of: {', '.join(line.classes)}.")
    kind = line.classes[classes.find(cell.text, cell.place) if cell else next(iter(line.classes))]
    first, last = draft.rows[0], draft.rows[-1]
    heading = _heading(draft, line)
    visits = _visits(draft, kind, day * DAY_S)
    enters = first.arrive.mark != "start" != first.depart.mark and _is_open(line, first.station, OTHER_SIDE[heading])
    leaves = visits[-1].depart is not None and last.depart.mark != "end" and _is_open(line, last.station, heading)
    return Journey(
        name,
        draft,
        day,
        kind,
        heading,
        _with_those_left_out(visits, line),
        min(draft.number("speed", 1, 350) or kind.kmh, line.kmh),
        draft.number("length", 10, 5000) or kind.metres,
        "outside" if enters else "",
        "outside" if leaves else "",
    )


def _is_open(line: Line, station: str, side: Side) -> bool:
    return any((station, entry) not in line.joined for entry in line.stops[station].entries(side))


def _heading(draft: Draft, line: Line) -> Side:
    rows = draft.rows
    if len(rows) == 1:
        return _lone_heading(draft, line)
    rightwards = line.order[rows[1].station] > line.order[rows[0].station]
    for before, row in pairwise(rows):
        step = line.order[row.station] - line.order[before.station]
        if step == 0:
            raise InputError(row.place, f"train {draft.name} is at {row.station} twice. Give one row with both times.")
        if (step > 0) != rightwards:
            cause = f"train {draft.name} has its stations out of order: {row.station} does not lie beyond"
            fix = "List them as it meets them. A train that turns back takes a new name, given under 'next'."
            raise InputError(row.place, f"{cause} {before.station}. {fix}")
    return "right" if rightwards else "left"


def _lone_heading(draft: Draft, line: Line) -> Side:
    """With one call, it comes from outside and ends there, or starts there and leaves."""
    [row] = draft.rows
    sides = [side for side in OTHER_SIDE if _is_open(line, row.station, side)]
    arrives, departs = row.arrive.seconds is not None, row.depart.seconds is not None
    if len(sides) != 1 or arrives == departs:
        raise InputError(row.place, f"train {draft.name} has only one station, so no direction. Give its other calls.")
    return OTHER_SIDE[sides[0]] if arrives else sides[0]


def _visits(draft: Draft, kind: TrainClass, offset: int) -> list[Visit]:
    visits: list[Visit] = []
    latest, latest_at = -1, ""
    for number, row in enumerate(draft.rows):
        times = list(_times(draft, row, first=number == 0, last=number == len(draft.rows) - 1))
        before = latest
        for which, seconds in enumerate(times):
            if seconds is None:
                continue
            if seconds < latest and (seconds - latest) % DAY_S > OVER_MIDNIGHT_S:
                cause = f"train {draft.name} goes back in time: {clock(seconds)} at {row.station} comes after"
                raise InputError(row.place, f"{cause} {clock(latest)} at {latest_at}. Correct one of them.")
            latest = seconds if seconds >= latest else latest + (seconds - latest) % DAY_S
            times[which], latest_at = latest + offset, row.station
        arrive, depart = times
        if row.stops and arrive is None and depart is not None and number:
            arrive = max(depart - kind.dwell_s, before + offset)
        visits.append(Visit(row.station, arrive, depart, row.track, row.place))
    return visits


def _times(draft: Draft, row: Row, *, first: bool, last: bool) -> tuple[int | None, int | None]:
    arrive, depart, marks = row.arrive.seconds, row.depart.seconds, (row.arrive.mark, row.depart.mark)
    cause = ""
    if "cancel" in marks:
        cause = "cannot be cancelled at one station. Write 'cancel' as its station, or give the calls that are left"
    elif ("start" in marks and not first) or ("end" in marks and not last):
        cause = f"can start only at its first station and end only at its last. Take out the mark at {row.station}"
    elif "pass" in marks and None not in (arrive, depart) and arrive != depart:
        cause = f"has two times at {row.station}, and a mark that it passes. Take out one of them"
    elif (first or last) and arrive is None and depart is None:
        cause = f"has no time at {row.station}, its {'first' if first else 'last'} station. Give one"
    elif "pass" in marks:
        return None, arrive if depart is None else depart
    elif depart is None and arrive is not None and not last:
        cause = (
            f"arrives at {row.station} and never departs, yet has more rows. Give a departure, or name the next train"
        )
    if cause:
        raise InputError(row.place, f"train {draft.name} {cause}.")
    return arrive, depart


def _with_those_left_out(visits: list[Visit], line: Line) -> list[Visit]:
    names, whole = list(line.stops), visits[:1]
    for before, visit in pairwise(visits):
        start, end = line.order[before.station], line.order[visit.station]
        step = 1 if end > start else -1
        whole += [Visit(names[each], None, None, "", visit.place) for each in range(start + step, end, step)]
        whole.append(visit)
    return whole
