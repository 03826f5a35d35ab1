"""Lays a section out: its block ends, its pieces of rail, and its block units."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from interlock.line.model import SIGNAL_LETTERS, BlockSignal, Section, Stop, Unit
from interlock.line.names import qualified
from interlock.line.ways import approach
from interlock.station.block_ends import BlockEnd
from interlock.station.crossings import Crossing, Flank, Near, metres_to
from interlock.station.layout import OTHER_SIDE, Path, Piece, Side
from interlock.station.table import column_letter

LEAST_TRACK_M = 50.0
"""A crossing's zone ends at a joint that is there already, rather than leave a track circuit shorter than this."""


def block_end(stop: Stop, entry: str, *, first: bool) -> BlockEnd:
    layout, station = stop.layout, stop.station
    outward, line = OTHER_SIDE[layout.inward(entry)], approach(layout, entry)
    tracks, routes = list(line.tracks if line else ()), []
    for name, path in stop.ways.paths.items():
        route = station.routes[name]
        if layout.posts[route.signal].facing == outward and (
            (path.ends_at, path.end) == ("entry", entry) or (line and not set(line.tracks).isdisjoint(path.tracks))
        ):
            routes.append(name)
            # The route is free once its train has left its last release group.
            locked = {track for group in route.groups if not group.ms for track in group.tracks}
            last = max((place for place, track in enumerate(path.tracks) if track in locked), default=-1)
            tracks += path.tracks[last + 1 :] or path.tracks[-1:]
    return BlockEnd(entry, outward, tuple(routes), tuple(dict.fromkeys(tracks)), first, line.end if line else "")


def lay_out(
    plain: Section,
    stops: Mapping[Side, Stop],
    blocks: Sequence[float],
    roads: Sequence[tuple[Crossing, float]],
    *,
    first: Side,
    axle_counters: bool,
) -> Section:
    """`blocks` gives each block's length, and `roads` each crossing with its distance from the left end."""
    name, bounds = plain.name, [sum(blocks[:count]) for count in range(len(blocks) + 1)]
    cuts = {*bounds, *(at for _, at in roads)}
    for crossing, at in roads:
        for sign in (-1, 1):
            edge = at + sign * (crossing.metres // 10 + 1) * 10
            if bounds[0] < edge < bounds[-1] and not any(0 <= (each - edge) * sign < LEAST_TRACK_M for each in cuts):
                cuts.add(edge)
    joints = {at: qualified(name, f"{at:g}m") for at in sorted(cuts)}
    joints[bounds[0]], joints[bounds[-1]] = (qualified(stops[side].name, plain.entries[side]) for side in OTHER_SIDE)
    spans: dict[tuple[float, float], Piece] = {}
    for number, (left, right) in enumerate(pairwise(bounds), 1):
        parts = list(pairwise(at for at in joints if left <= at <= right))
        for place, (begins, ends) in enumerate(parts):
            track = qualified(name, f"{number}{column_letter(place) * (len(parts) > 1)}T")
            spans[begins, ends] = Piece(joints[begins], joints[ends], track, ends - begins)
    crossings = [(_placed(crossing, at, joints[at], spans, stops, plain), at) for crossing, at in roads]
    units = []
    for number, (left, right) in enumerate(pairwise(bounds), 1):
        signals = []
        for heading in plain.headings:
            last = number == (len(blocks) if heading == "right" else 1)
            line = approach(stops[heading].layout, plain.entries[heading]) if last else None
            beyond = tuple(qualified(stops[heading].name, track) for track in line.tracks) if line else ()
            joint = joints[left if heading == "right" else right]
            signal = qualified(name, f"{number}{SIGNAL_LETTERS[heading]}")
            signals.append(BlockSignal(signal, heading, joint, beyond, _roads_on(stops[heading], line, heading)))
        tracks = tuple(piece.track for (begins, _), piece in spans.items() if left <= begins < right)
        own = tuple(crossing for crossing, at in crossings if left < at < right)
        units.append(Unit(name, number, len(blocks), tracks, tuple(signals), own, first, axle_counters))
    return replace(plain, pieces=tuple(spans.values()), units=tuple(units))


def _roads_on(stop: Stop, line: Path | None, heading: Side) -> tuple[str, ...]:
    """The station's crossings that a train comes to before its home signal."""
    return tuple(
        qualified(stop.name, crossing.name)
        for crossing in stop.station.crossings.values()
        if line and any(metres_to(line, joint, heading) is not None for joint in crossing.joints)
    )


def _placed(
    crossing: Crossing,
    at: float,
    joint: str,
    spans: dict[tuple[float, float], Piece],
    stops: Mapping[Side, Stop],
    section: Section,
) -> Crossing:
    """A train may pass a block signal at stop, so no signal ends its zones."""
    edges = []
    for side, stop in stops.items():
        piece = stop.layout.leaving(section.entries[side], side)
        assert piece
        edges.append(qualified(stop.name, piece.track))
    row = [edges[0], *(piece.track for piece in spans.values()), edges[1]]
    zones: Mapping[Side, list[str]] = {
        "left": [piece.track for (_, ends), piece in reversed(spans.items()) if 0 <= at - ends < crossing.metres],
        "right": [piece.track for (begins, _), piece in spans.items() if 0 <= begins - at < crossing.metres],
    }
    return replace(
        crossing,
        joints=(joint,),
        flanks={(joint, side): Flank(zone[0], tuple(map(Near, zone))) for side, zone in zones.items()},
        beside={it: (row[row.index(it) - 1], row[row.index(it) + 1]) for zone in zones.values() for it in zone},
    )
