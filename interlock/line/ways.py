"""The ways through a station: from each entry to each berth, and from each berth out."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from interlock.errors import InputError, Place
from interlock.review.against_layout import meant_paths
from interlock.station.layout import OTHER_SIDE, Layout, Path, Side
from interlock.station.model import Station

MAX_WAYS = 5000


class Berth(NamedTuple):
    """Where a train stands: before a starting signal or a buffer stop."""

    track: str
    heading: Side
    signal: str  # empty at a buffer stop
    joint: str  # at which that stands
    metres: float  # of plain line before it


class Way(NamedTuple):
    entry: str
    berth: Berth
    routes: tuple[str, ...]  # in order of travel
    metres: float  # between the entry and the berth's far end


class Ways(NamedTuple):
    arrivals: tuple[Way, ...]
    departures: tuple[Way, ...]
    paths: Mapping[str, Path]  # of every route


def approach(layout: Layout, entry: str) -> Path | None:
    """The plain line from an entry to its home signal. None if points come first."""
    heading = layout.inward(entry)
    if signal := layout.signal_at(entry, heading, shunting=False):
        return Path((), (), "signal", signal, 0.0)
    path = layout.path(entry, heading, lambda _: None, shunting=False)
    return path if path.ends_at == "signal" and not path.turnouts else None


def find_ways(station: Station, layout: Layout, place: Place) -> Ways:
    paths = {name: path for name, path in meant_paths(station, layout).items() if path}

    def chains(signal: str, so_far: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
        """Each run of routes from a signal to a starting signal, a buffer stop or an entry."""
        for route in station.routes_from[signal]:
            # A through route only sets its parts, which are here themselves.
            through = any(station.routes[part].is_main for part in station.parts.get(route.name, ()))
            if route.is_main and route.usable and route.name in paths and route.name not in so_far and not through:
                path, chain = paths[route.name], (*so_far, route.name)
                left = station.routes[chain[0]].kind == "starting"
                if path.ends_at == "signal" and (left or station.signals[path.end].kind != "starting"):
                    yield from chains(path.end, chain)
                else:
                    yield chain

    def counted(signal: str) -> list[tuple[str, ...]]:
        found = list(islice(chains(signal, ()), MAX_WAYS + 1))
        if len(found) > MAX_WAYS:
            cause = f"the runs of routes from signal {signal} pass the limit of {MAX_WAYS:,}. Split the station."
            raise InputError(place, cause)
        return found

    def berth(joint: str, heading: Side, signal: str) -> Berth | None:
        piece = layout.leaving(joint, OTHER_SIDE[heading])
        return Berth(piece.track, heading, signal, joint, layout.room(joint, OTHER_SIDE[heading])) if piece else None

    arrivals, departures = [], []
    for entry in layout.entries:
        line = approach(layout, entry)
        for chain in counted(line.end) if line else ():
            last = paths[chain[-1]]
            signal = last.end if last.ends_at == "signal" else ""
            there = berth(layout.posts[signal].joint if signal else last.end, layout.inward(entry), signal)
            if line and there and last.ends_at != "entry":
                arrivals.append(Way(entry, there, chain, line.metres + sum(paths[each].metres for each in chain)))
    for signal, post in layout.posts.items():
        there = berth(post.joint, post.facing, signal) if station.signals[signal].kind == "starting" else None
        for chain in counted(signal) if there else ():
            if there and there.metres and paths[chain[-1]].ends_at == "entry":
                departures.append(Way(paths[chain[-1]].end, there, chain, sum(paths[each].metres for each in chain)))
    return Ways(tuple(arrivals), tuple(departures), paths)
