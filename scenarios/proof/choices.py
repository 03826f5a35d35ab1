"""What a search may do to a station. It looks near the routes and points in question first."""

from collections.abc import Collection, Iterator, Mapping

from interlock.logic.circuit import Relay
from interlock.logic.relays import LKR, RGPR, RKR, sample, side
from interlock.logic.rules.inputs import at_rest
from interlock.proof.paths import RoutePath, tracks_over
from interlock.proof.properties import Case
from interlock.station.layout import LEGS
from interlock.station.model import Route, Station
from interlock.station.needs import Lies, Needs, Routes, all_tracks, mentions
from io_sim.level_crossing import MODES
from scenarios.files import moves
from scenarios.files.moves import Move
from scenarios.files.scenario import Scenario

Choice = tuple[Move, ...]
"""Made all at once."""


def choices(
    standing: Scenario, paths: Mapping[str, RoutePath], routes: Collection[str], points: Collection[str], reach: int
) -> list[Choice]:
    """At reach 1 they take in the rarer commands and a neighbour's tracks, and at 2 every route that conflicts."""
    station = standing.program.station
    around = [other for name in routes for other in station.conflicts[name]] if reach > 1 else []
    around += [each.name for name in points for each in station.routes_over[name]] if reach and not routes else []
    worked = _with_helpers(station, [*routes, *around])
    cells = [cell for route in worked for cell in _cells(route)] + [station.points[each].locking for each in points]
    thrown = dict.fromkeys([*points, *(lies.points for cell in cells for lies in mentions(cell, Lies))])
    tracks = [track for cell in cells for track in all_tracks(cell)]
    tracks += [track for each in points for track in tracks_over(station, each)]
    for route in worked:
        way = (*paths[route.name].tracks, *route.tracks)
        tracks += [*way, *route.approach_release, *filter(None, [station.neighbours.rear.get(route.name)])]
        tracks += [other for track in way for other in station.neighbours.links[track]] if reach else []
    found = [*_commands(station, worked, thrown, reach), *map(moves.lose_detection, thrown), moves.REPAIR_ALL]
    found += [moves.shunt(track, on=on) for track in dict.fromkeys(tracks) for on in (True, False)]
    for signal in dict.fromkeys(route.signal for route in worked) if reach else ():
        found.append(moves.break_wire(sample(RGPR(signal)), standing.architecture))
    return [(each,) for each in found]


def at_crossings(standing: Scenario, cases: Collection[Case]) -> list[Choice]:
    """The switches of the crossings that these are about, and the tracks that lead to them."""
    roads = dict.fromkeys(each for case in cases for each in case.owners if each in standing.program.station.crossings)
    tracks = dict.fromkeys(each for case in cases for each in case.tracks)
    found = [moves.shunt(track, on=on) for track in tracks for on in (True, False)]
    found += [moves.obstacle(road, on=on) for road in roads for on in (True, False)]
    found += [moves.work_crossing(road, mode) for road in roads for mode in MODES]
    return [(each,) for each in found]


def every_wire_broken(standing: Scenario) -> Choice:
    """The other inputs are buttons, which are 0 unless they are pressed."""
    station = standing.program.station
    levers = (LKR(side(name, each)) for name, lever in station.levers.items() for each in lever.sides)
    contacts = (*at_rest(station), *(sample(RKR(each)) for each in station.points), *levers)
    names = dict.fromkeys(each.name for each in contacts)
    return tuple(moves.break_wire(Relay(name), standing.architecture) for name in names)


def _cells(route: Route) -> tuple[Needs, ...]:
    return route.locks, route.control, route.optional_overlap, route.approach


def _with_helpers(station: Station, names: list[str]) -> list[Route]:
    """With those that set them, and those that they need to be set."""
    reached = list(dict.fromkeys(names))
    for name in reached:
        needed = (each for cell in _cells(station.routes[name]) for each in mentions(cell, Routes) if each.set)
        more = [*station.through_routes[name], *(route for each in needed for route in each.routes)]
        reached.extend(each for each in dict.fromkeys(more) if each not in reached)
    return [station.routes[name] for name in reached]


def _commands(station: Station, routes: list[Route], points: Collection[str], reach: int) -> Iterator[Move]:
    for route in routes:
        rarer = ("maintenance", *(["fleet"] if route.is_main else [])) if reach else ()
        yield from (moves.command(verb, route.name) for verb in ("set", "cancel", *rarer))
    for name in points:
        yield from (moves.command("points", name, position) for position in LEGS)
        if station.points[name].by_hand:
            yield from (moves.bar_move(station.bars["electric-lock", name], on=on) for on in (True, False))
    for name, lever in station.levers.items():
        yield from (moves.command("lever", name, each) for each in lever.sides)
    yield from (moves.switch(name, on=on) for name in station.inputs for on in (False, True))
