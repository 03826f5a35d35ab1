"""B2-3: which routes can be set together."""

from collections.abc import Iterator

from interlock.logic.rules.overlap import trespassers
from interlock.station.conflicts import locked_out
from interlock.station.model import Route, Station
from interlock.station.needs import Needs
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.conditions import Break, NotApplicableError


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    routes = list(station.routes.values())
    for place, route in enumerate(routes):
        name, sheet = route.name, f"route {route.name}"
        in_overlap = trespassers(station, route)
        if station.conflicts[name] or in_overlap:
            yield recipe("B2-3", sheet, "refuses each route that conflicts", _refuses, route)
        for other, terms in locked_out(route):
            if terms.condition and terms.choice is None and other not in station.conflicts[name]:
                detail = f"refuses {other}{Break((), terms.condition)}"
                yield recipe("B2-3", sheet, detail, _refuses_if, route, other, terms.condition)
        for later in routes[place + 1 :]:
            if later.name not in station.conflicts[name]:
                # A route that lies in an optional overlap must come first.
                pair = (later, route) if later.name in in_overlap else (route, later)
                yield recipe("B2-3", sheet, f"together with {later.name}", _together, *pair)


def refuse(bench: Bench, name: str) -> None:
    bench.refused(moves.command("set", name), {f"route {name}": "free"})


def _refuses(bench: Bench, route: Route) -> None:
    bench.set_route(route.name)
    began = bench.now
    for other in bench.station.routes.values():
        if other.usable and other.name not in bench.routes and bench.against(other.name):
            refuse(bench, other.name)
    bench.wait()
    bench.all_along({f"signal {route.signal}": "proceed"}, began)


def _refuses_if(bench: Bench, route: Route, other: str, condition: Needs) -> None:
    bench.arrange(condition)
    bench.set_route(route.name)
    if not bench.holds(condition):
        raise NotApplicableError("its condition cannot hold while the route is set")
    refuse(bench, other)


def _together(bench: Bench, first: Route, second: Route) -> None:
    bench.set_route(first.name)
    began = bench.now
    bench.set_route(second.name)
    bench.all_along({f"signal {first.signal}": "proceed"}, began)
