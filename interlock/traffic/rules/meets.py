"""Trains take each link in the timetable's order, unless waiting for one that is late would cost too much."""

from collections.abc import Iterator

from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic
from interlock.traffic.rules.holds import GIVEN_UP, Hold
from interlock.traffic.rules.overtaking import MARGIN_S, can_pass

DECIDE_S = 120
"""A train that halts looks this long before its departure at whether its meet should be moved."""


def booked_before(traffic: Traffic, run: Run, link: str) -> Iterator[tuple[Run, int]]:
    """The trains that should use a link before this one and have no leave to yet, each with its step there."""
    bookings = traffic.booked.get(link, ())
    count = next((place for place, (_, name, _) in enumerate(bookings) if name == run.name), 0)
    for _, name, step in bookings[:count]:
        other = traffic.runs[name]
        lost_its_turn = other.hold in GIVEN_UP or (other.gives_way and 2 * other.gives_way[0] + 2 == step)
        if other.bound.step < step and not lost_its_turn and not other.is_stalled(traffic.now):
            yield other, step


def waits_its_turn(traffic: Traffic, run: Run, step: int, link: str, berth: str) -> Hold | None:
    """`berth` is where it would wait, if it is on the line."""
    for other in traffic.claims.get(link, ()):
        if other.service.heading != run.service.heading:
            return Hold("meet", f"it waits for {other.name} to come off {link}", other.name)
    for other, its_step in booked_before(traffic, run, link):
        if other.service.heading != run.service.heading:
            if meet_stands(traffic, run, step, other, its_step):
                return Hold("meet", f"{other.name} is booked the other way over {link} before it", other.name)
        elif _follows(traffic, run, step, other, its_step, berth):
            return Hold("order", f"{other.name} is booked over {link} before it", other.name)
    return None


def meet_stands(traffic: Traffic, run: Run, step: int, other: Run, its_step: int) -> bool:
    """It is moved to the next station if the opposing train has not got there when the time comes to decide."""
    now, call, its_call = traffic.now, step // 2 - 1, its_step // 2
    if other.seen and other.spot.step >= its_step - 1:
        return True
    if call < 0:
        return False
    leaves = run.departure(call, now)
    if run.halts(call) and now < leaves - DECIDE_S:
        return True
    # Over a short section a punctual train has not got there either, and waiting for it costs nothing.
    return other.arrival(its_call, now) <= leaves


def _follows(traffic: Traffic, run: Run, step: int, other: Run, its_step: int, berth: str) -> bool:
    if not step:
        return other.seen is not None
    now, call, its_call = traffic.now, step // 2 - 1, its_step // 2 - 1
    margin = MARGIN_S if other.service.kind.rank < run.service.kind.rank else 0
    return other.departure(its_call, now) <= run.departure(call, now) + margin and can_pass(
        traffic, other, its_call, berth
    )
