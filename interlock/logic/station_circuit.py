"""The order in which a station's equations run, once a cycle."""

from interlock.logic.approach_locking import wire_approach, wire_approach_lock
from interlock.logic.circuit import Circuit
from interlock.logic.inputs import wire_inputs
from interlock.logic.points import wire_points
from interlock.logic.requests import wire_request
from interlock.logic.route_locking import wire_route_locking
from interlock.logic.signals import wire_signals
from interlock.station.model import Station


def wire_station(station: Station, cycle_ms: int) -> Circuit:
    circuit = Circuit(cycle_ms)
    wire_inputs(circuit, station)
    for route in station.routes.values():
        wire_approach(circuit, route)
        wire_request(circuit, route, station.conflicts[route.name])
        wire_approach_lock(circuit, route)
        wire_route_locking(circuit, route)
    for points in station.points.values():
        wire_points(circuit, station, points)
    wire_signals(circuit, station)
    return circuit
