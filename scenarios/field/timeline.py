"""The record of a run as it grows, and each subject's present state."""

from collections.abc import Sequence

from interlock.station.bars import BAR_KINDS
from scenarios.result import Entry, Event, Failure, Hazard, Listener, Notice


class Timeline:
    def __init__(self, listeners: Sequence[Listener], *, keep: bool) -> None:
        """A run with no end keeps no record: its listeners hear each entry, and that is all."""
        self.t = 0.0
        self.entries = 0
        self.states: dict[str, str] = {}
        self.at_rest = {"ats": "cut-out"}  # by kind, the state of a subject of which there has been nothing to tell
        self.events: list[Event] = []
        self.notices: list[Notice] = []
        self.hazards: list[Hazard] = []
        self.failures: list[Failure] = []
        self.refusals: dict[str, str] = {}  # by step, the last reason
        self._listeners, self._keep = listeners, keep

    def state_of(self, subject: str) -> str:
        """A train, its ATS and a bar are reported on only once there is something to tell."""
        if state := self.states.get(subject):
            return state
        kind = subject.partition(" ")[0]
        return BAR_KINDS[kind].open if kind in BAR_KINDS else self.at_rest.get(kind, "waiting")

    def differs(self, subject: str, state: str) -> bool:
        return self.states.get(subject) != state

    def state(self, subject: str, state: str, reason: str = "") -> None:
        if self.differs(subject, state):
            self.states[subject] = state
            self.add(Event(self.t, subject, state, reason))

    def notice(self, kind: str, message: str, by: str = "") -> None:
        self.add(Notice(self.t, kind, message, by))
        if kind == "refused":
            step, _, reason = message.partition(": ")
            self.refusals[step] = reason

    def add(self, entry: Entry) -> None:
        self.entries += 1
        match entry:
            case _ if not self._keep:
                pass
            case Event():
                self.events.append(entry)
            case Notice():
                self.notices.append(entry)
            case Hazard():
                self.hazards.append(entry)
            case Failure():
                self.failures.append(entry)
        for listener in self._listeners:
            listener(entry)
