"""What passes between the line and the route setter, once a second. All of it is plain data, fit for JSON."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Sighting(NamedTuple):
    """A train's number, where the describer has it. Names are the line's, such as `Birch/1R`."""

    signal: str  # the next main signal ahead of its head. Empty if a buffer stop or the line's end comes first
    passed: str  # the last that it passed, if any
    tracks: tuple[str, ...]  # under it, from its tail to its head. Empty while it waits to come on to the line
    standing: bool
    call: int  # the index of the call that it is at, or is coming to. One past the last once it has left that
    arrived: bool  # it stands, or has stood, in the berth of that call
    late_s: int  # at the last time that was taken. Less than 0 if it was early


class Indications(NamedTuple):
    now: int  # on the timetable's clock
    states: Mapping[str, str]  # those that have changed, by subject, as in a run's events
    trains: Mapping[str, Sighting | None]
    """Those that have changed, with None for one that is gone. Of two before one signal, the front one comes first."""

    def to_json(self) -> list[Any]:
        return [self.now, dict(self.states), {name: seen and list(seen) for name, seen in self.trains.items()}]

    @classmethod
    def from_json(cls, data: Any) -> "Indications":
        now, states, trains = data
        sightings = {name: it and Sighting(it[0], it[1], tuple(it[2]), *it[3:]) for name, it in trains.items()}
        return cls(now, states, sightings)


class Request(NamedTuple):
    verb: str  # set, cancel or lever
    name: str
    to: str = ""  # a lever's position


class Requests(NamedTuple):
    commands: tuple[Request, ...]
    admitted: Mapping[str, str]  # the waiting trains that may come on, each with its track if it starts at a platform
    shown: Mapping[str, tuple[str, str]]  # the describer's windows and the holds that have changed: state and reason
    alarms: tuple[str, ...]

    def to_json(self) -> list[Any]:
        shown = {subject: list(each) for subject, each in self.shown.items()}
        return [[list(each) for each in self.commands], dict(self.admitted), shown, list(self.alarms)]

    @classmethod
    def from_json(cls, data: Any) -> "Requests":
        commands, admitted, shown, alarms = data
        shown = {subject: (state, reason) for subject, (state, reason) in shown.items()}
        return cls(tuple(Request(*each) for each in commands), admitted, shown, tuple(alarms))
