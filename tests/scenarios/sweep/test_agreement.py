"""The sweep against one flip at a time."""

import random
from dataclasses import replace

import pytest

from interlock.logic.lanes import Lanes
from scenarios.files.scenario import Step
from scenarios.files.steps import StepReader
from scenarios.sweep.fates import Fate, outputs_of
from scenarios.sweep.one_by_one import fate_of
from scenarios.sweep.recording import fault_free
from scenarios.virtual import World
from tests.helpers import load
from tests.scenarios.sweep.cases import NAMES, case, fates, of_every_kind


@pytest.mark.parametrize("name", NAMES)
def test_it_agrees_with_the_plain_program(name):
    scenario, recording, found = case(name)
    assert len(found) == len(scenario.program.map.bits) * (scenario.last_cycle + 1)
    dice, outputs = random.Random(1), outputs_of(scenario.program)
    # The smallest is checked in full.
    sample = found if name == "by hand" else of_every_kind(found, dice, 40) + dice.sample(list(found), 300)
    for flip in sample:
        assert found[flip] == fate_of(recording, outputs, *flip), flip


def seen_from_the_field(world):
    field = world.field
    lies = {name: machine.lie for name, machine in field.railway.points.items()}
    return dict(field.railway.aspects), lies, set(field.wiring.barred), dict(field.wiring.levers)


def history(scenario):
    world = World(scenario)
    while world.cycle <= scenario.last_cycle:
        world.step()
        yield world.field.stage.outputs, world.field.stage.verdicts[0].image, seen_from_the_field(world)


@pytest.mark.parametrize("name", NAMES)
def test_it_agrees_with_real_runs(name):
    scenario, _, found = case(name)
    plain, where = fault_free(scenario), scenario.program.map
    right = list(history(plain))
    for relay, cycle in of_every_kind(found, random.Random(2), 2):
        fate, output, after = found[relay, cycle]
        fault = StepReader.beside(plain).read_one(f"fault: bit-flip, channel: A, relay: '{relay}'").action
        steps = tuple(sorted([*plain.steps, Step(cycle, fault)], key=lambda step: step.cycle))
        for now, state in enumerate(history(replace(plain, steps=steps))):
            outputs, image, field = state
            if outputs != right[now][0] or (now >= cycle and image == right[now][1]):
                break
        assert now - cycle == after, (relay, cycle)
        if outputs == right[now][0]:
            assert fate == (Fate.DIED_OUT if image == right[now][1] else Fate.LATENT)
            continue
        on = int.from_bytes(outputs) & ~int.from_bytes(right[now][0])
        assert where.read_output(outputs, output) != where.read_output(right[now][0], output)
        assert where.read_output(outputs, output) == bool(on) == (fate < Fate.RESTRICTIVE)
        if relay == output and after == 0 and fate in (Fate.IDLE_DRIVE, Fate.INDICATION, Fate.LATCH_DRIVEN):
            assert (field != right[now][2]) == (fate is Fate.LATCH_DRIVEN)


def test_few_lanes_and_a_narrow_span_change_no_fate():
    _, recording, found = case("by hand")
    assert fates(recording, max_lanes=16) == found
    for span in (range(2, 4), range(3, 20), range(recording.last_cycle, recording.last_cycle + 1)):
        assert fates(recording, span) == {flip: fate for flip, fate in found.items() if flip[1] in span}


def test_packing_changes_no_fate(monkeypatch):
    _, recording, found = case("junction")
    for slack in (0, 10**9):
        monkeypatch.setattr("scenarios.sweep.flight._SLACK", slack)
        assert fates(recording) == found


def test_timers_of_every_width_and_a_very_long_equation_run_as_in_the_plain_program():
    timers = [f"AT.TR/ = T{n} after {n / 10}s" for n in (1, 2, 3, 4, 7, 8, 255, 256)]
    equations = ", ".join([*timers, " * ".join(["T1", "T256/"] * 200) + " = LONG"])
    station = f"format: 1\nroutes: {{1R: {{signal_control: AT}}}}\nequations: [{equations}]\n"
    program = load("", station=station).program
    lanes, image, clear = Lanes(program), program.warm, program.warm[program.map.inputs]
    rows, occupied = lanes.spread(image), program.map.flip(clear, "AT.TR.IN")
    for inputs in [occupied] * 5 + [clear] * 5 + [occupied] * 260:
        image = program.step(image, inputs)
        lanes.step(rows, inputs)
        assert rows == lanes.spread(image)
    assert program.map.read(image, "T256")
