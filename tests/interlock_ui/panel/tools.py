"""A client for a test's own panel, and a station that moves only when the test says so."""

import json
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from interlock_ui.panel.guards import TOKEN_HEADER
from interlock_ui.panel.opening import opened
from scenarios.files.scenario_file import standing_scenario
from scenarios.files.steps import StepReader
from scenarios.journal.recorder import Recorder
from scenarios.journal.recording import Recording
from scenarios.live.sender import Answer
from scenarios.virtual import World
from tests.scenarios.live.tools import PATIENCE_S

SLOWEST = 0.01
"""At this speed a run may be silent for minutes, and still be live."""


class Client:
    """It asks as the page does, unless a header is given another value, or None."""

    def __init__(self, address):
        parts = urlsplit(address)
        self.port, self.token = parts.port, parts.fragment
        self._headers = {"Host": parts.netloc, "Origin": f"http://{parts.netloc}", TOKEN_HEADER: self.token}

    def request(self, method, path, body=None, headers=None):
        headers = {name: value for name, value in (self._headers | (headers or {})).items() if value is not None}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)) as connection:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return response.status, response.read().decode(), response.headers

    def get(self, what, **query):
        status, text, _ = self.request("GET", f"/api/{what}?{urlencode(query)}")
        assert status == 200, text
        return json.loads(text)


class Station:
    def __init__(self, scenario, recording, panel):
        self.recording, self.source, self.address = recording, panel.source, panel.address
        self.client = Client(panel.address)
        self.given = []
        self.reader = StepReader.beside(scenario)
        self._world = World(scenario, recorder=Recorder(scenario, recording.hear, every_cycle=True))

    def run(self, cycles):
        for _ in range(cycles):
            self._world.step()

    def give(self, text):
        step, field = self.reader.read_one(text), self._world.field
        self.given.append(step.text)
        field.give(step.action, step.text)
        self.run(3)
        reason = field.timeline.refusals.pop(str(step.action), "")
        return Answer(str(step.action), not reason, reason, field.timeline.t)

    async def send(self, text):
        return self.give(text)


@contextmanager
def standing(station="loop", architecture="2oo3", *, networks=1, port=0, begun=True):
    scenario = standing_scenario(str(station), architecture, None, cycle_ms=1000, cold=False, seed=0, networks=networks)
    recording = Recording(scenario, "virtual", watched=True)
    with opened(recording, SLOWEST, port) as panel:
        it = Station(scenario, recording, panel)
        if begun:
            panel.source.send = it.send
            it.run(1)
        yield it


def filled_in(form, client, number):
    """As a user would who took the first of everything."""
    step = dict(form["fixed"])
    for field in (each for each in form["fields"] if not each.get("optional")):
        first = field.get("choices", [None])[0]
        by_type = {"choice": first, "several": [first], "groups": [[first]], "number": field.get("usual")}
        by_type |= {"train": f"T{number}", "text": "T0"}
        relay = field["type"] == "relay" and client.get("relays", among=field["among"])[0]
        step[field["key"]] = relay or by_type[field["type"]]
    return json.dumps(step)
