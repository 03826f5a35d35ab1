"""The route setter's process. It answers each numbered question once, and says so if it has missed one."""

import hashlib
import json
from collections.abc import Sequence

from channels.mqtt.address import Address
from channels.mqtt.credentials import KEY
from channels.vital.architecture import USUAL
from interlock.errors import InputError
from interlock.traffic.messages import Indications
from interlock.traffic.setter import RouteSetter
from scenarios.files.bundled import names_line
from scenarios.files.scenario_file import load_without, standing_station_or_line
from scenarios.line.control.feed import new_setter
from scenarios.line.scenario import LineScenario
from scenarios.live.envelope import Envelope, Label, Post
from scenarios.live.nodes.session import Follower


def line_and_trains(name: str, timetable: str | None) -> LineScenario:
    """Of a scenario, or of a line that stays up. Architectures and steps are nothing to the route setter."""
    if names_line(name):
        scenario = standing_station_or_line(name, USUAL, timetable=timetable)
    elif timetable is None:
        scenario = load_without(name, USUAL, None, None, leave_out=["at"])
    else:
        raise InputError("--timetable", "a scenario names its own. Give a line, or leave it out.")
    if not isinstance(scenario, LineScenario):
        raise InputError(name, "runs at one station, and only a line has a route setter. Give a line's scenario.")
    return scenario


def setter_post(post: Post, scenario: LineScenario) -> Post:
    """Its key depends on the line and the trains, so that a setter which has others is never heard."""
    routes = [(name, *stop.station.routes) for name, stop in scenario.line.stops.items()]
    services = scenario.timetable.services if scenario.timetable else ()
    calls = [(each.name, it.station, it.arrive, it.depart, *it.tracks) for each in services for it in each.calls]
    digest = hashlib.sha256(json.dumps([routes, list(scenario.line.sections), calls]).encode()).digest()
    return Post(post.run, post.key + digest, "setter")


class SetterNode(Follower):
    def __init__(self, scenario: LineScenario, post: Post, brokers: Sequence[Address]) -> None:
        advice = f"Give the route setter the same {KEY}, line and timetable as the field"
        super().__init__(0, "a route setter", setter_post(post, scenario), brokers, (), advice)
        self._scenario = scenario
        self._forget()

    def _forget(self) -> None:
        self._setter: RouteSetter | None = None
        self._number, self._answer = 0, b""

    def _hear(self, topic: str, envelope: Envelope) -> None:
        label, number, _, body = envelope
        if label != Label.INDICATIONS or number < self._number:
            return
        if number > self._number:
            afresh, indications = json.loads(body)
            if afresh:
                self._setter = new_setter(self._scenario)
            elif number > self._number + 1:
                self._setter = None
            requests = self._setter and self._setter.tick(Indications.from_json(indications))
            self._number, self._answer = number, json.dumps(requests and requests.to_json()).encode()
        self._bus.send(*self._to_field(Label.REQUESTS, number, self._answer))
