"""A slow train waits for a faster one that has caught it up."""

from collections.abc import Mapping

from interlock.traffic.picture.paths import OUTSIDE
from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic
from interlock.traffic.rules.holds import GIVEN_UP

MARGIN_S = 180
"""From the slow train's arrival to the fast one's departure."""
WITHIN_STATIONS = 3
TRAINS_BEHIND = 2


def followers(traffic: Traffic) -> Mapping[str, list[Run]]:
    """For each train, the next two behind it."""
    order, found = traffic.network.line.order, dict[str, list[Run]]()
    for heading, sign in (("right", 1), ("left", -1)):
        places = []
        for runs in traffic.standing_in.values():
            for count, run in enumerate(runs):
                if run.service.heading == heading and not run.is_leaving:
                    along = 2 * sign * order[run.service.calls[run.spot.call].station] + run.spot.in_berth
                    # Of two that stand side by side, the faster is the one that may overtake.
                    places.append(((-along, count, -run.service.kind.rank, run.name), run))
        row = [run for _, run in sorted(places, key=lambda each: each[0])]
        found |= {run.name: row[count + 1 : count + 1 + TRAINS_BEHIND] for count, run in enumerate(row)}
    return found


def can_pass(traffic: Traffic, fast: Run, call: int, berth: str) -> bool:
    """It has a track through the station other than this one."""
    step = 2 * call + 1
    given = [spot.place for spot in (fast.spot, *(hop.spot for hop in fast.hops)) if spot.step == step]
    return any(each != berth for each in given or traffic.paths.choices(fast.service, call))


def overtaker(traffic: Traffic, slow: Run, call: int, berths: list[str], behind: list[Run]) -> Run | None:
    """The train for which it is to wait at a call, in one of some berths. Once chosen, that stays while it comes on."""
    station, now = slow.service.calls[call].station, traffic.now
    chosen = traffic.runs.get(slow.gives_way[1]) if slow.gives_way and slow.gives_way[0] == call else None
    if not traffic.network.line.stops[station].overtaking or slow.ends(call):
        return None
    for fast in (chosen, *behind) if chosen else behind:
        its_call = traffic.call_at(fast, station)
        if its_call is None or fast.service.kind.rank >= slow.service.kind.rank or fast.spot == OUTSIDE:
            continue
        onward = traffic.paths.link_before(fast.service, its_call + 1)
        if (
            onward == traffic.paths.link_before(slow.service, call + 1)
            and fast.bound.step <= 2 * its_call + 1
            and its_call - (fast.spot.step - 1) // 2 <= WITHIN_STATIONS
            and (fast is chosen or fast.departure(its_call, now) - slow.arrival(call, now) <= MARGIN_S)
            and fast.hold not in GIVEN_UP
            and not fast.is_stalled(now)
            and any(traffic.paths.fits(slow.service, it) and can_pass(traffic, fast, its_call, it) for it in berths)
        ):
            return fast
    return None
