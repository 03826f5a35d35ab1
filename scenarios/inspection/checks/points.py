"""B2-1, and the time locks of B3: what keeps points and levers from moving."""

from collections.abc import Iterator

from interlock.station.layout import LEGS, OTHER_POSITION, Position
from interlock.station.model import Lever, Points, Station, TimeLock
from interlock.station.needs import Input, Track, mentions
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.recipe import Recipe, free, locked, recipe
from scenarios.inspection.conditions import Break, NotApplicableError, breaks


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for name, points in station.points.items():
        sheet = f"points {name}"
        for broken in breaks(points.locking, Track, Input):
            for start in LEGS:
                yield recipe("B2-1", sheet, f"{broken} holds them {start}", _held, points, broken, start)
        yield recipe("B2-1", sheet, "no other track holds them", _not_held, points)
        for lock in points.time_locks:
            yield recipe("B3", sheet, f"time lock after {lock.track}", _time_lock, points, lock)
    for name, lever in station.levers.items():
        for side, its in lever.sides.items():
            for broken in breaks(its.locks, Track):
                yield recipe("B2-1", f"lever {name}", f"{broken} keeps it from {side}", _kept, lever, side, broken)


def _held(bench: Bench, points: Points, broken: Break, start: Position) -> None:
    name = points.name
    bench.throw(name, start)
    bench.arrange(broken.condition)
    bench.free_points(name)
    bench.stays(free([name]))
    bench.cause(broken)
    bench.becomes(locked([name]))
    bench.refused(moves.command("points", name, OTHER_POSITION[bench.lie[name]]), locked([name]))
    bench.stays({f"points {name}": bench.lie[name]}, bench.throw_time)


def _not_held(bench: Bench, points: Points) -> None:
    name = points.name
    if not points.usable:
        bench.do(moves.command("points", name, "reverse"), words=f"throw points {name}, though their row has an error")
        bench.becomes({f"points {name}": "reverse"}, bench.throw_time)
        return
    bench.free_points(name)
    own = {each.name for each in mentions(points.locking, Track)} | {lock.track for lock in points.time_locks}
    if others := [track for track in bench.station.tracks if track not in own]:
        bench.occupy(*others, words="shunt every other track")
        bench.wait()
    bench.key([name])
    if bench.is_free(name):
        bench.key([name])


def _kept(bench: Bench, lever: Lever, side: str, broken: Break) -> None:
    name, start = lever.name, lever.other(side)
    bench.move_lever(name, start)
    bench.arrange(broken.condition)
    bench.move_lever(name, side)
    bench.move_lever(name, start)
    bench.cause(broken)
    bench.wait()
    bench.refused(moves.command("lever", name, side), {f"lever {name}": start})
    bench.stays({f"lever {name}": start})


def _time_lock(bench: Bench, points: Points, lock: TimeLock) -> None:
    name = points.name
    bench.arrange(lock.condition)
    if not bench.holders(name):
        bench.free_points(name)
    began = bench.occupy(lock.track)
    if not bench.is_free(name):
        raise NotApplicableError("they are locked in any case while it runs")
    longest = max(each.ms for each in points.time_locks if each.track == lock.track and bench.holds(each.condition))
    bench.becomes(locked([name]))
    bench.stays(locked([name]), began + bench.cycles(longest) - bench.now)
    bench.becomes(free([name]), bench.cycles(longest) + bench.react, since=began)
