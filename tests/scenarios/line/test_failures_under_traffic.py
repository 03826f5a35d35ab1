"""With stations stopping and the block link damaged at random, every timetabled train still arrives, and safely."""

import random

import pytest

from scenarios import run_virtual
from scenarios.files.bundled import bundled
from tests.scenarios.line.lines import load

STATIONS = ("Alder", "Birch", "Cedar", "Damson")


def failing(seed):
    dice = random.Random(seed)
    steps = []
    for _ in range(dice.randint(2, 6)):
        lasting = dice.choice([2, 60, 500, 650, 700, 900, 2000])
        steps.append(f"at: {dice.randrange(6000)}, station: {dice.choice(STATIONS)}, fault: power-cut, for: {lasting}")
    for _ in range(dice.randint(2, 8)):
        left = dice.randrange(3)
        fault = dice.choice(
            ["drop", "corrupt, rate: 0.4", "delay, by: 48", "reorder", "power-cut, unit: 1", "drop, to: 2"]
        )
        where = f"section: {STATIONS[left]}-{STATIONS[left + 1]}"
        steps.append(f"at: {dice.randrange(6000)}, {where}, fault: {fault}, for: {dice.randint(10, 600)}")
    timetable = bundled("timetable")["single-line"].read_text(encoding="utf-8")
    keys = {"mode": "automatic", "cycle_ms": 1000, "seed": seed, "delays": "{share: 0.2, most: 300}"}
    return load(steps, line="valley", timetable=timetable, **keys)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_every_train_arrives(seed):
    result = run_virtual(failing(seed))
    assert result.hazards == []
    assert [each.name for each in result.line.trains if not each.finished] == []
    assert result.line.delay_s > 0
