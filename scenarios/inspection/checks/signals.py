"""B5 and B6: what puts a signal to stop, and what keeps it there."""

from collections.abc import Iterator

from interlock.station.layout import OTHER_POSITION
from interlock.station.model import Route, Station
from interlock.station.needs import Input, Lies, Routes, Track, all_tracks, mentions, uses
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.checks.setting import drops_signal
from scenarios.inspection.conditions import Break, NotApplicableError, breaks
from scenarios.inspection.script import IMPROPER_MS
from scenarios.inspection.train import HandTrain


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for name, route in station.routes.items():
        sheet, unchecked = f"route {name}", _unchecked(station, route)
        for broken in dict.fromkeys(breaks(route.control, Track, Input) + breaks(route.locks, Input)):
            if unchecked.isdisjoint(all_tracks(broken.leaves)):
                yield recipe("B5", sheet, f"{broken} puts it to stop", drops_signal, route, broken)
        for broken in breaks(route.control, Track):
            if any(isinstance(each, Lies) for each in broken.condition):
                yield recipe("B5", sheet, f"{broken} lapses with the points the other way", _lapses, route, broken)
        for broken in breaks(route.optional_overlap, Track) if route.is_main else ():
            yield recipe("B5", sheet, f"{broken} restricts its aspect", _restricts, route, broken)
        for broken in breaks(route.locks, Track):
            yield recipe("B5", sheet, f"{broken} refuses the request", _closed_track, route, broken)
        yield recipe("B5", sheet, "no other track puts it to stop", _stays_clear, route)
        if route.kind != "block":
            yield recipe("B6", sheet, "stays at stop after a train", _stays_at_stop, route)
        if route.is_main:
            yield recipe("B6", sheet, "clears again when fleeted", _fleeted, route)
    if not station.crossings:
        yield recipe("B6", "level crossings", "a signal waits for the warning time", _no_crossing)


def _unchecked(station: Station, route: Route) -> set[str]:
    return set(route.signal_control) - set(station.checked_tracks(route))


def _counting(bench: Bench, route: Route) -> set[str]:
    """The tracks that its signal depends on as things stand, and its first, by which a train enters."""
    cells = route.control + tuple(need for need in route.locks if not isinstance(need, Track))
    lapsed = {each.name for each, terms in uses(route.control, Track) if not bench.holds(terms.condition)}
    lapsed -= {each.name for each, terms in uses(route.control, Track) if bench.holds(terms.condition)}
    return {each.name for each in mentions(cells, Track)} - lapsed - _unchecked(bench.station, route) | {
        *route.tracks[:1]
    }


def _stays_clear(bench: Bench, route: Route) -> None:
    bench.set_route(route.name)
    linked = any(each.set for each in mentions(route.locks + route.control, Routes))
    needed = [bench.station.routes[each] for each in bench.routes] if linked else [route]
    counting = {track for each in needed for track in _counting(bench, each)}
    others = [each for each in bench.station.tracks if each not in counting]
    if not others:
        raise NotApplicableError("every track is in its signal control")
    bench.occupy(*others, words="shunt every track outside its signal control")
    bench.stays({f"signal {route.signal}": "proceed"}, 2 * bench.react)


def _lapses(bench: Bench, route: Route, broken: Break) -> None:
    lies = next(each for each in broken.condition if isinstance(each, Lies))
    bench.throw(lies.points, OTHER_POSITION[lies.position])
    bench.set_route(route.name)
    if not _counting(bench, route).isdisjoint(all_tracks(broken.leaves)):
        raise NotApplicableError("it counts whenever the route is set")
    bench.occupy(*all_tracks(broken.leaves))
    bench.stays({f"signal {route.signal}": "proceed"}, 2 * bench.react)


def _restricts(bench: Bench, route: Route, broken: Break) -> None:
    bench.arrange(broken.condition)
    bench.set_route(route.name)
    if route.name not in bench.with_overlap or not _counting(bench, route).isdisjoint(all_tracks(broken.leaves)):
        raise NotApplicableError("the route does not take its overlap, or needs that track in any case")
    bench.cause(broken)
    bench.becomes({f"signal {route.signal}": "restricted"})


def _closed_track(bench: Bench, route: Route, broken: Break) -> None:
    bench.take_off([route.name])
    bench.arrange(broken.condition)
    bench.make_way(route.name)
    bench.cause(broken)
    bench.wait()
    bench.refused(moves.command("set", route.name), {f"route {route.name}": "free"})


def _stays_at_stop(bench: Bench, route: Route) -> None:
    """Until every track counts as clear again, however it picked up."""
    bench.set_route(route.name)
    train = HandTrain(bench, route)
    train.pass_by(len(route.tracks) - 1)
    bench.wait(train.settle)
    if left := [each for each in train.way if each in bench.occupied]:
        bench.clear(*left)
    bench.wait(bench.cycles(IMPROPER_MS) + bench.react)
    bench.all_along({f"signal {route.signal}": "stop"}, train.entered + bench.react)


def _fleeted(bench: Bench, route: Route) -> None:
    if route.approach_release or any(each.set for each in mentions(route.locks + route.control, Routes)):
        raise NotApplicableError("it waits for the next train, or for another route")
    bench.set_route(route.name)
    if route.kind != "block":
        bench.do(moves.command("fleet", route.name))
        bench.wait()
    train = HandTrain(bench, route)
    cleared = train.pass_by(len(route.tracks) - 1)
    if cleared is None or not bench.holds(route.control):
        raise NotApplicableError("no train can run on out of it")
    checked = bench.station.checked_tracks(route)
    if route.tracks[-1] in checked and checked == route.tracks:
        bench.all_along({f"signal {route.signal}": "stop"}, train.entered + bench.react)
    bench.becomes(
        {f"signal {route.signal}": "proceed"}, train.settle + bench.react + bench.road_time(route), since=cleared
    )


def _no_crossing(_: Bench) -> None:
    raise NotApplicableError("the station has no crossing with a warning time. Gates that are an input are under B5")
