"""Faults in the field, and what a held signal says, on the bundled junction.

XT --1R>-- 51T -- 53T -- AT (1RA, points 53 reverse) or BT (1RB)        Approach XT, 90 s. 3LN sticks for 60 s.
"""

import pytest

from tests.helpers import history, states
from tests.interlock.logic.bench import alarms, held, passage, work

JAMMED = "at: 0, fault: points-jam, points: 53 \n at: 1, set: 1RA"
TAKEN_BACK = "points 53 were not detected in 12 s, so the throw is taken back"


def test_a_throw_that_is_not_detected_in_12_s_is_taken_back_and_tried_once_more():
    result = work("junction", JAMMED, "at: 1, until: 70, expect: {signal 1R: stop, route 1RA: setting}", cycle_ms=100)
    moves = history(result, "points 53")
    assert [state for _, state in moves] == ["normal", "moving", "normal", "moving", "normal"]
    assert [t for t, _ in moves] == pytest.approx([0, 1, 18, 18, 35], abs=0.4)
    assert alarms(result) == [TAKEN_BACK, "points 53 have failed in both tries"]
    assert result.failovers[0].detected_ms == 13_000
    assert held(result)[0].endswith("points 53 are not detected reverse. It will pass by itself")
    assert held(result)[-1].endswith("points 53 are not detected reverse. It needs a person")


def test_the_second_try_succeeds_if_the_jam_has_gone():
    result = work("junction", JAMMED, "at: 15, repair: 53 \n at: 27, expect: {signal 1R: proceed}")
    assert alarms(result) == [TAKEN_BACK]


def test_failed_points_stay_put_until_they_are_asked_for_anew():
    steps = "at: 45, repair: 53 \n at: 42, until: 60, expect: {points 53: normal} \n at: 60, cancel: 1RA"
    work("junction", JAMMED, steps, "at: 62, set: 1RA \n at: 69, expect: {signal 1R: proceed}")


def test_failed_points_can_still_be_used_the_way_that_they_lie():
    work("junction", JAMMED, "at: 45, cancel: 1RA \n at: 47, set: 1RB \n at: 48, expect: {signal 1R: proceed}")


def test_a_throw_runs_to_its_end_when_its_track_drops():
    steps = "at: 1, points: 53, to: reverse \n at: 3, occupy: 53T \n at: 6, until: 20, expect: {points 53: reverse}"
    assert [each for each in alarms(work("junction", steps)) if "points" in each] == []


def test_points_that_stall_under_a_vehicle_are_not_driven_back_but_are_alarmed():
    result = work("junction", JAMMED, "at: 3, occupy: 53T \n at: 1, until: 30, expect: {points 53: moving}")
    assert "points 53 have lost detection" in alarms(result)


def test_lost_detection_drops_the_signal_at_once_and_keeps_the_locks():
    result = work(
        "junction",
        "at: 1, set: 1RB \n at: 5, fault: lost-detection, points: 53, for: 20",
        "at: 5, until: 25, expect: {signal 1R: stop, lock 53: locked} \n at: 26, expect: {signal 1R: proceed}",
    )
    assert (alarms(result), result.failovers[0].detected_ms) == (["points 53 have lost detection"], 0)
    assert held(result) == [
        "signal 1R stays at stop for route 1RB: points 53 are not detected normal. It needs a person"
    ]
    assert states(result, "points 53") == ["normal"]


def test_a_false_occupancy_is_seen_at_once_and_costs_120_s_after_it_ends():
    result = work(
        "junction",
        "at: 1, set: 1RB \n at: 5, fault: false-occupancy, track: 53T, for: 5",
        "at: 5, until: 129.5, expect: {signal 1R: stop} \n at: 131, expect: {signal 1R: proceed}",
    )
    assert result.failovers[0].detected_ms == 0
    assert [each.partition(": ")[2] for each in held(result)] == [
        "track 53T is occupied. It needs a person",
        "track 53T has picked up, and does not count as clear yet. It will pass by itself",
    ]


def test_a_shunt_lost_under_a_train_frees_nothing_and_is_seen_when_the_track_picks_up():
    result = work(
        "junction",
        "at: 1, set: 1RB",
        passage(10, "XT 51T 53T"),
        "at: 40, fault: shunt-loss, track: 53T \n at: 2, until: 100, expect: {lock 53: locked, route 1RB: locked}",
        cycle_ms=200,
    )
    assert result.failovers[0].detected_ms == 3 * 200  # at the fourth sample


def test_a_track_that_never_sees_the_train_shows_next_door_and_keeps_the_route():
    result = work(
        "junction",
        "at: 0, fault: shunt-loss, track: 53T \n at: 1, set: 1RB",
        passage(10, "XT 51T 53T BT"),
        "at: 2, until: 200, expect: {lock 53: locked}",
    )
    assert result.failovers[0].detected_ms == 35_000 + 3 * 500


def test_a_shunt_loss_with_no_train_is_not_detected():
    result = work("junction", "at: 0, fault: shunt-loss, track: 53T \n at: 9, expect: {lock 53: free}")
    assert result.failovers[0].detected_ms is None


def test_a_lamp_is_proved_even_while_it_is_not_lit():
    result = work("junction", "at: 2, fault: lamp-out, signal: 1R, lamp: yellow \n at: 3, expect: {signal 1R: stop}")
    assert result.failovers[0].detected_ms == 0


@pytest.mark.parametrize("architecture", ["1oo1", "2oo3"])
def test_a_power_cut_drops_every_output_at_once(architecture):
    result = work(
        "junction",
        "at: 1, set: 1RB \n at: 5, fault: power-cut, for: 2",
        "at: 5, until: 15, expect: {signal 1R: stop, lock 54: locked, route 3LN: locked}",
        "at: 15, expect: {system: normal}",
        architecture=architecture,
    )
    (cut,) = result.failovers
    assert (cut.detected_ms, cut.safe_ms, cut.output_gap_ms) == (0, 0, 2000 + 5 * 500)


@pytest.mark.parametrize("cut_at", [6, 90])
def test_a_power_cut_never_shortens_a_release(cut_at):
    """Checklist example 10-1 of a Taiwan Railways manual of interlocking.

    The time runs again in full, though the approach is clear by then.
    """
    work(
        "junction",
        f"at: 1, set: 1RB \n at: 3, occupy: XT \n at: 5, cancel: 1RB \n at: {cut_at}, fault: power-cut, for: 1",
        f"at: {cut_at}, clear: XT \n at: 2, until: {cut_at + 91}, expect: {{route 1RB: locked, lock 51: locked}}",
        f"at: {cut_at + 94}, expect: {{route 1RB: free}}",
    )


def test_a_power_cut_frees_nothing_ahead_of_a_train():
    steps = "at: 1, set: 1RB \n at: 27, fault: power-cut, for: 1 \n at: 2, until: 150, expect: {lock 53: locked}"
    work("junction", steps, passage(10, "XT 51T"))


def test_indication_locking_starts_the_release_only_once_the_signal_is_proved_at_stop():
    work(
        "junction",
        "at: 1, set: 3LN \n at: 2, fault: stuck-bit, channel: A, relay: 3L.RGPR, value: 0, for: 28",
        "at: 5, cancel: 3LN \n at: 2, until: 89.5, expect: {route 3LN: locked} \n at: 92, expect: {route 3LN: free}",
    )


def test_a_held_signal_says_why_its_points_do_not_move():
    steps = "at: 0, points: 52, to: reverse \n at: 26, set: 1RB \n at: 30, expect: {route 1RB: setting}"
    (notice,) = held(work("junction", passage(10, "NT 52T"), steps))
    assert notice.endswith("points 52 are not detected normal; track 52T is occupied. It will pass by itself")


def test_a_signal_that_a_train_has_put_back_is_not_reported_as_held():
    steps = "at: 1, set: 1RB \n at: 50, expect: {route 1RB: free}"
    assert held(work("junction", steps, passage(10, "XT 51T 53T BT"))) == []
