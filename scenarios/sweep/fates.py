"""What can become of a flip, and what each output does when it is wrongly on."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from interlock.logic.circuit import Relay
from interlock.logic.program import Program
from interlock.logic.relays import (
    BWR,
    DETECTED,
    DR,
    DRIVEN,
    FR,
    HR,
    LKR,
    LR,
    LWR,
    OHR,
    OPR,
    OWR,
    UR,
    WLR,
    XOR,
    sample,
    side,
)


class Fate(IntEnum):
    """The worst first. A flip that makes several outputs wrong in the same cycle takes the worst of their fates."""

    SIGNAL_CLEARED = 0
    POINTS_DRIVEN = 1
    POINTS_FREED = 2
    CROSSING_OPENED = 3
    ROUTE_REQUESTED = 4
    LATCH_DRIVEN = 5
    INDICATION = 6
    IDLE_DRIVE = 7
    RESTRICTIVE = 8
    LATENT = 9
    DIED_OUT = 10

    @property
    def key(self) -> str:
        return self.name.lower()


PERMISSIVE = tuple(fate for fate in Fate if fate < Fate.RESTRICTIVE)
SIGNAL_OR_POINTS = (Fate.SIGNAL_CLEARED, Fate.POINTS_DRIVEN, Fate.POINTS_FREED)
AT_THE_LINESIDE = (*SIGNAL_OR_POINTS, Fate.CROSSING_OPENED)


class Flips(NamedTuple):
    """One relay's flips in a run of cycles, which share a fate.

    Either each takes the same time to meet it, or they all meet it in the same cycle.
    """

    relay: str
    first: int
    last: int
    fate: Fate
    output: str  # the first wrong one, if any
    longest: int  # the cycles from the first flip to its fate; for a latent one, to the end
    shortest: int  # and from the last

    def after(self, cycle: int) -> int:
        return max(self.shortest, self.longest - (cycle - self.first))


class Output(NamedTuple):
    name: str
    fate: Fate  # when it is wrongly on, and has something to act on
    needs: tuple[tuple[str, bool], ...]  # the inputs and outputs that show that it has, each with its value


def outputs_of(program: Program) -> list[Output]:
    """In the order of their equations. One that has no fate here is an error, and never taken for harmless."""
    known = {each.name: each for each in _outputs(program)}
    return [known[name] for name in program.circuit.outputs]


def _outputs(program: Program) -> Iterator[Output]:
    def output(relay: Relay, fate: Fate, *needs: tuple[Relay, bool]) -> Output:
        return Output(relay.name, fate, tuple((each.name, value) for each, value in needs))

    station, wired = program.station, set(program.circuit.outputs)
    for route in station.routes:
        unrestricted = [(relay, True) for relay in (HR(route), OHR(route)) if relay.name in wired]
        yield output(HR(route), Fate.SIGNAL_CLEARED)
        yield output(OHR(route), Fate.SIGNAL_CLEARED, (HR(route), True))
        yield output(DR(route), Fate.SIGNAL_CLEARED, *unrestricted)
        yield output(LR(route), Fate.ROUTE_REQUESTED)
        yield from (output(relay, Fate.INDICATION) for relay in (UR(route), FR(route)))
    for points in station.points:
        yield output(WLR(points), Fate.POINTS_FREED)
        for way, driven in DRIVEN.items():
            yield output(driven(points), Fate.POINTS_DRIVEN, (sample(DETECTED[way](points)), False))
    yield from (output(XOR(name), Fate.CROSSING_OPENED) for name in station.crossings)
    for bar in station.bars.values():
        yield output(BWR(bar.owner), Fate.LATCH_DRIVEN, (OPR(bar.owner), True))
        yield output(OWR(bar.owner), Fate.LATCH_DRIVEN, (OPR(bar.owner), False))
    for name, lever in station.levers.items():
        for owner in (side(name, position) for position in lever.sides):
            yield output(LWR(owner), Fate.LATCH_DRIVEN, (LKR(owner), False))
