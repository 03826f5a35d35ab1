"""The compiled logic, stepped directly with any inputs at all."""

import random

import pytest

from interlock.logic.circuit import All, Guard, Not, Relay
from interlock.logic.program import Program
from scenarios import load_station
from tests.helpers import load


def wild_images(program, seed, cycles):
    """Points mostly follow their motors, and any contact may drop or pick up at any time."""
    dice, where = random.Random(seed), program.map
    image, noise = program.warm, set()
    contacts = {
        name: where.read(image, name) for name in program.circuit.inputs if name.endswith((".IN", ".OPR", ".KEEP"))
    }
    buttons = [name for name in program.circuit.inputs if name not in contacts]
    for _ in range(cycles):
        for points in program.station.points:
            for way, other in ("NR", "RN"):
                if where.read(image, f"{points}.{way}WR"):
                    contacts |= {f"{points}.{way}KR.IN": True, f"{points}.{other}KR.IN": False}
        noise = {name for name in contacts if dice.random() < 0.002} | {name for name in noise if dice.random() < 0.7}
        pressed = [name for name in buttons if dice.random() < (0.05 if name.endswith(".SET") else 0.01)]
        inputs = where.reading([*pressed, *(name for name, up in contacts.items() if up != (name in noise))])
        before, image = image, program.step(image, inputs)
        yield before, image


def evaluate(expr, values):
    if isinstance(expr, Relay):
        return values[expr.name]
    if isinstance(expr, Guard | Not):
        return evaluate(expr.term, values) != isinstance(expr, Not)
    return (all if isinstance(expr, All) else any)(evaluate(term, values) for term in expr.terms)


def test_the_generated_function_computes_what_a_plain_reading_of_the_equations_gives():
    program = Program(load_station("junction"), 1000)
    values = {name: program.map.read(program.warm, name) for name in program.map.bits}
    held = {name: 10**9 if values[name] else 0 for name in program.map.timers}
    for _, image in wild_images(program, 1, 400):
        values |= {name: program.map.read(image, name) for name in program.circuit.inputs}
        for equation in program.circuit.equations:
            held[equation.relay] = held.get(equation.relay, 0) + 1 if evaluate(equation.expr, values) else 0
            values[equation.relay] = held[equation.relay] > equation.delay
        assert values == {name: program.map.read(image, name) for name in values}


@pytest.mark.parametrize("name", ["loop", "junction"])
def test_no_inputs_clear_two_conflicting_signals_or_move_locked_points(name):
    station = load_station(name)
    # Long cycles, so that the waits after all this noise run out too.
    program, cleared = Program(station, 10_000), set()
    for _, image in (pair for seed in range(40) for pair in wild_images(program, seed, 150)):

        def up(relay, image=image):
            return program.map.read(image, relay)

        for route in (route for route in station.routes.values() if up(f"{route.name}.HR")):
            cleared.add(route.name)
            assert all(up(f"{other}.FR") for other in station.conflicts[route.name])
            assert all(up(f"{track}.TR.IN") for track in route.signal_control)
            for points, position in route.points.items():
                assert up(f"{points}.{position[0].upper()}KR.IN")
                assert not any(up(f"{points}.{relay}") for relay in ("WLR", "NWR", "RWR"))
        for points in station.points.values():
            if up(f"{points.name}.NWR") or up(f"{points.name}.RWR"):
                assert all(up(f"{track}.TR.IN") for track in points.detector)
    assert len(cleared) > len(station.routes) / 2


def test_no_name_reaches_the_generated_source():
    table = 'name,signal_control,approach_locking\nimport_os;x,"t\'""\\\\",((5))\n'
    program = load("", station=table).program
    assert "import_os;x.HR" in program.map.bits
    assert program.logic.blocks
    assert not any("import_os" in block.source for block in program.logic.blocks)


def test_the_checksum_tells_different_station_data_apart():
    def checksum(seconds, cycle_ms=100):
        table = f"name,signal_control,approach_locking\n1R,AT,(({seconds}))\n"
        return load("", station=table, cycle_ms=cycle_ms).program.checksum

    assert checksum(60) == checksum(60)
    assert len({checksum(60), checksum(61), checksum(30, cycle_ms=50)}) == 3
