"""Whatever is asked of the stations and of their staff, and whenever they stop, the referee sees no hazard."""

import random

import pytest

from scenarios import load_station, run_virtual
from tests.scenarios.line.lines import load

SECONDS = 2400


def random_working(seed):
    dice = random.Random(seed)
    files = dict(zip("ABC", dice.choices(["loop", "crossing-loop", "relay-loop"], k=3), strict=True))
    routes = [f"{at}/{route}" for at, file in files.items() for route in load_station(file).routes]
    line = f"format: 1\nhand_signals_after: {dice.choice([0, 30, 120])}\nstations: {files}\nsections:\n"
    line += f"- {{from: A, to: B, metres: 2000, blocks: {dice.randint(1, 3)}}}\n"
    line += "- {from: B, to: C, metres: 2600, crossings: {X: {at: 1000}}}\n"
    steps = [f"at: {dice.randrange(SECONDS)}, set: {dice.choice(routes)}" for _ in range(500)]
    steps += [f"at: {dice.randrange(SECONDS)}, cancel: {dice.choice(routes)}" for _ in range(150)]
    for number in range(5):
        entry, speed, metres = dice.choice(["A/west", "C/east"]), dice.randint(60, 100), dice.randint(20, 300)
        steps.append(f"at: {dice.randrange(900)}, train: T{number}, enter: {entry}, speed: {speed}, length: {metres}")
    for _ in range(5):
        lasting = dice.choice([5, 100, 400, 900])
        steps.append(f"at: {dice.randrange(SECONDS)}, station: {dice.choice('ABC')}, fault: power-cut, for: {lasting}")
    for _ in range(4):
        verb, key = dice.choice(["insert-key", "remove-key", "remove-key"]), dice.choice(["A/east", "B/west"])
        steps.append(f"at: {dice.randrange(SECONDS)}, {verb}: {key}")
    return load(steps, line=line, duration=SECONDS, cycle_ms=1000)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(10))
def test_random_working_has_no_hazard(seed):
    result = run_virtual(random_working(seed))
    assert result.hazards == []
    assert any(each.subject.startswith("train ") and each.state == "running" for each in result.events)
