"""The route setter alone, to the second: a test puts each train before a signal, and reads what is asked for.

At a `loop`, 1RA and 1RB lead in from the left to AT and BT, and 4R and 5R lead on. From the right they are 6LA and 6LB,
then 2L and 3L. At the four berths of `wide`, HWa0 leads in to P1T, HWa1 to P2T and so on.
"""

import re
import tempfile
from functools import cache
from itertools import pairwise
from pathlib import Path

from interlock.line.names import split
from interlock.readers.lines.timetable_file import read_timetable
from interlock.station.layout import OTHER_SIDE
from scenarios.files.bundled import load_line
from tests.interlock.traffic.chance import ladder
from tests.interlock.traffic.sketch import Jumper, Sketch

HEAD = "train,class,station,arrive,depart,track,next,length"
CLASSES = """classes:
  express: {speed: 100, length: 100}
  local: {speed: 100, length: 100, dwell: 20}
  mail: {speed: 100, length: 100, dwell: 90}
  freight: {speed: 100, length: 100, freight: true}
"""
STATIONS = {
    "wide": ladder([420] * 4),
    "halt": ladder([420]),
    "double-east": ladder([420] * 2, east=2),
    "double-west": ladder([420] * 2, west=2),
    "double": ladder([420] * 2, west=2, east=2),
    "no-way-to-P1T": re.sub(r"  HWb0:.*\n", "", ladder([420] * 2, west=2)),
}
DOUBLE = "metres: 1200, blocks: 2, down: [Ea, Wa], up: [Eb, Wb]"


@cache
def line_of(names="ABC", section="metres: 1200, blocks: 2", **kinds):
    """Each station is a `loop`, unless it is named in `kinds`."""
    stations = ", ".join(f"{name}: {kinds.get(name, 'loop')}" for name in names)
    sections = ", ".join(f"{{from: {left}, to: {right}, {section}}}" for left, right in pairwise(names))
    with tempfile.TemporaryDirectory() as folder:
        for name, text in STATIONS.items():
            Path(folder, f"{name}.yaml").write_text(text)
        Path(folder, "line.yaml").write_text(f"format: 1\nstations: {{{stations}}}\nsections: [{sections}]\n{CLASSES}")
        return load_line(Path(folder, "line.yaml"))


def seconds(time):
    hours, minutes, rest = [*map(int, time.split(":")), 0][:3]
    return hours * 3600 + minutes * 60 + rest


class Desk(Sketch):
    def __init__(self, rows, line=None, **days):
        """`rows` are a timetable's, with white space between them and `+` for a space within one."""
        line = line or line_of()
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "times.csv").write_text("\n".join([HEAD, *rows.split()]).replace("+", " "))
            super().__init__(line, read_timetable(Path(folder, "times.csv"), line, **days), seed=0)
        self.shunted, self.blind, self.at_stop, self.asked = set(), set(), set(), []

    def at(self, time):
        """What it asks for at that time, until it asks for no more. A cancel is written `-A/4R`."""
        self.now, self.asked, count = seconds(time), [], None
        while count != len(self.asked):
            count = len(self.asked)
            self.ask()
        return self.asked

    def put(self, name, signal, *, late=0, standing=False):
        """The route that it had is released behind it."""
        service, post = self.services[name], self.layout.posts[signal]
        train = self.trains.setdefault(name, Jumper(service))
        if train.signal not in ("", signal):
            train.passed = train.signal
            self.free(train.signal)
        place = split(signal)[0]
        station = self.line.sections[place].stations[service.heading] if place in self.line.sections else place
        train.call = [call.station for call in service.calls].index(station)
        train.pieces = [self.layout.leaving(post.joint, OTHER_SIDE[service.heading])]
        train.signal, train.standing, train.late_s = signal, standing, late
        starting = place == station and self.line.stops[place].station.signals[split(signal)[1]].kind == "starting"
        train.arrived = standing and starting
        return self

    def stand(self, name, signal, late=0):
        return self.put(name, signal, late=late, standing=True)

    def free(self, signal):
        if route := self.locked.pop(signal, None):
            self.states[f"route {route}"] = "free"

    def hold(self, name):
        return self.states.get(f"hold {name}", "none")

    def windows(self):
        shown = {subject: state for subject, state in self.states.items() if subject.startswith("describer ")}
        return {subject.partition(" ")[2]: state for subject, state in shown.items() if state != "empty"}

    def obey(self, request):
        self.asked.append("-" * (request.verb == "cancel") + request.name)
        if request.verb == "set":
            self.set(request.name)
            if f"stored {request.name}" in self.states:
                self.states[f"stored {request.name}"] = "no"

    def occupied(self):
        return (super().occupied() | self.shunted) - self.blind

    def is_off(self, signal, occupied):
        return signal not in self.at_stop and super().is_off(signal, occupied)
