"""Routes that stay locked for no train. The interlocking never frees them by itself, and they hold others up."""

from collections.abc import Collection, Iterable, Iterator
from typing import Literal

from interlock.traffic.messages import Request
from interlock.traffic.picture.traffic import Traffic
from interlock.traffic.rules.asking import Asker

CANCEL_S = 125
"""A track that picks up improperly counts as occupied for 120 s. Only after that is it plain that no release comes."""
ALARM_S = 300

Use = Literal["none", "entered", "unseen"]
"""Whether a route's first track has dropped since it was set, or has let a train by without dropping."""


class LeftOver:
    """It cancels only what the route setter set itself. Any other route may be locked for a good reason."""

    def __init__(self) -> None:
        self._own: dict[str, Use] = {}
        self._since: dict[tuple[str, str], int] = {}  # by route and complaint
        self._alarmed: set[tuple[str, str]] = set()

    def tick(self, traffic: Traffic, asker: Asker) -> None:
        sightings = [*(run.seen for run in traffic.runs.values() if run.seen), *traffic.specials.values()]
        # The describer still has a train that a track circuit has lost.
        under = {track for seen in sightings for track in seen.tracks}
        self._follow(traffic, asker.granted, under)
        complaints = _complaints(traffic, under, {seen.signal for seen in sightings if seen.standing})
        self._since = {each: self._since.get(each, traffic.now) for each in complaints}
        self._alarmed &= self._since.keys()
        for (name, complaint), since in self._since.items():
            if self._is_spent(traffic, name) and traffic.now - since >= CANCEL_S:
                del self._own[name]
                asker.requests.append(Request("cancel", name))
                asker.alarms.append(f"route {name} was left locked with no train on it, so it is cancelled")
            elif traffic.now - since >= ALARM_S and (name, complaint) not in self._alarmed:
                self._alarmed.add((name, complaint))
                asker.alarms.append(f"route {name} has been locked for {ALARM_S // 60} minutes {complaint}")

    def _follow(self, traffic: Traffic, granted: Iterable[str], under: Collection[str]) -> None:
        self._own = {name: use for name, use in self._own.items() if name in traffic.panel.locked}
        self._own |= dict.fromkeys(granted, "none")
        for name, use in self._own.items():
            first = traffic.network.routes[name].tracks[:1]
            if not traffic.panel.are_clear(first):
                self._own[name] = "entered"
            elif use == "none" and any(each in under for each in first):
                self._own[name] = "unseen"

    def _is_spent(self, traffic: Traffic, name: str) -> bool:
        """One that is open again behind a train that the interlocking saw has been set again, or is fleeted."""
        use = self._own.get(name)
        return use == "unseen" or (use == "entered" and not traffic.panel.is_open(name))


def _complaints(traffic: Traffic, under: set[str], waiting: Collection[str]) -> Iterator[tuple[str, str]]:
    """Of routes with no train on them. Trains are `waiting` at some signals."""
    panel, network = traffic.panel, traffic.network
    ahead = (traffic.routes_ahead(run, hop.move) for run in traffic.runs.values() for hop in run.hops)
    wanted = {route for routes in ahead for route in routes if panel.is_open(route)}
    wanted |= {panel.open[seen.signal] for seen in traffic.specials.values() if seen.signal in panel.open}
    for name in panel.locked:
        route = network.routes[name]
        tracks = [each for each in route.tracks if each not in network.berth_of] or route.tracks
        if not (tracks and _is_watched(traffic, name) and under.isdisjoint(tracks) and panel.are_clear(tracks)):
            continue
        # A cancel would tell the interlocking that a berth is empty, though a train stands in it unseen.
        if any(panel.are_clear([each]) for each in under.intersection(route.tracks)):
            continue
        if name not in wanted:
            yield name, "with no train to use it"
        elif route.signal in waiting and not panel.shows_proceed(route.signal) and _has_the_line(traffic, name):
            yield name, "and its signal does not clear"


def _is_watched(traffic: Traffic, name: str) -> bool:
    """One that is in nobody's way, as a block signal's, may stay locked for good."""
    panel, route = traffic.panel, traffic.network.routes[name]
    return (
        bool(route.conflicts or name in traffic.network.leads_to)
        and not route.is_through
        and panel.mode(route.station) == "automatic"
        and panel.works(route.station)
        and not panel.is_cancelled(route.signal)
    )


def _has_the_line(traffic: Traffic, name: str) -> bool:
    """A starting signal also waits for the train ahead."""
    return name not in traffic.network.leads_to or not traffic.standing_in.get(traffic.network.leads_to[name][0])
