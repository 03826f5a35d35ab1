"""What a referee is told, and what it tells."""

from interlock.station.aspects import MAIN_ASPECTS
from interlock.station.lamps import plain_aspect
from interlock.station.model import Station
from interlock.station.needs import all_tracks
from io_sim.referee import Referee
from scenarios.field.timeline import Timeline
from scenarios.result import Hazard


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
