"""Linking each train to its next working: it turns back, continues, splits or joins."""

import re
from collections.abc import Collection, Mapping, Sequence

from interlock.errors import InputError, Place, unknown
from interlock.readers.lines.timetable.berths import Berths, Road, ranked
from interlock.readers.lines.timetable.journeys import Journey
from interlock.station.table import Finding
from interlock.traffic.timetable import DAY_S, Onward, clock

OVERNIGHT_S = 12 * 3600
"""A next working that seems to leave too early is the next day's if it then waits no longer than this."""

Day = Mapping[str, Journey]
"""By the names that the file gives."""


def link(days: Sequence[Day], known: Collection[str], berths: Berths) -> list[Finding]:
    """`known` has every train in the files, whether it runs or not."""
    findings: list[Finding] = []
    forms = {each: _nexts(each, days, known, findings) for day in days for each in day.values()}
    formed_of: dict[Journey, list[Journey]] = {}
    for each, nexts in forms.items():
        for onward in nexts:
            formed_of.setdefault(onward, []).append(each)
            onward.formed, onward.comes = True, ""
    # In order of time, so that a length is handed down a whole day's workings.
    for each in sorted((each for each in forms if forms[each]), key=_ends):
        nexts = forms[each]
        arrivals = sorted(formed_of[nexts[0]], key=_ends)
        if len(arrivals) > 2 or (len(nexts) > 1 and any(len(formed_of[onward]) > 1 for onward in nexts)):
            cause = "two trains may join into one, or one may split into two, but no more at once"
            raise InputError(_place(each), f"{cause}. Check which trains name {nexts[0].name} as their next.")
        if each is arrivals[-1]:
            _hand_over(arrivals, nexts, berths)
    return findings


def _place(train: Journey) -> Place:
    return train.draft.facts["next"].place


def _ends(train: Journey) -> int:
    last = train.visits[-1]
    return (last.depart if last.arrive is None else last.arrive) or 0


def _nexts(train: Journey, days: Sequence[Day], known: Collection[str], findings: list[Finding]) -> list[Journey]:
    if "next" not in train.draft.facts:
        return []
    text, place = train.draft.facts["next"].text, _place(train)
    names = [text.replace(" ", "")]
    if names[0] not in known:
        parts = [each.strip() for each in re.split(r"[,;+&/、]| and ", text)]
        whole = [part.replace(" ", "") for part in parts]
        names = whole if all(each in known for each in whole) else " ".join(parts).split()
    if not 1 <= len(set(names)) == len(names) <= 2 or train.draft.name in names:
        raise InputError(place, "a train forms one other train, or splits into two. Name one or two.")
    train.goes = ""
    nexts = []
    for name in names:
        if name not in known:
            raise InputError(place, unknown("train", name, known))
        onward, tomorrow = days[train.day].get(name), days[train.day + 1] if train.day + 1 < len(days) else {}
        if onward and _ends(train) - DAY_S <= onward.begins <= _ends(train) - DAY_S + OVERNIGHT_S:
            # Today's train of that name was formed yesterday, so it stands at the platform.
            onward.comes = ""
            onward = tomorrow.get(name)
        elif not onward:
            onward = tomorrow.get(name)
            if not onward or not 0 <= onward.begins - _ends(train) <= OVERNIGHT_S:
                message = f"train {name} does not run that day, so {train.name} does not form it."
                findings.append(Finding("warning", place, message))
                onward = None
        if onward:
            _check_meeting(train, onward)
            nexts.append(onward)
    return nexts if len(nexts) == len(names) else []


def _check_meeting(train: Journey, onward: Journey) -> None:
    last, first = train.visits[-1], onward.visits[0]
    if last.station != first.station:
        cause = f"train {train.name} ends at {last.station}, and {onward.name} starts at {first.station}"
        raise InputError(_place(train), f"{cause}. Name a train that starts where this one ends.")
    if first.depart is None or first.depart <= _ends(train):
        cause = f"train {onward.name} leaves {first.station} at {clock(first.depart or onward.begins)}"
        raise InputError(
            _place(train), f"{cause}, and {train.name} arrives at {clock(_ends(train))}. Let it leave later."
        )


def _hand_over(arrivals: Sequence[Journey], nexts: Sequence[Journey], berths: Berths) -> None:
    _share_lengths(arrivals, nexts)
    if len(nexts) > 1:
        _check_parting(arrivals[0], *nexts)
    names = tuple(each.name for each in nexts)
    for each in arrivals:
        if len(arrivals) > 1 or len(nexts) > 1:
            each.onward = Onward("join" if len(arrivals) > 1 else "split", names)
        else:
            each.onward = Onward("continue" if nexts[0].heading == each.heading else "turn-back", names)
    members = [*((each, len(each.visits) - 1) for each in arrivals), *((each, 0) for each in nexts)]
    _share_tracks(members, sum(each.metres for each in arrivals), berths)


def _share_lengths(arrivals: Sequence[Journey], nexts: Sequence[Journey]) -> None:
    """A working with no length of its own has what the others leave."""
    metres = sum(each.metres for each in arrivals)
    free = [each for each in nexts if "length" not in each.draft.facts]
    if len(free) == 1:
        free[0].metres = max(metres - sum(each.metres for each in nexts if each not in free), 10)
    if abs(metres - sum(each.metres for each in nexts)) > 0.5:
        before, after = (" and ".join(f"{it.name} ({it.metres:g} m)" for it in each) for each in (arrivals, nexts))
        raise InputError(_place(arrivals[-1]), f"{before} cannot become {after}. Give lengths that add up.")


def _check_parting(whole: Journey, front: Journey, rear: Journey) -> None:
    for part, other, blocked in (
        (front, rear, front.heading != whole.heading),
        (rear, front, rear.heading == whole.heading),
    ):
        if blocked and (other.heading != part.heading or (other.visits[0].depart or 0) >= (part.visits[0].depart or 0)):
            cause = f"train {part.name} cannot leave, because {other.name} stands in its way"
            raise InputError(_place(whole), f"{cause}. Name the front part first, or change their times.")


def _share_tracks(members: Sequence[tuple[Journey, int]], metres: float, berths: Berths) -> None:
    """They all stand on one track, so each keeps only the choices that the others can use too."""
    choices, asked = [], []
    for train, number in members:
        visit, move = train.visits[number], train.move(number)
        named = berths.named(move, visit.track, metres, visit.place)
        fitting = berths.fitting(move, metres, visit.place, stands=True)
        choices.append(fitting)
        if named:
            asked.append((train, visit, named))

    def like(road: Road, among: Sequence[Road]) -> Road | None:
        return next((each for each in among if each.tracks & road.tracks), None)

    shared = [road for road in choices[0] if all(like(road, each) for each in choices)]
    names, place = " and ".join(train.name for train, _ in members), _place(members[0][0])
    station = members[-1][0].visits[0].station
    if not shared:
        raise InputError(place, f"no track at {station} serves {names}, which must share one. Check 'next'.")
    order = ranked([], "", shared)
    for train, visit, named in asked:
        track = named[0].berth.track
        if not like(named[0], asked[0][2][:1]):
            cause = f"train {train.name} is on track {track}, and {asked[0][0].name} on {asked[0][2][0].berth.track}"
            raise InputError(visit.place, f"{cause}. One forms the other, so give them the same track.")
        for road in (each for each in named if not like(each, shared)):
            fix = f"Choose from: {', '.join(each.berth.track for each in shared)}."
            raise InputError(visit.place, f"track {road.berth.track} at {station} cannot serve {names}. {fix}")
    if asked:
        _, visit, named = max(asked, key=lambda each: len(each[2]))
        order = ranked([own for road in named if (own := like(road, shared))], visit.track, shared)
    for (train, number), own_choices in zip(members, choices, strict=True):
        train.roads[number] = tuple(own for road in order if (own := like(road, own_choices)))
