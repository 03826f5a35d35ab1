"""S-4 and S-5: what the block signals show, and when they are lit."""

from collections.abc import Iterator

from interlock.line.model import Section
from interlock.station.layout import OTHER_SIDE, Side
from scenarios.files import moves
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import PROPER_MS, States
from scenarios.inspection.section.bench import SectionBench, in_order
from scenarios.line.studies.bench import on_line
from scenarios.line.studies.section_moves import SectionMoves


def recipes(section: Section, steps: SectionMoves) -> Iterator[Recipe[SectionBench]]:
    for heading in section.headings:
        row = in_order(section, heading)
        for place, (unit, signal) in enumerate(row):
            sheet = f"signal {signal.name}"
            for track in (*unit.tracks, *signal.beyond):
                yield recipe("S-4", sheet, f"{track} puts it to stop", _protects, heading, place, track)
            if place + 1 < len(row):
                yield recipe("S-4", sheet, "steps down with its green lamp out", _steps_down, heading, place)
            yield recipe("S-5", sheet, "is lit by a train within two sections", _lit, heading, place)
        for route in steps.routes_in(heading):
            yield recipe("S-4", f"signal {row[-1][1].name}", f"before route {route}", _before_home, heading, route)
        for route in steps.routes_out(OTHER_SIDE[heading]):
            yield recipe("S-4", f"signal {row[0][1].name}", f"after route {route}", _after_starter, heading, route)


def _aspects(bench: SectionBench, heading: Side, at_stop: int | None = None) -> States:
    """With the home signal at stop, and perhaps one block signal."""
    row = [signal.name for _, signal in in_order(bench.section, heading)]
    stops = (at_stop, len(row))
    return {
        f"signal {name}": "stop" if place in stops else "caution" if place + 1 in stops else "clear"
        for place, name in enumerate(row)
    }


def _protects(bench: SectionBench, heading: Side, place: int, track: str) -> None:
    bench.face(heading)
    at_rest, subject = _aspects(bench, heading), f"signal {in_order(bench.section, heading)[place][1].name}"
    bench.stays(at_rest, what="the last signal shows caution, and any others clear")
    shunted = bench.do(moves.shunt(track))
    bench.becomes({subject: "stop"})
    words = "the signal in rear shows caution, and the others as before"
    bench.becomes(_aspects(bench, heading, place), bench.news, since=shunted, what=words)
    bench.stays(_aspects(bench, heading, place), bench.news, what="they stay so")
    lifted = bench.do(moves.shunt(track, on=False))
    bench.stays({subject: "stop"}, bench.cycles(PROPER_MS))
    bench.becomes({subject: "proceed"}, bench.cycles(PROPER_MS) + bench.react, since=lifted)
    if bench.now < lifted + bench.settle:
        bench.stays({subject: "caution"}, lifted + bench.settle - bench.now)
    bench.becomes(
        at_rest, bench.cycles(PROPER_MS) + bench.settle + bench.news, since=lifted, what="all are as at first"
    )


def _steps_down(bench: SectionBench, heading: Side, place: int) -> None:
    bench.face(heading)
    name = in_order(bench.section, heading)[place][1].name
    bench.stays({f"signal {name}": "clear"})
    failed = bench.do(on_line(f"take the green lamp out of signal {name}", fault="lamp-out", signal=name, lamp="green"))
    bench.becomes({f"signal {name}": "caution"})
    bench.alarm(f"signal {name} has lost its green lamp", failed)


def _before_home(bench: SectionBench, heading: Side, route: str) -> None:
    its, subject = bench.route(route), f"signal {in_order(bench.section, heading)[-1][1].name}"
    if its.approach_release or its.optional_overlap:
        raise NotApplicableError("its own aspect depends on a train, or on an overlap")
    bench.face(heading)
    bench.ask(route)
    bench.becomes(bench.shows(route, "proceed"), bench.patience(route))
    aspect = "clear" if its.best == "clear" else "caution"
    bench.becomes({subject: aspect}, bench.news)
    bench.stays({subject: aspect}, bench.news)


def _after_starter(bench: SectionBench, heading: Side, route: str) -> None:
    its, (unit, _) = bench.route(route), in_order(bench.section, heading)[0]
    if its.best not in ("clear", "medium") or its.optional_overlap:
        raise NotApplicableError("the aspect of that route does not depend on the next signal alone")
    bench.face(heading)
    bench.send(route, heading)
    bench.becomes(bench.shows(route, its.best), bench.news)
    bench.do(moves.shunt(unit.tracks[0]))
    bench.becomes(bench.shows(route, "caution"), bench.news)


def _lit(bench: SectionBench, heading: Side, place: int) -> None:
    """The station counts as the section before the first block."""
    row = in_order(bench.section, heading)
    lit, dark = ({f"lamps {row[place][1].name}": state} for state in ("lit", "dark"))
    bench.face(heading)
    bench.stays(dark)
    for behind in range(place - 1, max(place - 4, -1), -1):
        track = row[behind][0].tracks[0]
        bench.do(moves.shunt(track))
        if place - behind > 2:
            bench.stays(dark, bench.news)
        else:
            bench.becomes(lit, bench.news)
        bench.do(moves.shunt(track, on=False))
        bench.becomes(dark, bench.cycles(PROPER_MS) + bench.news)
    if place < 3:
        bench.ask(bench.starter(heading))
        (bench.becomes if place < 2 else bench.stays)(lit if place < 2 else dark, bench.news)
