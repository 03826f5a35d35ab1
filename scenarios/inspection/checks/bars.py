"""a and b: equipment out of use, and blocked lines."""

from collections.abc import Iterator

from interlock.logic.rules.overlap import overlap_bars
from interlock.station.bars import BAR_KINDS, Bar
from interlock.station.layout import OTHER_POSITION
from interlock.station.model import Route, Station
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.conflicts import refuse
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.checks.release import accept
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import ACCEPTED

_KINDS = {"a": ("signal-use", "points-use", "electric-lock"), "b": ("line", "area")}


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for code, kinds in _KINDS.items():
        bars = [bar for bar in station.bars.values() if bar.kind in kinds]
        for bar in bars:
            sheet = f"{BAR_KINDS[bar.kind].thing.split()[-1]} {bar.name}"
            yield recipe(code, sheet, f"{BAR_KINDS[bar.kind].barred}, refuses its routes", _refuses_routes, bar)
        for name, route in station.routes.items():
            yield recipe(code, f"route {name}", "refuses its own bars, and needs no others", _among, route, bars)
    for name, route in station.routes.items():
        if route.tracks:
            yield recipe("b", f"route {name}", "takes a maintenance vehicle into a blocked line", _maintenance, route)


def _state(bar: Bar, *, on: bool) -> dict[str, str]:
    return {bar.subject: BAR_KINDS[bar.kind].barred if on else BAR_KINDS[bar.kind].open}


def _work(bench: Bench, bar: Bar, *, on: bool) -> None:
    bench.do(moves.bar_move(bar, on=on))
    bench.becomes(_state(bar, on=on))


def _refuses_routes(bench: Bench, bar: Bar) -> None:
    routes = [each for each in bar.routes if bench.station.routes[each].usable]
    if not routes and bar.kind != "points-use":
        raise NotApplicableError("no route that can be set uses it")
    bench.take_off(bar.routes)
    if routes:
        bench.make_way(routes[0])
    _work(bench, bar, on=True)
    for name in routes:
        refuse(bench, name)
    if bar.kind == "points-use":
        lie = bench.lie[bar.name]
        bench.refused(moves.command("points", bar.name, OTHER_POSITION[lie]), {f"points {bar.name}": lie})
    bench.wait()
    _work(bench, bar, on=False)
    accept(bench, next(iter(routes), None))


def _among(bench: Bench, route: Route, bars: list[Bar]) -> None:
    """A first, silent setting shows which equipment the route needs."""
    trial = bench.afresh()
    trial.set_route(route.name)
    needed = [bench.station.routes[each] for each in trial.worked]
    used = {bar.owner for each in needed for bar in overlap_bars(bench.station, each)}
    # A line block beside a road suspends its warning, and so holds the signals that lead over it.
    roads = (each for each in bench.station.crossings.values() if not trial.worked.isdisjoint(each.routes))
    beside = {flank.adjacent for each in roads for flank in each.flanks.values()}
    used |= {bar.owner for bar in bars if bar.kind == "line" and bar.name in beside}
    points = {each for each in trial.lie if trial.holders(each) or trial.lie[each] != bench.lie[each]}
    others = [
        bar
        for bar in bars
        if trial.worked.isdisjoint(bar.routes)
        and bar.owner not in used
        and not (BAR_KINDS[bar.kind].thing.endswith("points") and bar.name in points)
    ]
    for kind in dict.fromkeys(each.kind for each in others):
        its = [each for each in others if each.kind == kind]
        thing, state = BAR_KINDS[kind].thing, BAR_KINDS[kind].barred
        bench.do(*(moves.bar_move(each, on=True) for each in its), words=f"every other: {thing} {state}")
        bench.becomes({each.subject: state for each in its}, what=f"all are {state}")
    bench.set_route(route.name)
    began = bench.now
    for bar in (each for each in bars if route.name in each.routes):
        bench.refused(moves.bar_move(bar, on=True), _state(bar, on=False))
    bench.wait()
    bench.all_along({f"signal {route.signal}": "proceed"}, began)


def _maintenance(bench: Bench, route: Route) -> None:
    name, bar = route.name, bench.station.bars["line", route.tracks[-1]]
    bench.take_off(bar.routes)
    bench.make_way(name)
    _work(bench, bar, on=True)
    began = bench.do(moves.command("maintenance", name))
    bench.becomes({f"route {name}": ACCEPTED})
    bench.wait(2 * bench.throw_time)
    bench.refused(moves.bar_move(bar, on=False), _state(bar, on=True))
    bench.wait()
    bench.all_along({f"signal {route.signal}": "stop"}, began)
