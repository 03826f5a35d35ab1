"""Keeps the route setter told of the line, and fetches its requests."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Protocol

from interlock.line.names import split
from interlock.traffic.messages import Indications, Requests, Sighting
from interlock.traffic.setter import RouteSetter
from interlock.traffic.timetable import Timetable
from scenarios.line.scenario import LineScenario

_FROM_STATIONS = ("route", "signal", "track", "system", "staff", "lever")
_BARS = ("line", "signal-use", "points-use", "area", "electric-lock", "key")
_FROM_THE_CENTRE = ("mode", "stored", "signal-mode", "train-mode", "describer", "hold", "direction", "block")
_TOLD = frozenset((*_FROM_STATIONS, *_BARS, *_FROM_THE_CENTRE))


class SetterProcess(Protocol):
    """The route setter, wherever a driver runs it."""

    @property
    def has_died(self) -> bool:
        """Of itself, or killed from outside."""

    def start(self) -> None: ...

    def kill(self) -> None: ...

    def ask(self, indications: Indications) -> Requests | None:
        """None if it does not answer."""


def new_setter(scenario: LineScenario) -> RouteSetter:
    return RouteSetter(scenario.line, scenario.timetable or Timetable(Path(), ()))


class InProcess:
    has_died = False

    def __init__(self, scenario: LineScenario) -> None:
        self._scenario = scenario
        self._setter: RouteSetter | None = None

    def start(self) -> None:
        self._setter = new_setter(self._scenario)

    def kill(self) -> None:
        self._setter = None

    def ask(self, indications: Indications) -> Requests | None:
        return self._setter.tick(indications) if self._setter else None


class Feed:
    def __init__(self, process: SetterProcess) -> None:
        self.process = process  # a driver may put its own here, before the first second
        self.running = False
        self.trains: dict[str, Sighting] = {}  # in the order in which they passed their last signals
        self._states: dict[str, str] = {}  # as far as they have reached the centre
        self._news: dict[str, str] = {}
        self._held_back: dict[str, str] = {}
        self._moved: dict[str, Sighting | None] = {}
        self._gone: list[str] = []
        self._knows_nothing = True

    def hear(self, subject: str, state: str) -> None:
        if subject.partition(" ")[0] in _TOLD:
            self._news[subject] = state

    def sight(self, trains: Mapping[str, Sighting]) -> None:
        for name in [name for name, seen in self.trains.items() if name not in trains and seen.tracks]:
            del self.trains[name]
            self._gone.append(name)
            self._moved[name] = None
        for name, seen in trains.items():
            if (before := self.trains.get(name)) != seen:
                if before and (before.passed, bool(before.tracks)) != (seen.passed, bool(seen.tracks)):
                    del self.trains[name]
                self.trains[name] = self._moved[name] = seen

    def repair(self) -> None:
        self.running &= not self.process.has_died

    def keep_running(self, *, running: bool) -> None:
        if running and not self.running:
            self.process.start()
            self._knows_nothing = True
        elif self.running and not running:
            self.process.kill()
        self.running = running

    def ask(self, now: int, unheard: Collection[str]) -> Requests | None:
        """The indications of the stations that are `unheard` wait until their links are back."""
        news, self._news, self._held_back = self._held_back | self._news, {}, {}
        for subject in list(news) if unheard else ():
            kind, _, name = subject.partition(" ")
            if kind not in _FROM_THE_CENTRE and split(name)[0] in unheard:
                self._held_back[subject] = news.pop(subject)
        self._states |= news
        moved, self._moved = self._moved, {}
        if self._knows_nothing:
            news, moved = dict(self._states), {**dict.fromkeys(self._gone), **self.trains}
        requests = self.process.ask(Indications(now, news, moved))
        self._knows_nothing = requests is None
        return requests
