"""Asks for routes like any operator: only when they can be had, and ever less often if they are refused."""

from collections.abc import Collection, Iterable

from interlock.traffic.messages import Request
from interlock.traffic.picture.traffic import Traffic

ANSWER_S = 3
"""A request is taken as under way for this long. The wait doubles with each that comes to nothing."""
LONGEST_S = 96
ALARM_AFTER = 3


class Asker:
    def __init__(self) -> None:
        self.requests: list[Request] = []
        self.alarms: list[str] = []
        self.granted: list[str] = []  # the routes that it asked for, in the second in which they are taken
        self._asked: dict[str, tuple[int, int]] = {}  # by route or lever: when, and how many times in a row

    def begin(self, traffic: Traffic) -> None:
        self.requests, self.alarms = [], []
        self.granted = [name for name in self._asked if name in traffic.panel.locked]
        self._asked = {
            name: (when, count)
            for name, (when, count) in self._asked.items()
            if traffic.now - when < 2 * LONGEST_S and name not in traffic.panel.locked
        }

    def can_have(self, traffic: Traffic, routes: Iterable[str], own_tracks: Collection[str] = ()) -> bool:
        panel = traffic.panel
        for name in (each for each in routes if not panel.is_open(each)):
            route = traffic.network.routes[name]
            rivals = (*route.conflicts, *route.overlaps)
            if not (
                panel.works(route.station)
                and panel.is_free(name)
                and panel.are_clear(route.tracks, own_tracks)
                and all(panel.is_free(each) and not self._is_under_way(traffic, each) for each in rivals)
                and not panel.is_barred(name)
                and (name not in traffic.network.leads_to or panel.link_allows(*traffic.network.leads_to[name]))
            ):
                return False
        return True

    def ask(self, traffic: Traffic, routes: Iterable[str]) -> None:
        for name in (each for each in routes if not traffic.panel.is_open(each)):
            if self.levers_lie(traffic, name):
                self._send(traffic, Request("set", name), f"route {name}")

    def levers_lie(self, traffic: Traffic, route: str) -> bool:
        """As the route needs them. Any that does not is asked to."""
        levers = traffic.network.routes[route].levers
        wrong = [(name, side) for name, side in levers if traffic.panel.states.get(f"lever {name}", side) != side]
        for name, side in wrong:
            self._send(traffic, Request("lever", name, side), f"lever {name}")
        if not wrong:
            for name, _ in levers:
                self._asked.pop(name, None)
        return not wrong

    def _send(self, traffic: Traffic, request: Request, words: str) -> None:
        when, count = self._asked.get(request.name, (0, 0))
        if not count or traffic.now - when >= min(ANSWER_S << min(count - 1, 8), LONGEST_S):
            self.requests.append(request)
            self._asked[request.name] = traffic.now, count + 1
            if count == ALARM_AFTER:
                self.alarms.append(f"{words} has been asked for {count} times, and does not answer")

    def _is_under_way(self, traffic: Traffic, route: str) -> bool:
        return route in self._asked and traffic.now - self._asked[route][0] < ANSWER_S
