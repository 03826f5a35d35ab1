"""What is tried at every crossing. Its tracks are shunted by hand."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from interlock.station.crossings import Crossing
from scenarios.files import moves
from scenarios.inspection.conditions import NotApplicableError
from scenarios.inspection.script import PROPER_MS, States, Writer

DOUBT_MS = 60_000
"""For which a track that dropped improperly counts as occupied, after it has picked up."""


class Passage(NamedTuple):
    """A train's way over the road."""

    before: Sequence[str]  # in order of travel
    after: Sequence[str]
    near: Collection[str]  # the tracks from which it must be warned of
    zone: Collection[str]  # those beyond the road, from which a train that came the other way would be
    told_apart: bool  # the crossing can know that no train comes the other way


def showing(crossing: Crossing, state: str) -> States:
    return {f"crossing {crossing.name}": state}


def closes(bench: Writer, crossing: Crossing) -> None:
    """Because of the last step."""
    since = bench.now
    bench.becomes(showing(crossing, "warning"))
    bench.becomes(showing(crossing, "closed"), bench.closing(crossing) + bench.react, since=since)


def warns(bench: Writer, crossing: Crossing, track: str) -> None:
    bench.stays(showing(crossing, "open"))
    bench.do(moves.shunt(track))
    closes(bench, crossing)


def stays_open(bench: Writer, crossing: Crossing, tracks: Sequence[str]) -> None:
    if not tracks:
        raise NotApplicableError("every track is within its warning distance")
    bench.do(*map(moves.shunt, tracks), words="shunt every track from which no train can be coming")
    bench.stays(showing(crossing, "open"), 2 * bench.react)


def passes(bench: Writer, crossing: Crossing, way: Passage) -> None:
    tracks, tail = _over_the_road(bench, crossing, way), len(way.before)
    while tracks[tail] in way.zone and not way.told_apart:
        bench.stays(showing(crossing, "closed"), bench.cycles(PROPER_MS) + bench.react)
        if tail + 1 == len(tracks):
            return
        bench.do(moves.shunt(tracks[tail + 1]))
        bench.wait()
        bench.do(moves.shunt(tracks[tail], on=False))
        tail += 1
    bench.becomes(showing(crossing, "open"), bench.cycles(PROPER_MS) + bench.react)
    bench.stays(showing(crossing, "open"))


def overstays(bench: Writer, crossing: Crossing, way: Passage) -> None:
    if not (way.told_apart and way.zone):
        raise NotApplicableError("a train that has passed it is outside its warning distance, or keeps it closed")
    _over_the_road(bench, crossing, way)
    # The time runs from when the head of the train came over the road.
    came, time = bench.lines[-2].cycle, bench.cycles(crossing.overstay_ms)
    bench.becomes(showing(crossing, "open"), bench.cycles(PROPER_MS) + bench.react)
    bench.stays(showing(crossing, "open"), came + time - bench.now)
    bench.becomes(showing(crossing, "warning"), time + bench.react, since=came)
    bench.alarm(f"a train has stood beyond crossing {crossing.name}", came, time)


def doubts(bench: Writer, crossing: Crossing, track: str, longest_ms: int = DOUBT_MS) -> None:
    warns(bench, crossing, track)
    lifted = bench.do(moves.shunt(track, on=False))
    bench.stays(showing(crossing, "closed"), bench.cycles(DOUBT_MS))
    bench.becomes(showing(crossing, "open"), bench.cycles(longest_ms) + bench.react, since=lifted)


def waits(bench: Writer, crossing: Crossing, signal: str, since: int, more: int = 0) -> None:
    """The warning cannot have begun before `since`."""
    time = bench.closing(crossing)
    bench.stays({f"signal {signal}": "stop"}, time, since=since)
    patience = bench.now - since + 2 * bench.react + more
    bench.becomes({f"signal {signal}": "proceed", **showing(crossing, "closed")}, patience, since=since)


def obstructed(bench: Writer, crossing: Crossing, signal: str, *, clears_again: bool = True) -> None:
    bench.stays({f"signal {signal}": "proceed"})
    put = bench.do(moves.obstacle(crossing.name, on=True))
    bench.becomes({f"signal {signal}": "stop"})
    bench.alarm(f"an obstacle is on crossing {crossing.name}", put)
    bench.stays({f"signal {signal}": "stop"})
    if clears_again:
        bench.do(moves.obstacle(crossing.name, on=False))
        bench.becomes({f"signal {signal}": "proceed"}, bench.closing(crossing) + 2 * bench.react)


def by_hand(bench: Writer, crossing: Crossing) -> None:
    bench.stays(showing(crossing, "open"))
    bench.do(moves.work_crossing(crossing.name, "closed"))
    closes(bench, crossing)
    bench.do(moves.work_crossing(crossing.name, "automatic"))
    bench.becomes(showing(crossing, "open"))


def suspended(bench: Writer, crossing: Crossing, tracks: Sequence[str], ends: moves.Move) -> None:
    """The last step has suspended the warning, and `ends` ends that."""
    bench.wait()
    bench.do(*map(moves.shunt, tracks))
    bench.stays(showing(crossing, "open"), 2 * bench.react)
    bench.do(ends)


def beside_the_road(crossing: Crossing, joint: str) -> list[str]:
    return [flank.adjacent for (its, _), flank in crossing.flanks.items() if its == joint]


def shunting(bench: Writer, crossing: Crossing, joint: str) -> None:
    bench.do(moves.work_crossing(crossing.name, "shunting"))
    suspended(bench, crossing, beside_the_road(crossing, joint), moves.work_crossing(crossing.name, "automatic"))
    closes(bench, crossing)


def stops_in_shunting_mode(bench: Writer, crossing: Crossing, signal: str) -> None:
    """The signal shows proceed, and the crossing is open."""
    bench.stays({f"signal {signal}": "proceed"})
    bench.do(moves.work_crossing(crossing.name, "shunting"))
    bench.becomes({f"signal {signal}": "stop"})
    bench.stays({f"signal {signal}": "stop"})
    bench.do(moves.work_crossing(crossing.name, "automatic"))
    bench.becomes({f"signal {signal}": "proceed"})


def _over_the_road(bench: Writer, crossing: Crossing, way: Passage) -> list[str]:
    """Brings a train up, and waits for the crossing to close. Its last step clears the track before the road."""
    tracks, closed = [*way.before, *way.after], 0
    for head in range(len(way.before) + 1):
        bench.do(moves.shunt(tracks[head]))
        if not closed and (tracks[head] in way.near or head == len(way.before)):
            bench.becomes(showing(crossing, "closed"), bench.closing(crossing) + bench.react)
            closed = bench.now
        else:
            bench.wait()
        if head == len(way.before):
            bench.stays(showing(crossing, "closed"))
            bench.all_along(showing(crossing, "closed"), closed)
        if head:
            bench.do(moves.shunt(tracks[head - 1], on=False))
            bench.wait(0 if head == len(way.before) else bench.cycles(PROPER_MS) + bench.react)
    return tracks
