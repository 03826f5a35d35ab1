"""B1 and B2-2: a route is set, and locks its points."""

from collections.abc import Iterator

from interlock.station.layout import LEGS, OTHER_POSITION, Position
from interlock.station.model import Route, Station
from interlock.station.needs import Lies, all_tracks, mentions
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.recipe import Recipe, all_in, free, locked, recipe
from scenarios.inspection.conditions import Break, NotApplicableError, breaks


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for name, route in station.routes.items():
        sheet = f"route {name}"
        for position in list(LEGS)[: 2 if station.points else 1]:
            yield recipe("B1", sheet, f"from all points {position}", _sets, route, position)
        if station.points:
            yield recipe("B2-2", sheet, "locks its points and no others", _locks, route)
        for points in route.points:
            yield recipe("B2-2", sheet, f"points {points} held the other way", _held_against, route, points)
        for broken in breaks(route.locks, Lies):
            yield recipe("B2-2", sheet, f"detection of {broken} lost", drops_signal, route, broken)


def drops_signal(bench: Bench, route: Route, broken: Break) -> None:
    bench.arrange(broken.condition)
    bench.set_route(route.name)
    bench.cause(broken)
    bench.becomes(bench.at_stop(route))
    # To a route whose first group is freed by time, this may be its train.
    timed = any(each.ms for each in route.groups[:1])
    bench.stays({f"signal {route.signal}": "stop"} | ({} if timed else {f"route {route.name}": "locked"}))


def _sets(bench: Bench, route: Route, start: Position) -> None:
    bench.key([each for each, lie in bench.lie.items() if lie != start and bench.is_free(each)])
    began, before, idle = bench.now, dict(bench.lie), set(bench.station.routes) - set(bench.routes)
    try:
        bench.set_route(route.name)
    except NotApplicableError as error:
        # Every route must be fit to set, so this one is tried all the same.
        bench.do(moves.command("set", route.name), words=f"set route {route.name}, though {error}")
        bench.becomes({f"signal {route.signal}": "proceed"}, 2 * bench.throw_time)
        return
    unsure = _on_a_condition(bench)
    bench.stays({f"points {each}": bench.lie[each] for each in bench.points_of(route) if each not in unsure})
    unmoved = {f"points {each}": lie for each, lie in before.items() if lie == bench.lie[each] and each not in unsure}
    bench.all_along(unmoved, began, "no other points move")
    others = [each for each in bench.station.routes if each in idle and each not in bench.routes]
    bench.all_along(all_in("free", "route", others), began, "no other route is set")
    signals = [each for each, its in bench.station.routes_from.items() if all(it.name in others for it in its)]
    bench.all_along(all_in("stop", "signal", signals), began, "no other signal clears")


def _on_a_condition(bench: Bench) -> set[str]:
    """While a condition is in doubt it protects, so these points may be called or held for a time."""
    cells = [each.locks + each.control for each in map(bench.station.routes.__getitem__, bench.routes)]
    cells += [side.locks for lever in bench.station.levers.values() for side in lever.sides.values()]
    cells += [each.locking for each in bench.station.points.values()]
    conditional = (need for cell in cells for need in cell if not isinstance(need, Lies))
    plain = {points for name in bench.routes for points in bench.station.routes[name].points}
    return {lies.points for lies in mentions(tuple(conditional), Lies)} - plain


def _locks(bench: Bench, route: Route) -> None:
    bench.set_route(route.name)
    own, unsure = bench.points_of(route), _on_a_condition(bench)
    timed = {it.name for it in bench.station.points.values() for lock in it.time_locks if lock.track in bench.occupied}
    others = [each for each in bench.lie if bench.is_free(each) and each not in timed]
    if own:
        asked = (moves.command("points", each, OTHER_POSITION[bench.lie[each]]) for each in own)
        bench.do(*asked, words=f"ask for points {', '.join(own)} the other way")
        lying = {f"points {each}": bench.lie[each] for each in own}
        bench.stays(locked(own) | lying | {f"signal {route.signal}": "proceed"}, what="they stay locked as they lie")
    bench.stays(free(others), what="all other points are free")
    bench.key([each for each in others if each not in unsure])


def _held_against(bench: Bench, route: Route, points: str) -> None:
    wrong, its = OTHER_POSITION[route.points[points]], bench.station.points[points]
    if not route.usable:
        raise NotApplicableError(f"the row of route {route.name} has an error")
    bench.throw(points, wrong)
    if not its.by_hand:
        tracks = [each for each in its.detector if each not in all_tracks(route.locks)]
        if not tracks:
            raise NotApplicableError("no detector track can hold them without barring the request itself")
        bench.occupy(tracks[0])
        bench.wait()
    bench.routes += [each.name for each in bench.make_way(route.name)]
    began = bench.do(moves.command("set", route.name))
    bench.becomes({f"route {route.name}": "setting"})
    bench.stays({f"route {route.name}": "setting"}, 2 * bench.throw_time)
    bench.all_along({f"points {points}": wrong} | bench.at_stop(route), began)
