"""When a route is due."""

from interlock.traffic.picture.paths import Hop
from interlock.traffic.picture.run import Run
from interlock.traffic.picture.traffic import Traffic

SIGNALS_AHEAD = 3
CROSSING_S = 60
"""A departure over a level crossing is set this long beforehand, so that the road is not shut for longer."""
EARLIEST_S = 300
"""No departure is set sooner than this before its time. A train with a long stop would take the line from others."""


def is_near(traffic: Traffic, run: Run, hop: Hop) -> bool:
    """Its first signal is one of the three ahead of the train."""
    return not set(traffic.signals_ahead(run)[:SIGNALS_AHEAD]).isdisjoint(hop.move.signals)


def home_is_due(traffic: Traffic, run: Run, hop: Hop) -> bool:
    """Once the last station's starting signal has cleared, and no train ahead has still to pass the home signal."""
    link = hop.move.origin
    starting = next((each.move.signals for each in run.hops if each.spot.place == link), ())
    cleared = run.spot.place == link or (bool(starting) and traffic.panel.shows_proceed(starting[-1]))
    return cleared and traffic.is_first(run, link)


def departure_is_in_view(traffic: Traffic, run: Run, hop: Hop) -> bool:
    """From now on the train may be given the line ahead."""
    call = hop.spot.call - 1
    soon = not run.halts(call) or traffic.now >= run.booked_departure(call) - EARLIEST_S
    return soon and is_near(traffic, run, hop) and traffic.is_first(run, hop.move.origin)


def departure_is_due(traffic: Traffic, run: Run, hop: Hop) -> bool:
    call = hop.spot.call - 1
    if run.halts(call) and any(traffic.network.routes[route].over_crossing for route in hop.move.routes):
        arrived = run.arrived_at is not None and run.spot.call == call
        return arrived and traffic.now >= run.ready(call, traffic.now) - CROSSING_S
    return departure_is_in_view(traffic, run, hop)
