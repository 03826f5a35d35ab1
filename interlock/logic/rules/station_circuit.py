"""The order in which a station's equations run, once a cycle."""

from collections import defaultdict

from interlock.logic.circuit import ALWAYS, Circuit
from interlock.logic.hand_equations import add_hand_equations
from interlock.logic.rules.approach_locking import wire_approach, wire_approach_lock
from interlock.logic.rules.bars import wire_bar
from interlock.logic.rules.block_ends import key_turns, wire_block_end
from interlock.logic.rules.crossings import at_station, wire_crossing
from interlock.logic.rules.exclusion import Exclusion
from interlock.logic.rules.inputs import wire_inputs
from interlock.logic.rules.levers import wire_lever
from interlock.logic.rules.overlap import overlap_bars
from interlock.logic.rules.points import wire_all_points
from interlock.logic.rules.requests import wire_request
from interlock.logic.rules.route_locking import wire_route_locking
from interlock.logic.rules.signals import wire_signals
from interlock.logic.rules.tracking import wire_tracking
from interlock.station.model import Station


def wire_station(station: Station, cycle_ms: int) -> Circuit:
    circuit = Circuit(cycle_ms)
    wire_inputs(circuit, station)
    for track in station.tracks:
        wire_tracking(circuit, station, track)
    overlapping = defaultdict(list)
    for route in station.routes.values():
        for bar in overlap_bars(station, route):
            overlapping[bar.owner].append(route.name)
    for bar in station.bars.values():
        also = key_turns(station.ends[bar.name]) if bar.kind == "key" else ALWAYS
        wire_bar(circuit, bar, overlapping.get(bar.owner, ()), also)
    for lever in station.levers.values():
        wire_lever(circuit, station, lever)
    exclusion = Exclusion(station)
    for route in station.routes.values():
        wire_approach(circuit, station, route)
        exclusion.wire(circuit, route)
        wire_request(circuit, station, route, exclusion)
        wire_approach_lock(circuit, station, route)
        wire_route_locking(circuit, station, route)
    wire_all_points(circuit, station)
    for end in station.ends.values():
        wire_block_end(circuit, station, end)
    for crossing in station.crossings.values():
        wire_crossing(circuit, crossing, at_station(station, crossing))
    wire_signals(circuit, station)
    add_hand_equations(circuit, station.equations)
    return circuit
