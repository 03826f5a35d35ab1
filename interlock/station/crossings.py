"""Level crossings, and the tracks from which a train can reach one within its warning time."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from interlock.station.layout import OTHER_SIDE, Layout, Path, Side
from interlock.station.needs import Lies

OVERSTAY_MINUTES = (6, 9, 12, 15)
MARGIN_MS = 2000
"""For the cycles that pass between a wheel on the rail and the first flash."""
MAX_STEPS = 2000


class TooWideError(Exception):
    pass


class Near(NamedTuple):
    """A track that leads to the crossing while the points lie so."""

    track: str
    lies: tuple[Lies, ...] = ()


class Flank(NamedTuple):
    """The railway on one side of the road."""

    adjacent: str
    zone: tuple[Near, ...]  # as far as the warning distance, or a signal that guards the crossing
    routes: tuple[str, ...] = ()  # those that come over the road from this side


@dataclass(frozen=True)
class Crossing:
    name: str
    joints: tuple[str, ...]  # one for each line that the road crosses
    warning_ms: int
    kmh: float
    barriers: bool
    overstay_ms: int  # for which a train that has passed may stand beyond it before it warns again
    flanks: Mapping[tuple[str, Side], Flank] = field(default_factory=dict)  # by joint and side
    close: Mapping[str, tuple[Near, ...] | None] = field(default_factory=dict)
    """The routes whose signal stands within the warning distance, each with the tracks behind that signal which
    do too. None where those are not all in the station."""
    beside: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each track of the zones, with those from which a train can enter it. Empty where trains come from outside."""

    @property
    def metres(self) -> float:
        """The warning distance."""
        return self.kmh / 3.6 * (self.warning_ms + MARGIN_MS) / 1000

    @property
    def routes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(route for flank in self.flanks.values() for route in flank.routes))


class Reach(NamedTuple):
    zone: tuple[Near, ...]
    short: float | None  # if the layout ends too soon: the distance to that entry


def reach(layout: Layout, joint: str, side: Side, metres: float, *, to_signals: bool) -> Reach:
    """The tracks within some distance to one side of a joint, by every way."""
    found: dict[Near, None] = {}
    short, steps = None, 0
    open_: list[tuple[str, float, tuple[Lies, ...]]] = [(joint, 0.0, ())]
    while open_:
        end, so_far, lies = open_.pop()
        if so_far >= metres or (to_signals and layout.signal_at(end, OTHER_SIDE[side], shunting=False)):
            continue
        if end in layout.entries:
            short = so_far if short is None else min(short, so_far)
        for piece, turnout in layout.onward(end, side):
            way = (*lies, Lies(layout.machines[turnout[0]], turnout[1])) if turnout else lies
            if not any(Near(piece.track, way[:count]) in found for count in range(len(way))):
                found[Near(piece.track, way)] = None
            open_.append((piece.end(side), so_far + piece.metres, way))
        if (steps := steps + 1) > MAX_STEPS:
            raise TooWideError
    return Reach(tuple(found), short)


def metres_to(path: Path, joint: str, heading: Side) -> float | None:
    """How far along a path it goes over a joint. One that only ends there does not."""
    metres = 0.0
    for piece in path.pieces:
        if piece.end(OTHER_SIDE[heading]) == joint:
            return metres
        metres += piece.metres
    return None


def entered_from(layout: Layout, track: str) -> tuple[str, ...]:
    """The tracks beside one. Empty if trains also come on to it from outside."""
    pieces = layout.tracks[track]
    if any(end in layout.entries for piece in pieces for end in (piece.left, piece.right)):
        return ()
    return tuple(dict.fromkeys(each.track for piece in pieces for each in layout.beside(piece) if each.track != track))
