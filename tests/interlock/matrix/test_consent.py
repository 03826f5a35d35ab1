"""Healthy logic is never refused, and faulty logic is refused before the referee sees a hazard."""

import random

import pytest

from interlock.matrix.program import Matrices, MatrixProgram
from scenarios.faults.fault import Fault
from scenarios.files.bundled import bundled
from tests.helpers import load
from tests.interlock.matrix.bench import Bench, Mischief, up
from tests.interlock.matrix.stations import ON_A_LINE, SMALL, random_table, station
from tests.scenarios import test_random_traffic as traffic

STATIONS = [*bundled("station"), *SMALL, *ON_A_LINE]


def first_refusal(name, dice, cycle_ms, noise, cycles):
    mischief = Mischief(Bench(name, cycle_ms, warm=dice.random() < 0.75), dice, noise)
    return next(filter(None, (mischief.step() for _ in range(cycles))), None)


@pytest.mark.parametrize("name", STATIONS)
@pytest.mark.parametrize(("cycle_ms", "noise"), [(1000, 0), (1000, 0.5), (330, 0.05), (10, 1)])
def test_wild_inputs_are_never_refused(name, cycle_ms, noise):
    cycles = 400 if name == "central" else 1200
    assert first_refusal(name, random.Random(f"{name} {noise}"), cycle_ms, noise, cycles) is None


@pytest.mark.parametrize("seed", range(15))
def test_nor_are_they_on_a_table_drawn_at_random(seed):
    dice = random.Random(seed)
    assert first_refusal(random_table(dice), dice, 1000, dice.choice([0, 0.05, 0.3]), 800) is None


@pytest.mark.parametrize("name", [*STATIONS, *(random_table(random.Random(seed)) for seed in range(10))], ids=len)
def test_the_conflict_matrix_agrees_with_the_station_data(name):
    matrices = Matrices(station(name), 100)
    assert list(matrices.conflicts) == [matrices.routes.mask(each) for each in station(name).conflicts.values()]


class Watched(traffic.World):
    """A world with the second program beside its one channel. A refusal ends the run."""

    fault = None  # the cycle, and what goes wrong in it
    last = None

    def __init__(self, scenario):
        super().__init__(scenario)
        self.scenario, self.refusal, Watched.last = scenario, None, self
        self.second = MatrixProgram(Matrices(scenario.program.station, scenario.cycle_ms), warm=scenario.warm)

    def step(self):
        if self.fault and self.cycle == self.fault[0]:
            self.field.give(self.fault[1])
        super().step()
        program, image = self.scenario.program, self.field.stage.verdicts[0].image
        self.refusal = self.second.step(up(program, image, "inputs"), up(program, image, "outputs"))
        if self.refusal:
            self.cycle = self.scenario.last_cycle + 1


def shift(monkeypatch, name, seed, fault=None):
    """The hazards and the refusal in one run of random traffic."""
    monkeypatch.setattr(traffic, "World", Watched)
    monkeypatch.setattr(Watched, "fault", fault)
    hazards = traffic.shift(load("", station=name, duration=900, cycle_ms=1000), random.Random(seed), set())
    return hazards, Watched.last.refusal


@pytest.mark.parametrize("name", traffic.LAYOUTS)
def test_random_traffic_is_never_refused(monkeypatch, name):
    assert shift(monkeypatch, name, seed=1) == ([], None)


@pytest.mark.parametrize("relay", ["1RA.HR", "1RA.UR", "1RB.ZR", "2L.QR", "6LB.LR", "21.WLR", "21.RWR", "22.RSR"])
def test_a_stuck_bit_is_refused_before_there_is_a_hazard(monkeypatch, relay):
    fault = 0, Fault(1, "stuck-bit", channels=1, relay=relay, value=1)
    # The fault lies latent in a shift that does not use the route.
    outcomes = (shift(monkeypatch, "loop", seed, fault) for seed in range(1, 6))
    hazards, refusal = next(outcome for outcome in outcomes if any(outcome))
    assert hazards == []
    assert refusal is not None
