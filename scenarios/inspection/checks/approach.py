"""B4: a cancelled route waits for its time."""

from collections.abc import Collection, Iterator

from interlock.logic.relays import RGPR, sample
from interlock.station.layout import OTHER_POSITION
from interlock.station.model import Route, Station
from interlock.station.needs import Track, all_tracks, mentions, uses
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.conflicts import refuse
from scenarios.inspection.checks.recipe import Recipe, locked, recipe
from scenarios.inspection.checks.release import accept, opposing
from scenarios.inspection.conditions import Break, NotApplicableError, breaks
from scenarios.inspection.script import IMPROPER_MS


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for name, route in station.routes.items():
        sheet = f"route {name}"
        for broken in [] if route.stick else breaks(route.approach, Track):
            yield recipe("B4-1", sheet, f"{broken} makes a cancel wait", _waits, route, broken)
        if route.stick:
            yield recipe("B4-2", sheet, "a cancel always waits", _waits, route, None)
        else:
            yield recipe("B4-1", sheet, "no other track makes a cancel wait", _does_not_wait, route)
        yield recipe("B4-2", sheet, "a train that enters during the wait keeps it", _entered, route)
        yield recipe("B4-3", sheet, "holds its locks during the wait", _holds, route)
        yield recipe("B4-4", sheet, "signal not proved at stop", _unproved, route)
        yield recipe("B4-5", sheet, "power cut during the wait", _power_cut, route)


def _held(route: Route) -> dict[str, str]:
    return {f"route {route.name}": "locked"} | locked(route.points)


def _own_tracks(route: Route) -> set[str]:
    return {*route.tracks, *(track for group in route.groups for track in all_tracks(group.also))}


def _begin_wait(bench: Bench, route: Route, broken: Break | None = None) -> int:
    """Cancels it in front of a train, and returns when."""
    alone = all_tracks(broken.leaves) if broken else ()
    if not route.stick:
        broken = broken or min(reversed(breaks(route.approach, Track)), key=lambda it: len(it.condition), default=None)
        if broken is None or not _own_tracks(route).isdisjoint(all_tracks(broken.leaves)):
            raise NotApplicableError("it has no approach track outside the route itself")
        bench.arrange(broken.condition)
    bench.set_route(route.name)
    if alone:
        _empty_approach(bench, route, but=alone)
    if broken:
        bench.cause(broken)
        bench.wait()
    cancelled = bench.cancel(route)
    bench.becomes({f"signal {route.signal}": "stop"})
    return cancelled


def _empty_approach(bench: Bench, route: Route, but: Collection[str] = ()) -> None:
    """A signal that is released by its approach has cleared with a train there."""
    if waiting := [each for each in all_tracks(route.approach) if each in bench.occupied and each not in but]:
        bench.clear(*waiting)
        bench.wait(bench.cycles(IMPROPER_MS) + bench.react)


def _runs_its_time(bench: Bench, route: Route, since: int) -> None:
    time = bench.cycles(route.release_ms)
    bench.stays(_held(route), time, since=since, what="it and its points stay locked")
    bench.becomes({f"route {route.name}": "free"}, time + bench.react, since=since)


def _waits(bench: Bench, route: Route, broken: Break | None) -> None:
    cancelled = _begin_wait(bench, route, broken)
    if broken:
        bench.clear(*all_tracks(broken.leaves))
    _runs_its_time(bench, route, cancelled)


def _does_not_wait(bench: Bench, route: Route) -> None:
    bench.set_route(route.name)
    _empty_approach(bench, route)
    counting = {each.name for each, terms in uses(route.approach, Track) if bench.holds(terms.condition)}
    # The condition that a route is set holds until its last lock is gone.
    counting |= {each.name for each in mentions(route.approach, Track)} - set(all_tracks(route.approach))
    if others := [each for each in bench.station.tracks if each not in counting | _own_tracks(route)]:
        bench.occupy(*others, words="shunt every track outside its approach and the route")
        bench.wait()
    bench.cancel(route)
    bench.becomes({f"signal {route.signal}": "stop", f"route {route.name}": "free"})


def _entered(bench: Bench, route: Route) -> None:
    if not route.tracks or (route.groups[0].ms if route.groups else len(route.tracks) == 1):
        raise NotApplicableError("a train on its first track is not seen, or frees it by time")
    cancelled = _begin_wait(bench, route)
    if bench.now >= cancelled + bench.cycles(route.release_ms):
        raise NotApplicableError("its release time is too short for a train to enter")
    bench.occupy(route.tracks[0])
    bench.stays(_held(route), bench.cycles(route.release_ms) + 2 * bench.react, what="it and its points stay locked")


def _holds(bench: Bench, route: Route) -> None:
    cancelled = _begin_wait(bench, route)
    other = opposing(bench, route)
    if not (other or route.points) or bench.cycles(route.release_ms) < 2 * bench.react + len(route.points):
        raise NotApplicableError("it holds no points and bars no route, or not for long enough to try them")
    for points, position in route.points.items():
        bench.refused(moves.command("points", points, OTHER_POSITION[position]), {f"points {points}": position})
    if other:
        refuse(bench, other)
    _runs_its_time(bench, route, cancelled)
    accept(bench, other)


def _unproved(bench: Bench, route: Route) -> None:
    bench.set_route(route.name)
    words = f"break the wire that proves signal {route.signal} at stop"
    bench.do(moves.break_wire(sample(RGPR(route.signal)), bench.architecture), words=words)
    bench.wait()
    bench.cancel(route)
    time = bench.cycles(route.release_ms)
    bench.stays(_held(route), time + 2 * bench.react, what="it and its points stay locked")
    mended = bench.do(moves.REPAIR_ALL, words="mend the wire")
    if route.stick or not bench.holds(route.approach):
        _runs_its_time(bench, route, mended)
    else:
        bench.becomes({f"route {route.name}": "free"})


def _power_cut(bench: Bench, route: Route) -> None:
    """The channels lose their timers, so the whole time runs again."""
    cancelled, time = _begin_wait(bench, route), bench.cycles(route.release_ms)
    bench.wait(max(cancelled + time // 2 - bench.now, 0))
    if bench.now >= cancelled + time:
        raise NotApplicableError("its release time is too short for a cut to fall in it")
    bench.do(moves.cut_power(bench.architecture), words="cut the power")
    bench.wait(2 * bench.react)
    restored = bench.do(moves.REPAIR_ALL, words="restore the power")
    bench.stays(_held(route), restored + time - cancelled, since=cancelled, what="it and its points stay locked")
    if route.name not in bench.automatic:
        timed = sum(bench.cycles(group.ms or 0) + 1 for group in route.groups)
        bench.becomes({f"route {route.name}": "free"}, time + timed + 3 * bench.react, since=restored)
