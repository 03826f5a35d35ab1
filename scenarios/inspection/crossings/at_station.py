"""A crossing in a station: its routes are set, and its points thrown, on the station's bench."""

from collections.abc import Callable, Collection, Iterable, Iterator

from interlock.station.crossings import Crossing, Near
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.model import Route, Station
from scenarios.files import moves
from scenarios.inspection.bench import Bench
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.conditions import Break, NotApplicableError
from scenarios.inspection.crossings import road
from scenarios.inspection.script import IMPROPER_MS, Writer

_WithATrain = Callable[[Writer, Crossing, road.Passage], None]


def recipes(station: Station) -> Iterator[Recipe[Bench]]:
    for crossing in station.crossings.values():
        yield from _of_its_tracks(crossing)
        for name in crossing.routes:
            yield from _of_a_route(crossing, station.routes[name])


def _of_its_tracks(crossing: Crossing) -> Iterator[Recipe[Bench]]:
    sheet = f"crossing {crossing.name}"
    for near in dict.fromkeys(near for flank in crossing.flanks.values() for near in flank.zone):
        yield recipe("X-1", sheet, f"{_named(near)} starts the warning", _warns, crossing, near)
        if crossing.beside[near.track]:
            yield recipe("X-3", sheet, f"{_named(near)} drops improperly", _doubts, crossing, near)
    yield recipe("X-1", sheet, "no other track starts the warning", _stays_open, crossing)
    for (joint, side), flank in crossing.flanks.items():
        for name in flank.routes or [""]:
            train = f"a train by route {name}" if name else f"a train from {flank.adjacent}"
            train += f", at {joint}" * (len(crossing.joints) > 1)
            yield recipe("X-2", sheet, f"{train} passes", _train, road.passes, crossing, joint, side, name)
            if name in ("", *flank.routes[:1]):
                yield recipe("X-3", sheet, f"{train} stays beyond", _train, road.overstays, crossing, joint, side, name)
    yield recipe("X-5", sheet, "is closed by hand", _by_hand, crossing)
    for joint in crossing.joints:
        tracks = road.beside_the_road(crossing, joint)
        yield recipe("X-5", sheet, f"shunting mode, on {' and '.join(tracks)}", _shunting, crossing, joint)
        for track in tracks:
            yield recipe("X-5", sheet, f"line block of {track}", _blocked, crossing, joint, track)


def _of_a_route(crossing: Crossing, route: Route) -> Iterator[Recipe[Bench]]:
    sheet, words = f"route {route.name}", f"crossing {crossing.name}"
    behind = crossing.close.get(route.name, ())
    for near in [None] if behind is None else behind:
        detail = f"waits for {words}" + (f", with a train on {_named(near)}" if near else "")
        yield recipe("B6", sheet, detail, _waits, crossing, route, near)
    if behind is not None:
        yield recipe("B6", sheet, f"clears at once, with no train near {words}", _set_with_no_train, crossing, route)
        yield recipe("X-5", sheet, f"stops while {words} is in shunting mode", _stops, crossing, route)
    yield recipe("X-4", sheet, f"an obstacle on {words} puts it to stop", _obstructed, crossing, route)


def _named(near: Near) -> str:
    return near.track + str(Break((), near.lies))


def _lay(bench: Bench, crossing: Crossing, near: Near | None = None) -> None:
    """With no route over the road, and the points so that the track leads there."""
    bench.take_off(crossing.routes)
    bench.arrange(near.lies if near else ())


def _warns(bench: Bench, crossing: Crossing, near: Near) -> None:
    _lay(bench, crossing, near)
    road.warns(bench, crossing, near.track)


def _doubts(bench: Bench, crossing: Crossing, near: Near) -> None:
    """To the station the pick-up is improper too, and that lasts longer."""
    _lay(bench, crossing, near)
    road.doubts(bench, crossing, near.track, IMPROPER_MS)


def _stays_open(bench: Bench, crossing: Crossing) -> None:
    _lay(bench, crossing)
    own = {near.track for flank in crossing.flanks.values() for near in flank.zone}
    own |= {flank.adjacent for flank in crossing.flanks.values()}
    road.stays_open(bench, crossing, [each for each in bench.station.tracks if each not in own])


def _by_hand(bench: Bench, crossing: Crossing) -> None:
    _lay(bench, crossing)
    road.by_hand(bench, crossing)


def _shunting(bench: Bench, crossing: Crossing, joint: str) -> None:
    _lay(bench, crossing)
    road.shunting(bench, crossing, joint)


def _blocked(bench: Bench, crossing: Crossing, joint: str, track: str) -> None:
    """Where trains come up to the road with no route, a block on one track does not keep them away."""
    bar, tracks = bench.station.bars["line", track], road.beside_the_road(crossing, joint)
    _lay(bench, crossing)
    bench.take_off(bar.routes)
    bench.do(moves.bar_move(bar, on=True))
    if all(crossing.flanks[joint, each].routes for each in OTHER_SIDE):
        blocked = [
            each
            for each in crossing.joints
            if track in road.beside_the_road(crossing, each)
            and all(crossing.flanks[each, it].routes for it in OTHER_SIDE)
        ]
        if shared := _zones(bench, crossing, but=blocked).intersection(tracks):
            tracks = [each for each in tracks if each in _zones(bench, crossing) - shared]
        if not tracks:
            raise NotApplicableError("a train there is also near the road on a line that is not blocked")
        road.suspended(bench, crossing, tracks, moves.bar_move(bar, on=False))
    else:
        bench.wait()
        bench.occupy(*tracks)
    road.closes(bench, crossing)


def _waits(bench: Bench, crossing: Crossing, route: Route, near: Near | None) -> None:
    _lay(bench, crossing, near)
    for points, position in route.points.items():
        bench.throw(points, position)
    came = bench.now
    if near:
        bench.occupy(near.track)
        bench.wait()
    bench.prepare(route)
    if near and not bench.holds(near.lies):
        raise NotApplicableError("the route turns the points away from that track")
    early = (near and near.track in _zones(bench, crossing)) or len({*bench.routes} & {*crossing.routes}) > 1
    asked = bench.now
    bench.ask(route)
    bench.worked.update(bench.routes)
    road.waits(bench, crossing, route.signal, came if early else asked, bench.patience(route))


def _set_with_no_train(bench: Bench, crossing: Crossing, route: Route) -> None:
    _lay(bench, crossing)
    bench.prepare(route)
    if route.approach_release or any(crossing.close.get(each, ()) is None for each in bench.routes):
        raise NotApplicableError("it clears only with a train near, or after a route that closes the crossing")
    began = bench.now
    bench.ask(route)
    bench.worked.update(bench.routes)
    bench.becomes({f"signal {route.signal}": "proceed"}, bench.patience(route))
    bench.all_along(road.showing(crossing, "open"), began)


def _stops(bench: Bench, crossing: Crossing, route: Route) -> None:
    _set_with_no_train(bench, crossing, route)
    road.stops_in_shunting_mode(bench, crossing, route.signal)


def _obstructed(bench: Bench, crossing: Crossing, route: Route) -> None:
    bench.set_route(route.name)
    road.obstructed(bench, crossing, route.signal, clears_again=route.kind != "call-on")


def _train(bench: Bench, what: _WithATrain, crossing: Crossing, joint: str, side: Side, route: str) -> None:
    """It comes from `side`, by the route if there is one."""
    _lay(bench, crossing)
    if route:
        bench.set_route(route)
    coming, going = crossing.flanks[joint, side], crossing.flanks[joint, OTHER_SIDE[side]]
    zone, beyond = _leading(bench, coming.zone), _leading(bench, going.zone)
    near = zone | _leading(bench, crossing.close.get(route) or ())
    before, after = _onward(bench, joint, side), _onward(bench, joint, OTHER_SIDE[side])
    before = before[: max((place + 2 for place, track in enumerate(before) if track in near), default=1)]
    if before[-1] in _zones(bench, crossing) and crossing.beside[before[-1]]:
        raise NotApplicableError(f"no train can come on to {before[-1]} as the points lie, so it would drop improperly")
    if not bench.occupied.isdisjoint(before[:-1]) or not bench.occupied.isdisjoint(after):
        raise NotApplicableError("its signal needs a train that stands within the warning distance already")
    ends = [end for end in bench.station.ends.values() if going.adjacent in end.tracks]
    # On the bench, a station has the direction at each of its ends.
    told_apart = ends[0].outward != side if ends else all(crossing.beside[each.track] for each in going.zone)
    # Where lines that the road crosses meet, a train that has passed on one may be coming on another.
    if going.adjacent in (others := _zones(bench, crossing, but=[joint])):
        beyond, told_apart = others if told_apart else others | beyond, False
    what(bench, crossing, road.Passage(before[::-1], after, near, beyond, told_apart))


def _zones(bench: Bench, crossing: Crossing, but: Collection[str] = ()) -> set[str]:
    """The tracks that start its warning as the points lie, but for those of some joints."""
    return _leading(bench, (near for (at, _), flank in crossing.flanks.items() if at not in but for near in flank.zone))


def _leading(bench: Bench, zone: Iterable[Near]) -> set[str]:
    return {near.track for near in zone if bench.holds(near.lies)}


def _onward(bench: Bench, end: str, heading: Side) -> list[str]:
    """The tracks from a joint, as far as the points lie for a train."""
    layout, tracks = bench.station.layout, []
    assert layout
    for _ in layout.pieces:
        piece, machine, leg = layout.cross(end, heading, bench.lie.__getitem__)
        if piece is None or (machine and leg != bench.lie[layout.machines[machine]]):
            break
        tracks.append(piece.track)
        end = piece.end(heading)
    return list(dict.fromkeys(tracks))
