"""S-1 to S-3: who has the direction, and when it may change."""

from collections.abc import Iterator
from itertools import cycle, islice

from interlock.line.model import Section
from interlock.line.names import split
from interlock.station.layout import OTHER_SIDE, Side
from interlock.station.needs import all_tracks
from scenarios.files import moves
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import IMPROPER_MS, PROPER_MS
from scenarios.inspection.section.bench import SectionBench
from scenarios.line.studies.section_moves import SectionMoves


def recipes(section: Section, steps: SectionMoves) -> Iterator[Recipe[SectionBench]]:
    sheet = f"section {section.name}"
    for heading in section.headings:
        sender, routes = section.stations[OTHER_SIDE[heading]], steps.routes_out(OTHER_SIDE[heading])
        for route in routes:
            yield recipe("S-1", sheet, f"route {route} clears by agreement", _agrees, heading, route)
        yield recipe("S-2", sheet, f"both ask while {sender} has the direction", _both_ask, heading)
        others = steps.routes_out(heading) if len(section.headings) > 1 else []
        for route, other in islice(zip(cycle(routes), cycle(others)), max(len(routes), len(others))):
            yield recipe("S-3", sheet, f"route {route} keeps the direction from {other}", _held, heading, route, other)
        for track in steps.row(heading):
            yield recipe("S-3", sheet, f"{track} keeps the direction with {sender}", _occupied, heading, track)


def asked_against(bench: SectionBench, route: str = "") -> str:
    """The station that lacks the direction asks for it, in vain. Returns its route."""
    need_both_ways(bench)
    route = route or bench.starter(OTHER_SIDE[bench.way])
    bench.ask(route)
    bench.stays({**bench.direction(bench.way), **bench.shows(route, "stop")}, bench.agreement + bench.patience(route))
    return route


def need_both_ways(bench: SectionBench) -> None:
    if len(bench.section.headings) < 2:
        raise NotApplicableError("it is signalled for one direction only")


def turns(bench: SectionBench, within: int, since: int | None = None) -> None:
    """Nothing stands in the way of the request any more, or will after `within`."""
    bench.way = OTHER_SIDE[bench.way]
    bench.becomes(bench.direction(bench.way), within + bench.agreement, since=since)


def _agrees(bench: SectionBench, heading: Side, route: str) -> None:
    against = OTHER_SIDE[heading]
    if against in bench.section.headings:
        bench.face(against)
        bench.stays({**bench.signals(heading, "stop"), **bench.signals(against, "proceed")})
        asked = bench.ask(route)
        # The request and the answer each take half a turn at the least, and so does the units' word.
        bench.stays(bench.shows(route, "stop"), bench.turn + bench.turn // 2, since=asked)
        states = {**bench.direction(heading), **bench.shows(route, "proceed")}
        bench.becomes(states, bench.now - asked + bench.agreement + bench.patience(route), since=asked)
    else:
        bench.send(route, heading)
    bench.stays({**bench.signals(heading, "proceed"), **bench.signals(against, "stop")})
    began = bench.now
    bench.cancel(route)
    bench.wait(bench.settle + bench.agreement)
    bench.all_along(bench.direction(heading), began, "unasked, the direction stays")


def _both_ask(bench: SectionBench, heading: Side) -> None:
    need_both_ways(bench)
    bench.face(heading)
    own, other = bench.starter(heading), bench.starter(OTHER_SIDE[heading])
    asked = bench.ask(own, other)
    bench.becomes(bench.shows(own, "proceed"), bench.now - asked + bench.patience(own), since=asked)
    bench.stays(bench.shows(own, "proceed"), bench.agreement + bench.patience(other))
    bench.all_along({**bench.direction(heading), **bench.shows(other, "stop")}, asked)


def _held(bench: SectionBench, heading: Side, route: str, other: str) -> None:
    bench.face(heading)
    bench.send(route, heading)
    asked_against(bench, other)
    cancelled, its = bench.now, bench.route(route)
    bench.cancel(route)
    if its.stick:
        time = bench.cycles(its.release_ms)
        bench.stays(bench.direction(heading), time, since=cancelled, what="the direction stays during the wait")
    turns(bench, bench.now - cancelled, cancelled)
    bench.becomes(bench.shows(other, "proceed"), bench.agreement)


def _occupied(bench: SectionBench, heading: Side, track: str) -> None:
    need_both_ways(bench)
    route = bench.starter(OTHER_SIDE[heading])
    if split(track)[0] == split(route)[0] and split(track)[1] in all_tracks(bench.route(route).locks):
        raise NotApplicableError("a train there bars the request itself")
    bench.face(heading)
    bench.do(moves.shunt(track))
    bench.wait(bench.news)
    asked_against(bench, route)
    lifted = bench.do(moves.shunt(track, on=False))
    bench.stays(bench.direction(heading), bench.cycles(PROPER_MS) + bench.settle)
    # To a station, a track that picks up with no train beside it counts as occupied for longer.
    doubted = bench.cycles(IMPROPER_MS) * (split(track)[0] != bench.section.name)
    turns(bench, bench.settle + doubted, lifted)
