"""What a referee is told, and what it tells."""

from interlock.station.aspects import MAIN_ASPECTS
from interlock.station.lamps import plain_aspect
from interlock.station.layout import Layout
from interlock.station.model import Station
from interlock.station.needs import all_tracks
from io_sim.railway import Railway
from io_sim.referee import Referee
from io_sim.signal_watch import SignalWatch
from scenarios.field.timeline import Timeline
from scenarios.result import Hazard


class Judging:
    """The referee of a station that runs alone. A line has one for all its places, in `Rails`."""

    def __init__(self, station: Station, layout: Layout, railway: Railway, timeline: Timeline) -> None:
        self.referee = Referee(railway, layout)
        self._watch = SignalWatch(railway, layout, unchecked_tracks(station), list(layout.posts))
        self._railway, self._timeline = railway, timeline
        self._changes = -1

    def end_cycle(self, ms: int, thrown: list[str]) -> None:
        referee, watch = self.referee, self._watch
        for points in thrown:
            referee.watch_throw(ms, points)
        if self._changes != self._railway.changes:
            self._changes = self._railway.changes
            watch.review(ms)
        if watch.wrong:
            referee.watch_signals(ms, watch)
        if referee.hazards:
            report_hazards(referee, self._timeline)


def unchecked_tracks(station: Station) -> dict[tuple[str, str], set[str]]:
    """Shunting permission checks no track, and closed-track locking checks its tracks only once."""
    tracks: dict[tuple[str, str], set[str]] = {}
    for route in station.routes.values():
        closed = set(all_tracks(route.locks)) - set(route.signal_control)
        for aspect in (
            (MAIN_ASPECTS if route.is_main else [plain_aspect(route)]) if closed or route.is_permission else ()
        ):
            tracks.setdefault((route.signal, aspect), set()).update(station.tracks if route.is_permission else closed)
    return tracks


def report_hazards(referee: Referee, timeline: Timeline) -> None:
    while referee.hazards:
        hazard = referee.hazards.pop(0)
        timeline.add(Hazard(hazard.ms / 1000, hazard.kind, hazard.message))
