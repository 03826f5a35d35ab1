"""The station as a journal holds it: all that a monitor shows, with no need to read a table again."""

import json
import zlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from interlock.logic.relays import ASR, OSR, SR, section
from interlock.logic.rules.overlap import held_overlap
from interlock.readers.tables.writer import write_table
from interlock.station.layout import Layout, Piece, Position, Post
from interlock.station.model import Route, Station
from interlock.station.needs import all_tracks, plain_points


class Hold(NamedTuple):
    """These tracks are locked while the relay is down."""

    relay: str
    tracks: list[str]


@dataclass(frozen=True)
class RoutePlan:
    signal: str
    kind: str
    exit: str  # a signal, LINE, or nothing if it is a buffer stop or is not known
    end: str  # in a layout: the signal, entry or buffer stop at which its path ends
    points: Mapping[str, Position]
    tracks: list[str]  # in order of travel, with a required overlap
    pieces: list[int]  # of the layout, in order of travel, with any overlap
    holds: list[Hold]

    def locked_tracks(self, up: Collection[str]) -> set[str]:
        return {track for hold in self.holds if hold.relay not in up for track in hold.tracks}


@dataclass(frozen=True)
class Plan:
    name: str
    tracks: list[str]
    points: Mapping[str, list[str]]  # with their detector tracks
    signals: Mapping[str, str]  # with their kinds
    repeaters: Mapping[str, str]  # with the signal that each follows
    routes: Mapping[str, RoutePlan]
    inputs: list[str]
    levers: Mapping[str, list[str]]  # with their positions
    bars: list[list[str]]  # kind and name
    layout: Layout | None
    table: str  # as CSV
    crossings: Mapping[str, list[str]]  # with the joints at which the road crosses

    def to_json(self) -> dict[str, Any]:
        layout = self.layout and {
            "pieces": [[*vars(piece).values()] for piece in self.layout.pieces],
            "entries": self.layout.entries,
            "machines": self.layout.machines,
            "posts": {signal: [post.joint, post.facing] for signal, post in self.layout.posts.items()},
            "shunting": sorted(self.layout.shunting),
            "diamonds": [[self.layout.pieces.index(piece) for piece in pair] for pair in self.layout.diamonds],
        }
        plan = vars(self) | {
            "routes": {name: vars(each) | {"holds": [*map(list, each.holds)]} for name, each in self.routes.items()},
            "layout": layout,
        }
        # A station with none is written as it was before there were any.
        return sealed({key: value for key, value in plan.items() if value or key != "crossings"})


def plan_of(station: Station) -> Plan:
    places = {piece: index for index, piece in enumerate(station.layout.pieces if station.layout else ())}
    return Plan(
        name=station.name,
        tracks=list(station.tracks),
        points={name: list(each.detector) for name, each in station.points.items()},
        signals={name: each.kind for name, each in station.signals.items()},
        repeaters=dict(station.repeaters),
        routes={name: _route_plan(station, route, places) for name, route in station.routes.items()},
        inputs=list(station.inputs),
        levers={name: list(each.sides) for name, each in station.levers.items()},
        bars=[list(key) for key in station.bars],
        layout=station.layout,
        table=write_table(station),
        crossings={name: list(each.joints) for name, each in station.crossings.items()},
    )


def plan_from_json(data: Mapping[str, Any]) -> Plan:
    check_seal(data)
    data = {"crossings": {}, **data}
    routes = {
        name: RoutePlan(**each | {"holds": [Hold(*hold) for hold in each["holds"]]})
        for name, each in data["routes"].items()
    }
    layout = None
    if rails := data["layout"]:
        pieces = tuple(Piece(*each) for each in rails["pieces"])
        layout = Layout(
            pieces,
            tuple(rails["entries"]),
            rails["machines"],
            {signal: Post(*post) for signal, post in rails["posts"].items()},
            frozenset(rails["shunting"]),
            tuple((pieces[one], pieces[other]) for one, other in rails["diamonds"]),
        )
    return replace(Plan(*(data[each.name] for each in fields(Plan))), routes=routes, layout=layout)


def sealed(plan: Mapping[str, Any]) -> dict[str, Any]:
    return {**plan, "crc": _crc(plan)}


def check_seal(data: Mapping[str, Any]) -> None:
    if data["crc"] != _crc({key: value for key, value in data.items() if key != "crc"}):
        raise ValueError("the plan has been altered")


def _crc(plan: Mapping[str, Any]) -> int:
    """Its parts must fit each other, and one sum says so. It is the same however a tool has spelt the JSON."""
    plain = json.loads(json.dumps(plan), parse_int=float)
    return zlib.crc32(json.dumps(plain, sort_keys=True).encode())


def _route_plan(station: Station, route: Route, places: Mapping[Piece, int]) -> RoutePlan:
    holds, start = [Hold(ASR(route.name).name, list(route.tracks))], 0
    for number, group in enumerate(route.groups, 1):
        # Tracks that are in no group go with the group that they lead to.
        own = [route.tracks.index(track) for track in group.tracks]
        holds.append(Hold(SR(section(route.name, number)).name, list(route.tracks[min(start, *own) : max(own) + 1])))
        start = max(start, max(own) + 1)
    overlap = held_overlap(station, route)
    if overlap:
        holds.append(Hold(OSR(route.name).name, list(all_tracks(overlap))))
    pieces: list[Piece] = []
    end = ""
    if (layout := station.layout) and route.signal in layout.posts:
        lie, held = {**plain_points(overlap), **route.points}, {track for hold in holds for track in hold.tracks}
        path = layout.path_from(route.signal, lie.get, shunting=route.is_shunt)
        pieces, end = list(path.pieces), path.end if path.ends_at in ("signal", "entry", "buffer") else ""
        # An overlap, a through route or a long shunting move goes on past a signal.
        while path.ends_at == "signal":
            path = layout.path_from(path.end, lie.get, shunting=route.is_shunt)
            if not (more := [piece for piece in path.pieces if piece.track in held and piece not in pieces]):
                break
            pieces += more
            if held.issuperset(path.tracks) and set(route.path).issuperset(path.tracks) and path.ends_at != "points":
                end = path.end
    own_pieces = [places[piece] for piece in pieces]
    return RoutePlan(
        route.signal, route.kind, route.exit, end, dict(route.points), list(route.tracks), own_pieces, holds
    )
