"""Line blocks, equipment out of use, areas and electric locks.

Each is held by a latching relay outside the processors, so that it survives a failover and a cold start.
"""

from interlock.logic.circuit import ALWAYS, Circuit, Expr, Guard, all_of
from interlock.logic.relays import BKEY, BWR, FR, LIFT, MVR, OPR, OWR
from interlock.station.bars import Bar


def wire_bar(circuit: Circuit, bar: Bar) -> None:
    owner = bar.owner
    key, is_open = circuit.input(BKEY(owner)), circuit.input(OPR(owner))
    no_route = all_of(Guard(FR(route), f"route {route} is not free") for route in bar.routes)
    circuit.output(BWR(owner), (key & ~LIFT & no_route | BWR(owner)) & Guard(is_open, "it is so already"))
    vehicles = bar.routes if bar.kind == "line" else ()
    no_vehicle = all_of(Guard(~MVR(route), f"route {route} is set for a maintenance vehicle") for route in vehicles)
    circuit.output(OWR(owner), (key & LIFT & no_vehicle | OWR(owner)) & Guard(~is_open, "it is so already"))


def lifted(bar: Bar) -> Expr:
    return Guard(OPR(bar.owner) & ~BWR(bar.owner), bar.words(barred=True), ALWAYS)
