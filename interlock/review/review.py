"""What a table gets wrong by its own account. With a layout, the rails are asked as well."""

from collections.abc import Iterator
from itertools import combinations

from interlock.errors import quoted
from interlock.review.against_layout import against_layout, out_of_order
from interlock.review.spelling import doubtful_neighbours, misspelt_tracks
from interlock.station.conflicts import locked_out
from interlock.station.model import Route, Station
from interlock.station.needs import Lies, plain_tracks, uses
from interlock.station.table import Finding


def review(station: Station) -> Iterator[Finding]:
    """A cell that could not be read at all has its finding already, and is not blamed for what it then lacks."""
    unread = {
        route.row.cell(column).place
        for route in station.routes.values()
        for column, read in (("locks", route.locks), ("signal_control", route.control), ("route_locking", route.groups))
        if not route.usable and not read and route.row.cell(column).text
    }
    return (finding for finding in _findings(station) if finding.place not in unread)


def _findings(station: Station) -> Iterator[Finding]:
    yield from _one_sided(station)
    yield from doubtful_neighbours(station)
    for text, place in station.equations[:1]:
        yield Finding("warning", place, f"equations given by hand, from {quoted(text)} on, are run but not reviewed.")
    if station.layout:
        yield from against_layout(station, station.layout)
        return
    for points in station.points.values():
        if points.usable and not points.detector:
            message = f"points {points.name} have no detector track, so they can move under a train."
            yield Finding("warning", points.row.cell("signal_control").place, message)
    yield from misspelt_tracks(station)
    # With no layout to say more, what a cell lacks is most likely the name in it that is not known.
    faulty = {each.place for each in station.findings if each.level == "error"}
    yield from (each for each in _partings(station) if each.place not in faulty)
    for route in station.routes.values():
        yield from (each for each in _by_itself(station, route) if each.place not in faulty and route.row.readable)


def _one_sided(station: Station) -> Iterator[Finding]:
    """Routes that their points or their signal keep apart need no entry in either row."""
    listed = {name: {other for other, _ in locked_out(route)} for name, route in station.routes.items()}
    for name, route in station.routes.items():
        for other in (station.routes[each] for each in sorted(listed[name]) if name not in listed[each]):
            if route.signal != other.signal and {**route.points, **other.points} == {**other.points, **route.points}:
                message = f"one-sided lock: {name} locks out {other.name}, which does not list {name}. Add it here."
                yield Finding("warning", other.row.cell("locks").place, message)


def unlocked_points(station: Station, route: Route) -> Iterator[tuple[str, str]]:
    """By the table's own account, a route runs over these tracks and points, and does not lock the points."""
    held = _held(route)
    for track in (track for group in route.groups if not group.ms for track in group.tracks):
        unheld = (each for each in station.points_in[track] if each not in held)
        yield from ((track, each) for each in unheld if _needs(station, route, track, each))


def _needs(station: Station, route: Route, track: str, points: str) -> bool:
    """A route may turn off before some of a track's points.

    Not if it holds none there, or if only these can part it from another route of its signal.
    """
    return route.points.keys().isdisjoint(station.points_in[track]) or any(
        points in other.points
        and track in other.tracks
        and {**route.points, **other.points} == {**other.points, **route.points}
        and any(ours != theirs for ours, theirs in zip(route.tracks, other.tracks, strict=False))
        for other in station.routes_from[route.signal]
    )


def _partings(station: Station) -> Iterator[Finding]:
    """Two routes of one signal part at points that they hold in opposite ways, in a track that both run over."""
    for routes in station.routes_from.values():
        plain = [(each, set(each.path)) for each in routes if each.usable and _is_plain(station, each)]
        blamed: set[str] = set()
        for (one, ours), (other, theirs) in combinations(plain, 2):
            shared = ours & theirs
            if not shared or shared in (ours, theirs) or blamed & {one.name, other.name}:
                continue
            parting = [station.points[it] for it, way in one.points.items() if other.points.get(it, way) != way]
            both = f"routes {one.name} and {other.name}"
            if not parting:
                blamed.add(other.name)
                message = f"{both} lead to different tracks, and hold no points in opposite ways. Check both rows."
                yield Finding("warning", other.row.cell("locks").place, message)
            elif all(each.usable and each.detector and shared.isdisjoint(each.detector) for each in parting):
                blamed.add(other.name)
                names = " or ".join(each.name for each in parting)
                message = f"{both} can part only at points {names}, whose detector tracks they do not both run over."
                yield Finding("warning", parting[0].row.cell("signal_control").place, message)


def _is_plain(station: Station, route: Route) -> bool:
    """It holds its points itself and on no condition, and is not blamed already for some that it lacks."""
    plain = _held(route) == route.points.keys() and route.name not in station.parts
    return plain and not any(unlocked_points(station, route))


def _held(route: Route) -> set[str]:
    """The points in its locks, on a condition or not."""
    return {lies.points for lies, _ in uses(route.locks, Lies)}


def _by_itself(station: Station, route: Route) -> Iterator[Finding]:
    row, held = route.row, _held(route)
    if route.is_main and not route.signal_control:
        message = f"route {route.name} checks no track, so its signal clears into an occupied line."
        yield Finding("warning", row.cell("signal_control").place, message)
    if held and not route.groups:
        message = (
            f"route {route.name} has no route locking, so its points are freed once a train is past its first track."
        )
        yield Finding("warning", row.cell("route_locking").place, message)
    for track in (track for group in route.groups if not group.ms for track in group.tracks):
        if track not in route.signal_control and route.is_main and route.signal_control:
            how = "checked only once, at setting" if track in plain_tracks(route.locks) else "never checked"
            message = f"route {route.name} runs over {track}, which is not in its signal control, and so is {how}."
            yield Finding("warning", row.cell("signal_control").place, message)
    for track, points in unlocked_points(station, route):
        message = f"route {route.name} runs over {track} and does not lock points {points}, which lie there."
        yield Finding("warning", row.cell("locks").place, message)
    grouped = {track for group in route.groups for track in group.tracks}
    for name in (each for each, position in route.points.items() if position == "reverse" and grouped):
        over = [track for track in route.path if track in station.points[name].detector]
        if over and grouped.isdisjoint(over):
            message = f"route {route.name} runs over points {name} in {over[0]}, which is not in its route locking."
            yield Finding("warning", row.cell("route_locking").place, message)
    if swapped := out_of_order(route, route.signal_control):
        yield Finding("warning", row.cell("route_locking").place, f"{swapped}, as the signal control has them.")
