"""One test for each kind of mistake, on the bundled loop and junction.

loop:      W2T -- W1T --1R>-- 21T -- AT -- 22T --<6L-- E1T -- E2T
junction:  XT --1R>-- 51T -- 52T -- 54T -- CT (1RC), or 51T -- 53T -- BT (1RB)
"""

import copy
from itertools import combinations

from interlock.logic.program import Program
from interlock.logic.relays import HR, LR, SET
from interlock.logic.rules.inputs import at_rest
from scenarios import load_station
from scenarios.virtual import World
from tests.helpers import load
from tests.interlock.logic.bench import passage, refused, work


def test_two_conflicting_signals_do_not_clear_in_the_same_step():
    """The buttons go straight to the logic, because the desk would hold the second back for a cycle."""
    program = Program(load_station("loop"), 100)
    rest = [relay.name for relay in at_rest(program.station)]
    west, east = ["1RA", "1RB", "2L", "3L"], ["4R", "5R", "6LA", "6LB"]
    for pair in [*combinations(west, 2), *combinations(east, 2), ("1RA", "6LA"), ("1RB", "6LB")]:
        image = program.step(program.warm, program.map.reading([*rest, *(SET(each).name for each in pair)]))
        for _ in range(3):
            assert sum(program.map.read(image, LR(each).name) for each in pair) == 1
            assert sum(program.map.read(image, HR(each).name) for each in pair) <= 1
            image = program.step(image, program.map.reading(rest))


def test_a_cancel_under_a_train_does_not_let_a_second_one_in():
    result = work(
        "junction",
        "at: 1, set: 1RB",
        passage(10, "XT 51T 53T"),
        "at: 40, cancel: 1RB \n at: 140, set: 1RA \n at: 141, set: 1RB",
        "at: 20, until: 150, expect: {signal 1R: stop, lock 53: locked, route 1RB: locked}",
    )
    assert refused(result)[0].startswith("set route 1RA: route 1RB is not free")


def test_an_unexpected_occupation_in_mid_route_puts_the_signal_to_stop():
    steps = "at: 1, set: 1RC \n at: 9, expect: {signal 1R: proceed} \n at: 10, occupy: 52T"
    work("junction", steps, "at: 10, until: 20, expect: {signal 1R: stop, route 1RC: locked, system: normal}")


def test_a_release_timer_does_not_free_a_route_that_a_train_has_entered():
    work(
        "junction",
        "at: 1, set: 1RB \n at: 5, occupy: XT \n at: 6, cancel: 1RB \n at: 95, occupy: 51T \n at: 100, clear: XT",
        "at: 2, until: 200, expect: {lock 51: locked, lock 53: locked}",
        "at: 200, occupy: 53T \n at: 205, clear: 51T \n at: 210, occupy: BT \n at: 215, clear: 53T",
        "at: 219, expect: {route 1RB: free}",
    )


def test_a_second_trains_passage_does_not_release_the_first_ones_section():
    """The first stands on 51T, while other vehicles run over 54T ahead of it."""
    work(
        "junction",
        "at: 1, set: 1RC",
        passage(10, "XT 51T"),
        passage(30, "54T CT", leaves=True),
        "at: 8, until: 70, expect: {lock 54: locked}",
        "at: 60, occupy: 52T \n at: 65, clear: 51T \n at: 70, until: 100, expect: {lock 54: locked}",
    )


def test_points_are_not_taken_to_be_where_they_last_were_or_where_they_are_sent():
    work(
        "junction",
        """
        at: 0, fault: lost-detection, points: 53
        at: 1, set: 1RB
        at: 1, until: 9, expect: {route 1RB: setting, relay 53.NKR: 0}
        at: 10, cancel: 1RB
        at: 11, set: 1RA
        at: 17, expect: {points 53: reverse}
        at: 0, until: 22, expect: {signal 1R: stop, relay 53.RKR: 0}
        """,
    )


def test_signals_are_the_same_after_saved_state_is_loaded_again():
    steps = "at: 0, set: 1RA \n at: 0, set: 4R \n at: 0, train: T1, enter: west, speed: 130 \n at: 70, set: 1RA"
    world, saved = World(load(steps, duration=120, cycle_ms=500)), []
    while world.cycle <= 240:
        if world.cycle in (2, 115, 130, 150):
            saved.append(copy.deepcopy(world))
        world.step()
    for each in saved:
        while each.cycle <= 240:
            each.step()
        assert each.field.timeline.events == world.field.timeline.events
