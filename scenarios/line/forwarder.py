"""Passes what a station reports on to the line's timeline, under the line's names."""

from collections import deque
from typing import TYPE_CHECKING

from interlock.line.names import subject_at
from scenarios.field.timeline import Timeline
from scenarios.result import Entry, Event, Notice

if TYPE_CHECKING:
    from scenarios.line.trains.staff import Staff


class Forwarder:
    staff: "Staff"

    def __init__(self, station: str, timeline: Timeline) -> None:
        self.givers: deque[tuple[str, str]] = deque()  # each command that is on its way, and who gave it
        self._station, self._timeline = station, timeline

    def __call__(self, entry: Entry) -> None:
        if isinstance(entry, Event):
            if self.staff.state != "working" or not entry.subject.startswith("route "):
                self._timeline.state(subject_at(self._station, entry.subject), entry.state, entry.reason)
        elif isinstance(entry, Notice):
            given = entry.kind == "step" and self.givers and self.givers[0][0] == entry.message
            by = self.givers.popleft()[1] if given else ""
            self._timeline.notice(entry.kind, f"{self._station}: {entry.message}", by)
