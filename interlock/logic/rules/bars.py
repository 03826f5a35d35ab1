"""Line blocks, equipment out of use, areas and electric locks.

Each is held by a latching relay outside the processors, so that it survives a failover and a cold start.
"""

from collections.abc import Iterable

from interlock.logic.circuit import ALWAYS, Circuit, Expr, Guard, all_of
from interlock.logic.relays import BKEY, BWR, FR, LIFT, MVR, OPR, OSR, OWR
from interlock.station.bars import Bar


def wire_bar(circuit: Circuit, bar: Bar, overlapping: Iterable[str], also: Expr = ALWAYS) -> None:
    """`overlapping` gives the routes that it touches only in their optional overlap."""
    owner = bar.owner
    key, is_open = circuit.input(BKEY(owner)), circuit.input(OPR(owner))
    no_route = all_of(Guard(FR(route), f"route {route} is not free") for route in bar.routes)
    no_route &= all_of(Guard(OSR(route), f"route {route} holds it as its overlap") for route in overlapping)
    circuit.output(BWR(owner), (key & ~LIFT & no_route & also | BWR(owner)) & Guard(is_open, "it is so already"))
    vehicles = bar.routes if bar.kind == "line" else ()
    no_vehicle = all_of(Guard(~MVR(route), f"route {route} is set for a maintenance vehicle") for route in vehicles)
    circuit.output(OWR(owner), (key & LIFT & no_vehicle | OWR(owner)) & Guard(~is_open, "it is so already"))


def lifted(bar: Bar) -> Expr:
    return Guard(OPR(bar.owner) & ~BWR(bar.owner), bar.words(barred=True), ALWAYS)
