"""What a table gets wrong by its own account. With a layout, the rails are asked as well."""

from collections.abc import Iterator

from interlock.review.against_layout import against_layout, out_of_order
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
    for text, place in station.equations[:1]:
        yield Finding("warning", place, f"equations given by hand, from {text!r} on, are run but not reviewed.")
    if station.layout:
        yield from against_layout(station, station.layout)
        return
    for points in station.points.values():
        if points.usable and not points.detector:
            message = f"points {points.name} have no detector track, so they can move under a train."
            yield Finding("warning", points.row.cell("signal_control").place, message)
    for route in station.routes.values():
        if route.usable:
            yield from _by_itself(station, route)


def _one_sided(station: Station) -> Iterator[Finding]:
    """Routes that their points or their signal keep apart need no entry in either row."""
    listed = {name: {other for other, _ in locked_out(route)} for name, route in station.routes.items()}
    for name, route in station.routes.items():
        for other in (station.routes[each] for each in sorted(listed[name]) if name not in listed[each]):
            if route.signal != other.signal and {**route.points, **other.points} == {**other.points, **route.points}:
                message = f"one-sided lock: {name} locks out {other.name}, which does not list {name}. Add it here."
                yield Finding("warning", other.row.cell("locks").place, message)


def _by_itself(station: Station, route: Route) -> Iterator[Finding]:
    row, held = route.row, {lies.points for lies, _ in uses(route.locks, Lies)}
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
        for points in (each for each in station.points_in[track] if each not in held):
            message = f"route {route.name} runs over {track} and does not lock points {points}, which lie there."
            yield Finding("warning", row.cell("locks").place, message)
    if swapped := out_of_order(route, route.signal_control):
        yield Finding("warning", row.cell("route_locking").place, f"{swapped}, as the signal control has them.")
