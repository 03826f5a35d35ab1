"""S-8: the two keys that block the line."""

from collections.abc import Iterator

from interlock.line.model import Section
from interlock.station.layout import OTHER_SIDE, Side
from scenarios.files import moves
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.script import States
from scenarios.inspection.section.bench import SectionBench
from scenarios.inspection.section.direction import asked_against, need_both_ways, turns
from scenarios.line.studies.section_moves import SectionMoves


def recipes(section: Section, steps: SectionMoves) -> Iterator[Recipe[SectionBench]]:
    sheet = f"section {section.name}"
    for end, name in section.stations.items():
        for heading in section.headings:
            detail = f"the key of {name} keeps trains from {section.stations[OTHER_SIDE[heading]]} out"
            yield recipe("S-8", sheet, detail, _keeps_out, end, heading)
        yield recipe("S-8", sheet, f"the key of {name} keeps the direction", _keeps_direction, end)
        yield recipe("S-8", sheet, f"is blocked by both keys, that of {name} first", block, end)
    for heading in section.headings:
        for route in steps.routes_out(OTHER_SIDE[heading]):
            yield recipe("S-8", sheet, f"route {route} refuses both keys", _routed, heading, route)
    for track in steps.row("right"):
        yield recipe("S-8", sheet, f"{track} refuses both keys", _occupied, track)


def block(bench: SectionBench, first: Side) -> None:
    for end, state in ((first, "keyed"), (OTHER_SIDE[first], "blocked")):
        bench.do(bench.moves.key(end)[0])
        bench.becomes(_block(bench, state))
        bench.stays(_block(bench, state), bench.news)


def _block(bench: SectionBench, state: str) -> States:
    return {f"block {bench.section.name}": state}


def _keeps_out(bench: SectionBench, end: Side, heading: Side) -> None:
    (put_in, take_out), route = bench.moves.key(end), bench.starter(heading)
    bench.face(heading)
    bench.do(put_in)
    bench.becomes({**_block(bench, "keyed"), **bench.signals(heading, "stop")}, bench.news)
    if end == heading:
        bench.ask(route)
    else:
        # Its own station refuses the request itself, so nothing is prepared for it.
        bench.do(bench.moves.route(route)[0])
    bench.stays({**bench.shows(route, "stop"), **bench.signals(heading, "stop")}, bench.patience(route))
    bench.do(take_out)
    bench.becomes({**_block(bench, "open"), **bench.signals(heading, "proceed")}, bench.news)
    if end != heading:
        bench.ask(route)
    bench.becomes(bench.shows(route, "proceed"), bench.patience(route))


def _keeps_direction(bench: SectionBench, end: Side) -> None:
    """It is asked for by the station at the other end."""
    need_both_ways(bench)
    put_in, take_out = bench.moves.key(end)
    bench.face(OTHER_SIDE[end])
    bench.do(put_in)
    bench.becomes(_block(bench, "keyed"), bench.news)
    asked_against(bench)
    bench.do(take_out)
    turns(bench, bench.settle)


def _refused(bench: SectionBench) -> None:
    bench.wait(bench.news)
    for end in OTHER_SIDE:
        bench.do(bench.moves.key(end)[0])
        bench.stays(_block(bench, "open"), what="refused: the line stays open")


def _routed(bench: SectionBench, heading: Side, route: str) -> None:
    bench.face(heading)
    bench.send(route, heading)
    _refused(bench)


def _occupied(bench: SectionBench, track: str) -> None:
    bench.do(moves.shunt(track))
    _refused(bench)
