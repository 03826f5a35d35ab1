"""On a line, the second programs never refuse healthy logic, and stop a unit whose logic is wrong."""

import random

import pytest

from tests.helpers import history, long
from tests.scenarios.short_line import BIRCH, ROAD_BEFORE_HOME, play, write_line

SECTION, UNIT = "section: Alder-Birch", "unit Alder-Birch/1"
BUG = f"at: 1, {SECTION}, fault: logic-bug, unit: 1, relay: 1R.HR, contact: 1.BOR"
ROUTES = ("1RA", "1RB", "2L", "3L", "4R", "5R", "6LA", "6LB")


def test_a_refusal_stops_the_unit_in_the_same_cycle_until_it_is_repaired(tmp_path):
    steps = [
        BUG,
        "at: 5, occupy: Alder-Birch/1AT",
        f"at: 0, until: 4.5, expect: {{{UNIT}: running}}",
        f"at: 5, until: 29, expect: {{{UNIT}: stopped, signal Alder-Birch/1R: stop}}",
        "at: 10, clear: Alder-Birch/1AT",
        f"at: 30, {SECTION}, repair: 1",
        f"at: 40, expect: {{{UNIT}: running, signal Alder-Birch/1R: proceed}}",
    ]
    result = play(write_line(tmp_path), steps, duration=40)
    assert (result.failures, result.hazards) == ([], [])
    (fault,) = result.failovers
    assert fault.detected_ms == 4000
    assert fault.detected_by == "the matrix program refused Alder-Birch/1R.HR: track Alder-Birch/1AT is occupied"


def test_between_stations_of_another_architecture_that_bug_is_a_hazard(tmp_path):
    result = play(write_line(tmp_path), [BUG, "at: 5, occupy: Alder-Birch/1AT"], duration=12, architecture="2oo2")
    assert history(result, UNIT) == [(0, "running")]
    assert [each.kind for each in result.hazards] == ["wrong-proceed"]


@pytest.mark.parametrize(
    "step", ["obstacle: Birch/High-Street, to: on", "crossing: Birch/High-Street, to: shunting"], ids=len
)
def test_the_last_block_signal_protects_a_crossing_before_the_home_signal(tmp_path, step):
    line, signal = write_line(tmp_path, birch=ROAD_BEFORE_HOME), "signal Alder-Birch/2R"
    steps = [f"at: 1, expect: {{{signal}: proceed}}", f"at: 2, {step}", f"at: 3, expect: {{{signal}: stop}}"]
    assert play(line, steps, duration=3).failures == []
    contact = f"Birch/High-Street.{'XCR' if 'obstacle' in step else 'XSR'}"
    bug = f"at: 0, {SECTION}, fault: logic-bug, unit: 2, relay: 2R.HR, contact: {contact}"
    (fault,) = play(line, [bug, *steps], duration=3).failovers
    assert fault.detected_by.endswith("crossing Birch/High-Street has an obstacle, or does not warn")


def shift(dice, seconds):
    """Trains from both ends, and an operator, a road and a link that do as they please."""
    for number, at in enumerate(range(0, seconds, 200)):
        yield at, f"train: T{number}, enter: {dice.choice(['Alder/west', 'Birch/east'])}, speed: 100"
    for at in range(seconds):
        station, road = dice.choice(["Alder", "Birch"]), dice.choice(["Mill-Lane", "Birch/High-Street"])
        key = {"Alder": "Alder/east", "Birch": "Birch/west"}[station]
        link = dice.choice(["drop", "corrupt", "delay", "repeat", "reorder"])
        steps = {
            "": 300,
            f"set: {station}/{dice.choice(ROUTES)}": 150,
            f"cancel: {station}/{dice.choice(ROUTES)}": 15,
            f"insert-key: {key}": 4,
            f"remove-key: {key}": 12,
            f"crossing: {road}, to: {dice.choice(['closed', 'shunting'])}": 2,
            f"crossing: {road}, to: automatic": 10,
            f"obstacle: {road}, to: on": 1,
            f"obstacle: {road}, to: off": 10,
            f"{SECTION}, fault: {link}, rate: 0.3, for: 15": 4,
            f"{SECTION}, fault: power-cut, unit: {dice.randint(1, 2)}, for: 2": 1,
            f"{SECTION}, fault: false-occupancy, track: {dice.choice(['1AT', '1BT', '2AT', '2BT'])}, for: 3": 2,
            f"{SECTION}, detection: {dice.choice(['axle-counter', 'track-circuit'])}": 2,
            f"station: {station}, reset: system": 0.5,
        }
        if step := dice.choices(list(steps), list(steps.values()))[0]:
            yield at, step


def refusals(folder, seed, cycle_ms, seconds):
    dice = random.Random(seed)
    line = write_line(folder, birch=dice.choice([BIRCH, ROAD_BEFORE_HOME]))
    steps = [f"at: {at}, {step}" for at, step in sorted(shift(dice, seconds))]
    result = play(line, steps, duration=seconds, cycle_ms=cycle_ms, start=dice.choice(["warm", "warm", "cold"]))
    return [each for each in result.events if "refus" in each.reason or each.state == "safe-stop"]


@pytest.mark.parametrize(
    ("seed", "cycle_ms", "seconds"), [(1, 1000, 400), long(2, 1000, 3000), long(3, 330, 1200), long(4, 10, 90)]
)
def test_random_working_is_never_refused(tmp_path, seed, cycle_ms, seconds):
    assert refusals(tmp_path, seed, cycle_ms, seconds) == []
