"""What passes between the line and the route setter, once a second. All of it is plain data, fit for JSON."""

from collections.abc import Mapping
from typing import NamedTuple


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
    trains: Mapping[str, Sighting | None]  # those that have changed. None for one that is gone
