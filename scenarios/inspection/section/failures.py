"""S-6 and S-7: frames that are lost or stale, and the axle counters."""

from collections.abc import Iterator

from interlock.line.model import Section, Unit
from interlock.station.layout import OTHER_SIDE, Side
from scenarios.files import moves
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.script import PROPER_MS, States
from scenarios.inspection.section.bench import SectionBench
from scenarios.inspection.section.direction import asked_against, need_both_ways, turns
from scenarios.line.studies.section_moves import SectionMoves

_SPOILT = {"drop": "lost", "delay": "stale", "corrupt": "damaged"}


def recipes(section: Section, _: SectionMoves) -> Iterator[Recipe[SectionBench]]:
    sheet = f"section {section.name}"
    for heading in section.headings:
        towards = f"towards {section.stations[heading]}"
        for fault, words in _SPOILT.items():
            for end, name in section.stations.items():
                yield recipe("S-6", sheet, f"{towards}, {words} frames from {name}", _unheard, heading, fault, end)
        for unit in section.units:
            yield recipe("S-6", sheet, f"{towards}, lost frames from unit {unit.number}", _unit_unheard, heading, unit)
            yield recipe("S-7", f"unit {unit.name}", f"{towards}, goes by what is selected", _selected, heading, unit)
        yield recipe("S-6", sheet, f"{towards}, one lost frame is borne", _borne, heading)
    for unit in section.units:
        yield recipe("S-6", sheet, f"with unit {unit.number} unheard, the direction stays", _stays, unit)
        yield recipe("S-7", f"unit {unit.name}", "its axle counter keeps the direction", _counted, unit)


def _sending(bench: SectionBench, heading: Side) -> tuple[str, States]:
    """Returns the route, and all the signals that then show proceed."""
    bench.face(heading)
    route = bench.starter(heading)
    bench.send(route, heading)
    bench.shared = bench.now
    return route, {**bench.shows(route, "proceed"), **bench.signals(heading, "proceed")}


def _unheard(bench: SectionBench, heading: Side, fault: str, end: Side) -> None:
    _, signals = _sending(bench, heading)
    struck, repair = bench.moves.frames(fault, source=bench.section.stations[end])
    began, at_stop = bench.do(struck), dict.fromkeys(signals, "stop")
    # The sender does not know that it is unheard until the units tell it.
    patience = bench.silence + bench.news * (end != heading)
    bench.becomes(at_stop, patience, what="the starting signal and every block signal show stop")
    bench.stays({**at_stop, **bench.signals(OTHER_SIDE[heading], "stop")}, bench.silence, what="all stay at stop")
    bench.do(repair)
    bench.becomes(signals, bench.agreement, what="they show proceed again")
    bench.all_along(bench.direction(heading), began)


def _unit_unheard(bench: SectionBench, heading: Side, unit: Unit) -> None:
    route, _ = _sending(bench, heading)
    struck, repair = bench.moves.frames(source=str(unit.number))
    bench.do(struck)
    bench.becomes(bench.shows(route, "stop"), bench.silence)
    bench.do(repair)
    bench.becomes(bench.shows(route, "proceed"), bench.agreement)


def _borne(bench: SectionBench, heading: Side) -> None:
    _, signals = _sending(bench, heading)
    struck, repair = bench.moves.frames()
    began = bench.do(struck, words="drop every frame of one turn")
    bench.wait(bench.turn)
    bench.do(repair)
    bench.wait(bench.silence)
    bench.all_along(signals, began, "the signals stay at proceed")


def _stays(bench: SectionBench, unit: Unit) -> None:
    need_both_ways(bench)
    struck, repair = bench.moves.frames(source=str(unit.number))
    bench.do(struck)
    bench.wait(bench.silence)
    asked_against(bench)
    bench.do(repair)
    turns(bench, bench.settle)


def _selected(bench: SectionBench, heading: Side, unit: Unit) -> None:
    (signal,) = (each.name for each in unit.signals if each.facing == heading)
    stop, proceed = ({f"signal {signal}": state} for state in ("stop", "proceed"))
    counters, circuits = bench.moves.detection()
    miscount, reset = bench.moves.fault("miscount", "unit", unit.name)
    # A crossing goes by the track circuits, and the signal may have to wait for it.
    picks_up = bench.cycles(PROPER_MS) + bench.react + max(map(bench.closing, unit.crossings), default=0)
    bench.face(heading)
    bench.do(circuits, miscount)
    bench.stays(proceed, 2 * bench.react)
    bench.do(counters)
    bench.becomes(stop)
    bench.do(reset)
    bench.becomes(proceed, picks_up)
    failed, mended = bench.moves.fault("false-occupancy", "track", unit.tracks[0])
    bench.do(failed)
    bench.stays(proceed, 2 * bench.react)
    bench.do(circuits)
    bench.becomes(stop)
    bench.do(mended, counters)
    bench.becomes(proceed, picks_up)
    bench.do(bench.moves.fault("shunt-loss", "track", unit.tracks[0])[0], moves.shunt(unit.tracks[0]))
    bench.becomes(stop)


def _counted(bench: SectionBench, unit: Unit) -> None:
    need_both_ways(bench)
    miscount, reset = bench.moves.fault("miscount", "unit", unit.name)
    bench.do(bench.moves.detection()[0], miscount)
    bench.wait(bench.news)
    asked_against(bench)
    began = bench.do(reset)
    bench.stays(bench.direction(bench.way), bench.cycles(PROPER_MS) + bench.settle)
    turns(bench, bench.settle, began)
