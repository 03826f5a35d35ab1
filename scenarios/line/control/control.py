"""The control centre."""

from collections.abc import Callable

from scenarios.field.timeline import Timeline
from scenarios.files.commands import Command
from scenarios.line.scenario import ControlStep, LineScenario
from scenarios.line.trains.crews import Crews
from scenarios.result import Entry

Send = Callable[[str, Command, str], None]
"""Gives a station a command, and says who from: station, dispatcher or setter."""


class Control:
    def __init__(self, scenario: LineScenario, timeline: Timeline, crews: Crews, send: Send) -> None:
        self._scenario, self._timeline, self._crews, self._send = scenario, timeline, crews, send

    def hear(self, entry: Entry) -> None:
        """Every entry of the line's timeline."""

    def command(self, station: str, command: Command, by: str) -> None:
        self._send(station, command, by or "station")

    def act(self, step: ControlStep) -> None:
        """A step that `read_control_step` made."""

    def tick(self, now: int) -> None:
        """Once a second, before the stations' cycle."""
        for name, seen in self._crews.sightings().items():
            if not seen.tracks:
                self._crews.let_on(name)
