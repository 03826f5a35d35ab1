"""c: track circuits that do what no train can."""

from collections.abc import Iterator

from interlock.station.model import Route, Station
from interlock.station.needs import all_tracks
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.recipe import Recipe, free, locked, recipe
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import IMPROPER_MS, TOO_LONG_MS
from scenarios.inspection.train import HandTrain


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for track in station.tracks:
        yield recipe("c", f"track {track}", "drops with no train behind it", _drops, track)
        if track not in station.neighbours.edges:
            yield recipe("c", f"track {track}", "drops ahead of a train", _drops_properly, track)
        yield recipe("c", f"track {track}", "picks up improperly", _picks_up, track)
    if station.tracks:
        yield recipe("c", "all tracks", "occupied too long", _too_long)
    for name, route in station.routes.items():
        yield recipe("c", f"route {name}", "its train divides", _divides, route)
        yield recipe("c", f"route {name}", "its train vanishes", _vanishes, route)
        for track in station.checked_tracks(route):
            if track in station.neighbours.held and track in route.path and track not in route.locked_tracks:
                yield recipe("c", f"route {name}", f"its train vanishes on {track}", _vanishes_beyond, route, track)


def _drops(bench: Bench, track: str) -> None:
    bench.take_off(each.name for each in bench.station.routes_on[track])
    began = bench.occupy(track)
    bench.becomes({f"track {track}": "occupied"})
    if track in bench.station.neighbours.edges:
        bench.no_alarm(f"track {track} dropped improperly", began)
    else:
        bench.alarm(f"track {track} dropped improperly", began)


def _drops_properly(bench: Bench, track: str) -> None:
    behind, ways = next(iter(bench.station.neighbours.links[track].items()))
    bench.arrange(ways[0])
    bench.occupy(behind)
    bench.wait()
    began = bench.occupy(track)
    bench.wait()
    bench.no_alarm(f"track {track} dropped improperly", began)


def _picks_up(bench: Bench, track: str) -> None:
    """That it still counts as occupied shows in points that it locks, or else in a signal that it holds."""
    station, time = bench.station, bench.cycles(IMPROPER_MS)
    if not station.neighbours.links[track]:
        raise NotApplicableError("it has no neighbour, so a train may always have left it")
    bench.take_off(each.name for each in station.routes_on[track])
    points = [each for each in station.points_in[track] if bench.is_free(each) and not station.points[each].time_locks]
    routes = [each for each in station.routes_on[track] if _is_plain(bench, each, track)]
    bench.occupy(track)
    bench.wait()
    cleared = bench.clear(track)
    bench.alarm(f"track {track} picked up improperly", cleared)
    if points:
        bench.stays(locked(points), time, since=cleared)
        bench.becomes(free(points), time + bench.react, since=cleared)
    elif routes:
        bench.do(moves.command("set", routes[0].name))
        bench.stays({f"signal {routes[0].signal}": "stop"}, time, since=cleared)
        bench.becomes({f"signal {routes[0].signal}": "proceed"}, time + bench.react, since=cleared)


def _is_plain(bench: Bench, route: Route, track: str) -> bool:
    """It checks the track, and a request is all that it needs."""
    trial = bench.afresh()
    try:
        trial.set_route(route.name)
    except NotApplicableError:
        return False
    moved = {each for each, lie in trial.lie.items() if lie != bench.lie[each]}
    barring = {
        *all_tracks(route.locks),
        *(it for each in moved for it in all_tracks(bench.station.points[each].locking)),
    }
    return track in bench.station.checked_tracks(route) and len(trial.lines) == 1 and track not in barring


def _too_long(bench: Bench) -> None:
    station = bench.station
    began = bench.occupy(*station.tracks, words="shunt every track")
    bench.wait(bench.cycles(TOO_LONG_MS) + bench.react)
    for track in station.tracks:
        if track in station.neighbours.berths:
            bench.no_alarm(f"track {track} has been occupied", began)
        else:
            bench.alarm(f"track {track} has been occupied", began, bench.cycles(TOO_LONG_MS))


def _releases_nothing(bench: Bench, route: Route, since: int) -> None:
    held = {f"route {route.name}": "locked"} | bench.at_stop(route) | locked(route.points)
    cycles = bench.cycles(IMPROPER_MS) + 4 * bench.react
    bench.stays(held, cycles, since=since, what="its signal stays at stop, and it and its points stay locked")


def _divides(bench: Bench, route: Route) -> None:
    if len(route.path) < 2 or (route.groups and route.groups[0].ms):
        raise NotApplicableError("it has only one track, or its first is freed by time")
    bench.set_route(route.name)
    train = HandTrain(bench, route)
    train.draw_up()
    train.draw_up()
    left = bench.clear(train.way[1])
    if not route.on_sight and train.head == 2:
        bench.alarm(f"track {train.way[1]} picked up improperly", left)
    _releases_nothing(bench, route, left)


def _vanishes(bench: Bench, route: Route) -> None:
    if route.tracks[:1] and route.tracks[0] in bench.station.neighbours.edges:
        raise NotApplicableError("its first track is at the station's edge, where a train may leave")
    bench.set_route(route.name)
    if not route.tracks:
        raise NotApplicableError("its row names no track, so no train can be seen in it")
    bench.occupy(route.tracks[0])
    bench.wait()
    gone = bench.clear(route.tracks[0])
    bench.alarm(f"track {route.tracks[0]} picked up improperly", gone)
    _releases_nothing(bench, route, gone)


def _vanishes_beyond(bench: Bench, route: Route, track: str) -> None:
    """Beyond the route locking, the track itself holds the signal until the route is cancelled."""
    if route.name in bench.automatic or not _is_plain(bench, route, track):
        raise NotApplicableError("its signal needs more than a request, or needs none")
    bench.set_route(route.name)
    if HandTrain(bench, route).pass_by(route.tracks.index(track) - 1) is None:
        raise NotApplicableError("its train cannot get there")
    bench.wait()
    gone = bench.clear(track)
    bench.alarm(f"track {track} picked up improperly", gone)
    bench.do(moves.command("set", route.name))
    bench.stays(bench.at_stop(route), bench.cycles(IMPROPER_MS) + 4 * bench.react, since=gone)
    bench.do(moves.command("cancel", route.name))
    bench.wait()
    bench.do(moves.command("set", route.name))
    bench.becomes({f"signal {route.signal}": "proceed"}, bench.patience(route))
