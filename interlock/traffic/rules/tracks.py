"""Which track a train is sent to."""

from collections.abc import Iterator, Sequence

from interlock.traffic.picture.paths import Option
from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic
from interlock.traffic.rules.meets import booked_before, meet_stands

PATIENCE_S = 300
"""From leaving the last station, for which a train waits for its first choice."""


def ranked(traffic: Traffic, run: Run, options: Sequence[Option]) -> tuple[list[Option], list[Option]]:
    """Those to try now, and those to try only if one of these would lock the line."""
    call, first = options[0][0].spot.call, options[0][0].spot.place
    best = [each for each in options if each[0].spot.place == first]
    others = [each for each in options if each[0].spot.place != first]
    chosen = traffic.paths.choices(run.service, call)
    if run.ends(call):
        return sorted(options, key=lambda each: (each[0].spot.place not in chosen, each in best)), []
    if (
        first in chosen[:1]
        and others
        and (_first_to_meet(traffic, run, call, first) or _in_the_way(traffic, run, first))
    ):
        best, others = others, best
    waited = run.spot.step == 2 * call and run.left_at is not None and traffic.now - run.left_at >= PATIENCE_S
    if waited or any(_waits_for(traffic, run, call, each[0].spot.place) for each in best):
        return [*best, *others], []
    return best, others


def _first_to_meet(traffic: Traffic, run: Run, call: int, berth: str) -> bool:
    """Of two that are to meet on one track, the one that is predicted to arrive first leaves it to the other."""
    station, now = run.service.calls[call].station, traffic.now
    for other in _opposing(traffic, run, call):
        its_call = traffic.call_at(other, station)
        if its_call is None or other.bound.step > 2 * its_call or other.ends(its_call):
            continue
        its_choices = traffic.paths.choices(other.service, its_call)
        sooner = (run.arrival(call, now), run.name) < (other.arrival(its_call, now), other.name)
        if its_choices[:1] == [berth] and (sooner or len(its_choices) == 1):
            return True
    return False


def _opposing(traffic: Traffic, run: Run, call: int) -> Iterator[Run]:
    """Those that will come in before it can leave."""
    station, heading, now = run.service.calls[call].station, run.service.heading, traffic.now
    onward = traffic.paths.link_before(run.service, call + 1)
    for link in dict.fromkeys([onward, *(each.name for each in traffic.network.line.beyond(station, heading))]):
        for other in traffic.claims.get(link, ()):
            its_call = traffic.call_at(other, station)
            if other.service.heading == heading or its_call is None:
                continue
            if link == onward or other.arrival(its_call, now) <= run.departure(call, now):
                yield other
    for other, step in booked_before(traffic, run, onward):
        if other.service.heading != heading and meet_stands(traffic, run, 2 * call + 2, other, step):
            yield other


def _in_the_way(traffic: Traffic, run: Run, berth: str) -> bool:
    """The train that is to overtake it has this track as its first choice."""
    if not run.gives_way or not (fast := traffic.runs.get(run.gives_way[1])):
        return False
    its_call = traffic.call_at(fast, run.service.calls[run.gives_way[0]].station)
    return its_call is not None and traffic.paths.choices(fast.service, its_call)[:1] == [berth]


def _waits_for(traffic: Traffic, run: Run, call: int, berth: str) -> bool:
    """The train in a berth will not leave it until this one has come in, so there is nothing to be patient for."""
    link = traffic.paths.link_before(run.service, call + 1)
    for other in traffic.claims.get(berth, ()):
        its_call = traffic.call_at(other, run.service.calls[call].station)
        if its_call is None or other.bound.step != 2 * its_call + 1:
            continue
        if other.service.heading != run.service.heading:
            if traffic.paths.link_before(other.service, its_call + 1) == run.bound.place:
                return True
        elif other.gives_way == (its_call, run.name) or any(it is run for it, _ in booked_before(traffic, other, link)):
            return True
    return False
