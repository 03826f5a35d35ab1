"""A crossing between two stations. On a double line, each track has its own checks of it."""

from collections.abc import Callable, Iterator

from interlock.line.model import Section
from interlock.station.crossings import Crossing
from interlock.station.layout import OTHER_SIDE, Side
from scenarios.files import moves
from scenarios.inspection.checks.recipe import Recipe, recipe
from scenarios.inspection.crossings import road
from scenarios.inspection.script import Writer
from scenarios.inspection.section.bench import SectionBench
from scenarios.inspection.section.keys import block
from scenarios.line.studies.section_moves import SectionMoves


def recipes(section: Section, steps: SectionMoves) -> Iterator[Recipe[SectionBench]]:
    for unit in section.units:
        for crossing in unit.crossings:
            yield from _of_its_tracks(section, steps, crossing)
            for signal in unit.signals:
                sheet, words = f"signal {signal.name}", f"crossing {crossing.name}"
                its = crossing, signal.name, signal.facing
                for track in (each for each in _zone(crossing, OTHER_SIDE[signal.facing]) if each not in unit.tracks):
                    yield recipe("B6", sheet, f"waits for {words}, with a train on {track}", _waits, *its, track)
                yield recipe("X-4", sheet, f"an obstacle on {words} puts it to stop", _signal, road.obstructed, *its)
                detail = f"stops while {words} is in shunting mode"
                yield recipe("X-5", sheet, detail, _signal, road.stops_in_shunting_mode, *its)
        for signal in unit.signals:
            for name in signal.roads:
                detail = f"an obstacle on crossing {name} puts it to stop"
                yield recipe("X-4", f"signal {signal.name}", detail, _beyond, name, signal.name, signal.facing)


def _of_its_tracks(section: Section, steps: SectionMoves, crossing: Crossing) -> Iterator[Recipe[SectionBench]]:
    sheet, on = f"crossing {crossing.name}", f"on {section.name}, " * bool(section.usual)
    zones = [*_zone(crossing, "left")[::-1], *_zone(crossing, "right")]
    for track in zones:
        yield recipe("X-1", sheet, f"{track} starts the warning", road.warns, crossing, track)
        yield recipe("X-3", sheet, f"{track} drops improperly", road.doubts, crossing, track)
    others = [each for each in steps.row("right") if each not in zones]
    yield recipe("X-1", sheet, f"{on}no other track starts the warning", road.stays_open, crossing, others)
    for heading in section.headings:
        train = f"{on}a train towards {section.stations[heading]}"
        yield recipe("X-2", sheet, f"{train} passes", _train, road.passes, crossing, heading)
        yield recipe("X-3", sheet, f"{train} stays beyond", _train, road.overstays, crossing, heading)
    yield recipe("X-5", sheet, f"{on}is closed by hand", road.by_hand, crossing)
    yield recipe("X-5", sheet, f"{on}shunting mode", road.shunting, crossing, crossing.joints[0])
    for end, name in section.stations.items():
        yield recipe("X-5", sheet, f"{on}line block, until {name} takes its key out", _blocked, crossing, end)


def _zone(crossing: Crossing, side: Side) -> list[str]:
    """From the road outwards."""
    return [near.track for near in crossing.flanks[crossing.joints[0], side].zone]


def _train(
    bench: SectionBench, what: Callable[[Writer, Crossing, road.Passage], None], crossing: Crossing, heading: Side
) -> None:
    near, beyond = _zone(crossing, OTHER_SIDE[heading]), _zone(crossing, heading)
    outside = crossing.beside[near[-1]][heading == "left"]
    bench.face(heading)
    what(bench, crossing, road.Passage([outside, *near[::-1]], beyond, near, beyond, told_apart=True))


def _signal(
    bench: SectionBench, what: Callable[[Writer, Crossing, str], None], crossing: Crossing, signal: str, heading: Side
) -> None:
    bench.face(heading)
    what(bench, crossing, signal)


def _waits(bench: SectionBench, crossing: Crossing, signal: str, heading: Side, track: str) -> None:
    """An obstacle holds the signal at stop until the train is there."""
    bench.face(heading)
    bench.do(moves.obstacle(crossing.name, on=True))
    bench.becomes({f"signal {signal}": "stop"})
    came = bench.do(moves.shunt(track))
    bench.wait()
    bench.do(moves.obstacle(crossing.name, on=False))
    road.waits(bench, crossing, signal, came)


def _beyond(bench: SectionBench, name: str, signal: str, heading: Side) -> None:
    """The crossing is the next station's, before its home signal."""
    put, taken = bench.moves.obstacle(name)
    bench.face(heading)
    bench.do(put)
    bench.becomes({f"signal {signal}": "stop"})
    bench.do(taken)
    bench.becomes({f"signal {signal}": "proceed"})


def _blocked(bench: SectionBench, crossing: Crossing, end: Side) -> None:
    block(bench, end)
    road.suspended(bench, crossing, road.beside_the_road(crossing, crossing.joints[0]), bench.moves.key(end)[1])
    bench.becomes(road.showing(crossing, "closed"), bench.news + bench.closing(crossing))
