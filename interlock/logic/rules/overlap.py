"""An optional overlap (one-way locking): taken if it is to be had, and then held until the train has had time to stop.

A required overlap needs no relays of its own: it is points under `locks` and a timed group under `route_locking`.
"""

from interlock.logic.circuit import Circuit, Expr, Guard, Relay, all_of, any_of
from interlock.logic.relays import ASR, ER, FR, MVR, OJR, OKR, OSR, TCR, ZR
from interlock.logic.rules.approach_locking import given_up
from interlock.logic.rules.bars import lifted
from interlock.logic.rules.conditions import met
from interlock.station.bars import Bar
from interlock.station.model import Route, Station
from interlock.station.needs import Leaf, LeverAt, Lies, Needs, SetBy, all_tracks, plain_points, uses


def wire_overlap(circuit: Circuit, station: Station, route: Route, last_released: Expr) -> Relay:
    name = route.name
    unused = all_of(Guard(FR(other), f"route {other} is not free") for other in trespassers(station, route))
    there = met(station, held_overlap(station, route), lambda leaf: _lever_or_onward(station, leaf))
    unbarred = all_of(map(lifted, overlap_bars(station, route)))
    circuit.wire(OKR(name), ZR(name) & ~MVR(name) & there & unused & unbarred)
    circuit.wire(OJR(name), last_released & ~OSR(name), after_ms=route.release_ms)
    never_entered = ASR(name) & last_released & given_up(route) & ~ER(name) & all_of(map(TCR, route.path))
    circuit.wire(OSR(name), ~OKR(name) & (OSR(name) | OJR(name) | never_entered))
    return OSR(name)


def held_overlap(station: Station, route: Route) -> Needs:
    """The overlap, with the points that its lever holds."""
    levers = (station.levers[leaf.lever].sides[leaf.side] for leaf, _ in uses(route.optional_overlap, LeverAt))
    return (*route.optional_overlap, *(need for each in levers for need in each.locks if isinstance(need, Lies)))


def trespassers(station: Station, route: Route) -> list[str]:
    """The routes that cannot be set beside a route's optional overlap, and do not conflict with it anyway."""
    if not route.optional_overlap:
        return []
    overlap = held_overlap(station, route)
    points = plain_points(overlap)
    tracks = _tracks(station, overlap)
    near = [other for track in sorted(tracks) for other in station.routes_on[track]]
    found = []
    for other in (*near, *(other for each in points for other in station.routes_over[each])):
        opposed = any(other.points.get(each, lie) != lie for each, lie in points.items())
        known = bool(route.exit)
        onward = other.signal == route.exit if known else other.kind != "shunt" and set(other.tracks[:1]) <= tracks
        if opposed or (not onward and not tracks.isdisjoint(other.tracks)):
            found.append(other.name)
    return [each for each in dict.fromkeys(found) if each != route.name and each not in station.conflicts[route.name]]


def overlap_bars(station: Station, route: Route) -> list[Bar]:
    """The bars that take a route's optional overlap away, and leave it the route itself."""
    if not route.optional_overlap:
        return []
    overlap = held_overlap(station, route)
    tracks, points = _tracks(station, overlap), plain_points(overlap)
    keys = [("line", track) for track in sorted(tracks)]
    keys += [(kind, each) for each in points for kind in ("points-use", "electric-lock")]
    for area in station.areas.values():
        if tracks & set(all_tracks(area.needs)) or points.keys() & plain_points(area.needs).keys():
            keys.append(("area", area.name))
    return [station.bars[key] for key in keys if key in station.bars and route.name not in station.bars[key].routes]


def _tracks(station: Station, overlap: Needs) -> set[str]:
    return {*all_tracks(overlap), *(track for each in plain_points(overlap) for track in station.points[each].detector)}


def _lever_or_onward(station: Station, leaf: Leaf) -> Expr | None:
    if not isinstance(leaf, LeverAt):
        return None
    setters = uses(station.levers[leaf.lever].sides[leaf.side].set_by, SetBy)
    return met(station, (leaf,)) | any_of(ZR(each) for setter, _ in setters for each in setter.routes)
