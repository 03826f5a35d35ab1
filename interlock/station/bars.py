"""What an operator can put in the way of routes: a line block, equipment out of use, a released area or lock."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from interlock.station.needs import Lies, Routes, all_tracks, uses

if TYPE_CHECKING:
    from interlock.station.model import Area, Station


class BarKind(NamedTuple):
    thing: str
    open: str  # the names of its two states
    barred: str


BAR_KINDS: Mapping[str, BarKind] = {
    "line": BarKind("track", "open", "blocked"),
    "signal-use": BarKind("signal", "in-use", "out-of-use"),
    "points-use": BarKind("points", "in-use", "out-of-use"),
    "area": BarKind("area", "restored", "released"),
    "electric-lock": BarKind("the electric lock of points", "restored", "released"),
    "key": BarKind("key", "out", "in"),
}


class Bar(NamedTuple):
    kind: str
    name: str
    routes: tuple[str, ...]  # it and these exclude each other

    @property
    def owner(self) -> str:
        return f"{self.name}.{self.kind}"

    @property
    def subject(self) -> str:
        return f"{self.kind} {self.name}"

    def words(self, *, barred: bool) -> str:
        kind = BAR_KINDS[self.kind]
        state = (kind.barred if barred else kind.open).replace("-", " ")
        return f"{kind.thing} {self.name} {'are' if kind.thing == 'points' else 'is'} {state}"


def find_bars(station: "Station") -> Iterator[Bar]:
    for track, on in station.routes_on.items():
        yield Bar("line", track, tuple(route.name for route in on))
    for signal, routes in station.routes_from.items():
        yield Bar("signal-use", signal, tuple(route.name for route in routes))
    for points, over in station.routes_over.items():
        yield Bar("points-use", points, tuple(route.name for route in over))
        if station.points[points].by_hand:
            yield Bar("electric-lock", points, tuple(route.name for route in over))
    for area in station.areas.values():
        yield Bar("area", area.name, tuple(dict.fromkeys(_through(station, area))))
    for end in station.ends.values():
        yield Bar("key", end.name, end.routes)


def _through(station: "Station", area: "Area") -> Iterator[str]:
    yield from (route.name for track in all_tracks(area.needs) for route in station.routes_on[track])
    yield from (route.name for lies, _ in uses(area.needs, Lies) for route in station.routes_over[lies.points])
    yield from (name for listed, _ in uses(area.needs, Routes) for name in listed.routes)
