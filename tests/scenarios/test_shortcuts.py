"""The virtual driver's shortcuts change nothing in a result."""

import random
from dataclasses import replace

import pytest

from scenarios import load_scenario, run_virtual
from scenarios.files.bundled import bundled
from scenarios.virtual import World
from tests.channels.random_faults import CHANNELS, one_fault
from tests.channels.test_promises import SECONDS, SHORT, traffic
from tests.helpers import load

OTHER_FAULTS = [
    "points-jam, points: 21",
    "shunt-loss, track: AT",
    "false-occupancy, track: 22T, for: 3",
    "lamp-out, signal: 1R, lamp: yellow",
    "power-cut, for: 2",
    "output-stuck, relay: 1RA.HR, value: 0",
    "logic-bug, relay: 21.WLR",
    "delay, by: 2, for: 1",
    "clock-drift, channel: A, factor: 1.5, for: 0.1",
]


def same(scenario):
    quick, plain = (replace(run_virtual(scenario, shortcuts=each), wall_s=0) for each in (True, False))
    assert quick == plain


@pytest.mark.long
@pytest.mark.parametrize("name", bundled("scenario"))
def test_a_bundled_scenario_gives_the_same_result(name):
    scenario = load_scenario(name)
    same(replace(scenario, last_cycle=min(scenario.last_cycle, 2000)))


def random_scenario(seed):
    dice = random.Random(seed)
    architecture, channels = dice.choice([*CHANNELS.items(), ("2oo3", "ABC"), ("2x2oo2", "ABCD")])
    steps = dice.sample(traffic(dice), 8) + [one_fault(dice, channels, SECONDS) for _ in range(dice.randint(1, 2))]
    steps += [f"at: {dice.randrange(SECONDS)}, fault: {each}" for each in dice.sample(OTHER_FAULTS, dice.randrange(2))]
    steps += [
        f"at: {dice.randrange(SECONDS)}, {each}" for each in ("repair: A", "reset: system") if dice.random() < 0.3
    ]
    keys = {"compare": dice.choice(["state", "outputs"]), "cycle_ms": dice.choice([100, 100, 70, 500])}
    return load(steps, station=SHORT, architecture=architecture, duration=SECONDS + 10, seed=seed, **keys)


@pytest.mark.parametrize("seed", range(40))
def test_random_traffic_and_faults_give_the_same_result(seed):
    same(random_scenario(seed))


def test_most_cycles_of_a_long_wait_are_passed_over_and_it_ends_in_its_very_cycle():
    scenario = load("at: 1, set: 4R \n at: 5, cancel: 4R", architecture="2oo3", duration=70)
    world = World(scenario, shortcuts=True)
    assert sum(world.step() for _ in range(scenario.last_cycle + 1)) < 70
    same(scenario)
