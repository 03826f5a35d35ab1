"""The operator's desk. A command is a few buttons, each an input that changes over for one cycle."""

from interlock.logic.circuit import Relay
from interlock.logic.relays import (
    BKEY,
    BWR,
    FLEET,
    FLR,
    KEEP,
    LIFT,
    LKEY,
    LWR,
    MAINTAIN,
    NKEY,
    NR,
    OWR,
    QR,
    RKEY,
    RR,
    SET,
    side,
)
from interlock.station.model import Station
from scenarios.files.commands import BAR_VERBS, LIFTING, Command

_PLAIN = ("set", "cancel", "points")


def buttons(command: Command) -> list[Relay]:
    verb, name = command.verb, command.name
    if verb == "points":
        return [(NKEY if command.to == "normal" else RKEY)(name)]
    if verb == "lever":
        return [LKEY(side(name, command.to))]
    first = BKEY(f"{name}.{command.to}") if verb in BAR_VERBS else KEEP(name) if verb == "cancel" else SET(name)
    functions = {"fleet": [FLEET], "unfleet": [FLEET], "maintenance": [MAINTAIN]}.get(verb, [])
    return [first, *functions, *([LIFT] if verb in LIFTING else [])]


def answer(command: Command) -> Relay | None:
    """The relay that is up if the command was accepted. None for one that always is."""
    verb, name = command.verb, command.name
    if verb == "points":
        return (NR if command.to == "normal" else RR)(name)
    if verb == "lever":
        return LWR(side(name, command.to))
    if verb in BAR_VERBS:
        return (OWR if verb in LIFTING else BWR)(f"{name}.{command.to}")
    return FLR(name) if verb == "fleet" else QR(name) if verb in ("set", "maintenance") else None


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
        if one.verb != other.verb and not (one.verb in _PLAIN and other.verb in _PLAIN):
            return True  # they may need different function buttons
        if one.verb in BAR_VERBS or one.verb == "lever":
            return one.name == other.name
        if "points" in (one.verb, other.verb):
            return not self._points(one).isdisjoint(self._points(other))
        both_set = "cancel" not in (one.verb, other.verb)
        ones, others = ({each.name, *self._station.parts.get(each.name, ())} for each in (one, other))
        conflicts = both_set and any(each in self._station.conflicts[route] for route in ones for each in others)
        return conflicts or one.name in others or other.name in ones

    def _points(self, command: Command) -> set[str]:
        return {command.name} if command.verb == "points" else set(self._station.routes[command.name].points)
