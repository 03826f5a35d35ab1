"""A linked journey becomes a service: it gets its tracks, and a time at every station."""

from itertools import accumulate, pairwise

from interlock.errors import InputError
from interlock.line.model import Line
from interlock.readers.lines.timetable.berths import Berths, Road
from interlock.readers.lines.timetable.journeys import Journey, Visit
from interlock.station.table import Finding
from interlock.traffic.timetable import Call, Service


def service(train: Journey, line: Line, berths: Berths, findings: list[Finding]) -> Service:
    visits = _with_its_ends(train, findings)
    roads = []
    for number, visit in enumerate(visits):
        stands = visit.arrive is not None or (number == 0 and not train.comes)
        chosen = train.roads.get(number) or berths.choose(
            train.move(number), visit.track, train.metres, visit.place, stands=stands
        )
        if chosen[0].berth.metres < train.metres:
            message = (
                f"train {train.draft.name} is longer than every track at {visit.station}, so nothing can pass it there."
            )
            findings.append(Finding("warning", visit.place, message))
        roads.append(chosen)
    legs = [_metres(train, number, roads[number][0], roads[number + 1][0], line) for number in range(len(visits) - 1)]
    _time_passes(train, visits, [0.0, *accumulate(legs)], findings)
    calls = (
        Call(visit.station, visit.arrive, visit.depart, tuple([each.berth.track for each in chosen]), visit.place)
        for visit, chosen in zip(visits, roads, strict=True)
    )
    return Service(
        train.name,
        train.kind,
        train.heading,
        tuple(calls),
        train.kmh,
        train.metres,
        "train" if train.formed else "outside" if train.comes else "platform",
        roads[0][0].ways_in[0].entry if train.comes else "",
        roads[-1][0].ways_out[0].entry if train.goes else "",
        train.onward,
    )


def _with_its_ends(train: Journey, findings: list[Finding]) -> list[Visit]:
    """A train does not arrive where it starts, nor depart where it ends."""
    visits = list(train.visits)
    if not train.comes:
        visits[0] = visits[0]._replace(arrive=None)
    if not train.goes:
        last = visits[-1]
        if last.arrive is None and "pass" in (train.draft.rows[-1].arrive.mark, train.draft.rows[-1].depart.mark):
            cause = f"train {train.draft.name} ends at {last.station}, so it cannot pass it"
            raise InputError(last.place, f"{cause}. Give its arrival, or its further calls.")
        if last.depart is not None and last.depart != last.arrive and "next" not in train.draft.facts:
            message = (
                f"train {train.draft.name} goes no further than {last.station}, so it is taken off the line on arrival."
            )
            findings += [Finding("warning", last.place, message)] * (train.draft.rows[-1].depart.mark != "end")
        visits[-1] = last._replace(arrive=last.depart if last.arrive is None else last.arrive, depart=None)
    return visits


def _metres(train: Journey, number: int, here: Road, there: Road, line: Line) -> float:
    """From one berth's far end to the next's."""
    before, after = train.visits[number], train.visits[number + 1]
    for out in here.ways_out:
        section = line.joined[before.station, out.entry]
        for way in there.ways_in:
            if way.entry == section.entries[train.heading]:
                return out.metres + section.metres + way.metres
    cause = f"no line leads from track {here.berth.track} at {before.station} to {there.berth.track} at {after.station}"
    raise InputError(after.place, f"{cause}. Choose tracks on the same line.")


def _time_passes(train: Journey, visits: list[Visit], metres: list[float], findings: list[Finding]) -> None:
    timed = [number for number, each in enumerate(visits) if each.arrive is not None or each.depart is not None]
    for start, end in pairwise(timed):
        before, after = visits[start], visits[end]
        leaves = before.depart or 0
        seconds = ((after.depart or 0) if after.arrive is None else after.arrive) - leaves
        distance = metres[end] - metres[start]
        for number in range(start + 1, end):
            share = (metres[number] - metres[start]) / distance
            visits[number] = visits[number]._replace(depart=leaves + round(seconds * share))
        if seconds < (least := round(distance * 3.6 / train.kmh)):
            message = (
                f"train {train.draft.name} has {seconds} s from {before.station} to {after.station}, "
                f"and {distance:,.0f} m take {least} s at {train.kmh:g} km/h. It will be late."
            )
            findings.append(Finding("warning", after.place, message))
