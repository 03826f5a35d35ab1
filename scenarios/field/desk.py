"""The operator's desk. A command is an input that is up for one cycle."""

from interlock.logic.circuit import Relay
from interlock.logic.relays import CANCEL, KEY, SET
from interlock.station.model import Station
from scenarios.files.scenario import Command, PointsCommand, RouteCommand


def button(command: Command) -> Relay:
    if isinstance(command, PointsCommand):
        return KEY[command.to](command.points)
    return (SET if command.verb == "set" else CANCEL)(command.route)


class Desk:
    def __init__(self, station: Station) -> None:
        self.queue: list[Command] = []
        self._station = station

    def press(self) -> list[Command]:
        """This cycle's commands. One that bears on an earlier one waits a cycle, so that they act in order."""
        queue, self.queue = self.queue, []
        pressed = []
        for place, command in enumerate(queue):
            if any(self._bear_on_each_other(earlier, command) for earlier in queue[:place]):
                self.queue.append(command)
            else:
                pressed.append(command)
        return pressed

    def _bear_on_each_other(self, one: Command, other: Command) -> bool:
        if isinstance(one, RouteCommand) and isinstance(other, RouteCommand):
            both_set = one.verb == other.verb == "set"
            return one.route == other.route or (both_set and other.route in self._station.conflicts[one.route])
        return not self._points(one).isdisjoint(self._points(other))

    def _points(self, command: Command) -> set[str]:
        return (
            {command.points} if isinstance(command, PointsCommand) else set(self._station.routes[command.route].points)
        )
