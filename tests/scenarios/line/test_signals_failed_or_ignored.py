"""ATS, passing a block signal at stop, and hand signals. `lines.py` has the line and its running times."""

import pytest

from scenarios import load_scenario, run_virtual
from tests import helpers
from tests.helpers import history, notices, states
from tests.scenarios.line.lines import THROUGH_A, TRAIN, first, holds, pair, play

RUNAWAY = "at: 0, train: T1, enter: west, speed: 72, obeys: false"


def test_ats_warns_before_a_signal_at_stop_and_brakes_the_train_that_passes_it():
    result = helpers.play([f"{RUNAWAY}, ats: true"], duration=140, cycle_ms=500)
    # The signal is 2,000 m off, is seen from 600 m, and from 20 m/s the brakes need 28.6 s.
    expected = [(0, "quiet"), (70, "warning"), (100, "braking")]
    assert history(result, "ats T1") == [(pytest.approx(t, abs=1), state) for t, state in expected]
    assert first(result, "train T1", "stopped") == pytest.approx(128.6, abs=1)


def test_with_its_ats_cut_out_the_train_runs_on():
    steps = [f"{RUNAWAY}, ats: true", "at: 10, ats: T1, to: off", "at: 250, expect: {train T1: gone, ats T1: cut-out}"]
    helpers.holds(steps, duration=250, cycle_ms=1000)


def test_the_run_through_accident_comes_of_the_order_to_go_on():
    scenario = load_scenario("run-through")
    result = run_virtual(scenario)
    assert [(each.kind, "Dadu-South/13" in each.message) for each in result.hazards] == [("derailment", True)]
    assert states(result, "ats 1039")[-3:] == ["warning", "braking", "quiet"]


def test_a_train_passes_a_block_signal_at_stop_after_halting_at_15_kmh():
    result = play([*THROUGH_A, TRAIN, "at: 0, fault: false-occupancy, track: A-B/2T"], duration=800)
    halted = first(result, "train T1", "stopped")
    assert first(result, "train T1", "running", after=halted) - halted == pytest.approx(60, abs=2)
    # 50 m to the signal, and 1,200 m at 15 km/h.
    assert first(result, "track A-B/3T", "occupied") - halted == pytest.approx(60 + 14 + 288, abs=5)
    assert result.hazards == []


def test_it_stops_short_of_the_train_ahead_and_does_not_follow_on_to_a_station_approach():
    steps = [f"at: {at}, fleet: A/{route}" for at in (0,) for route in ("1RA", "4R")]
    steps += [f"at: {200 * n}, train: T{n}, enter: A/west, speed: 100" for n in range(3)]
    steps += ["at: 1300, expect: {train T0: stopped, train T1: stopped, train T2: stopped, track A-B/3T: clear}"]
    result = holds(steps, duration=1300, cycle_ms=1000)
    assert [each.reason for each in result.events if each.subject == "train T2"][-1] == "behind another train"


def test_it_never_passes_one_against_the_direction():
    steps = ["at: 0, set: B/6LA", "at: 0, train: T1, enter: B/east, obeys: false, ats: false, speed: 72"]
    steps += ["at: 200, ats: T1, to: on", "at: 280, until: 500, expect: {train T1: stopped, direction A-B: right}"]
    holds(steps, duration=500, cycle_ms=1000)


STOPPED = {"line": pair(more="hand_signals_after: 300"), "architecture": "2oo2", "cycle_ms": 1000}


def test_after_their_delay_the_staff_pass_a_train_through_at_25_kmh():
    steps = """
        at: 100, fault: crash, channel: B/A
        at: 200, set: B/1RB
        at: 105, until: 400, expect: {staff B: called}
        at: 410, set: B/1RB
        at: 410, set: B/6LB
        at: 410, set: B/5R
        at: 1300, expect: {train T1: gone, system B: safe-stop, points B/21: reverse}
    """
    result = holds([*THROUGH_A, TRAIN, *steps.splitlines()], duration=1300, **STOPPED)
    assert [each.split(": ")[-1] for each in notices(result, "refused")] == [
        "the station is stopped",
        "the staff have route 1RB in hand",
    ]
    # E1T is 1,000 m long.
    took = first(result, "track B/E2T", "occupied") - first(result, "track B/E1T", "occupied")
    assert took == pytest.approx(1000 / (25 / 3.6), abs=2)


def test_they_pass_one_train_at_a_time():
    steps = ["at: 0, fault: crash, channel: A/A", "at: 310, set: A/1RA", "at: 310, set: A/6LB", "at: 0, set: B/6LA"]
    steps += ["at: 0, set: B/2L", "at: 0, train: T2, enter: B/east, speed: 100", "at: 0, train: T1, enter: A/west"]
    result = play([*steps[:1], *steps[3:], "at: 900, set: A/1RA", "at: 900, set: A/6LB"], duration=1300, **STOPPED)
    waved = [each.t for each in result.notices if "by hand signal at" in each.message]
    assert len(waved) == 2
    assert waved[1] > min(first(result, f"track A/{each}", "clear", after=900) for each in ("21T", "22T"))
    # The stopped station had the direction, so its staff gave that by hand.
    assert 300 < first(result, "direction A-B", "left") < 400
    assert result.hazards == []


def test_they_send_no_train_against_the_direction_or_into_an_occupied_track():
    steps = [
        "at: 0, set: B/2L",
        "at: 20, fault: crash, channel: A/A",
        "at: 0, set: A/1RA",
        TRAIN,
        "at: 330, set: A/1RA",
    ]
    steps += ["at: 20, occupy: A/AT", "at: 330, set: A/4R", "at: 200, until: 500, expect: {track A/21T: clear}"]
    steps += ["at: 500, clear: A/AT", "at: 700, until: 900, expect: {track A/AT: occupied, track A/22T: clear}"]
    holds(steps, duration=900, **STOPPED)


def test_a_train_that_the_stop_caught_at_speed_is_sent_on_by_the_staff():
    steps = [*THROUGH_A, TRAIN, "at: 95, fault: crash, channel: A/A", "at: 390, expect: {ats T1: braking}"]
    holds(
        [*steps, "at: 520, expect: {train T1: stopped, track A/21T: clear, track A/AT: occupied}"],
        duration=520,
        **STOPPED,
    )


def test_no_command_reaches_a_restarted_station_while_a_train_is_on_a_hand_signal():
    steps = ["at: 0, fault: crash, channel: A/A", TRAIN, "at: 310, set: A/1RA", "at: 315, repair: A/A"]
    steps += [
        "at: 315, station: A, reset: system",
        "at: 325, set: A/1RB",
        "at: 500, expect: {staff A: none, system A: normal}",
    ]
    result = holds(steps, duration=500, **STOPPED)
    assert notices(result, "refused") == ["A: set route 1RB: a train is being passed by hand signal"]


def test_points_that_the_staff_have_cranked_are_still_jammed_for_their_motor():
    steps = [
        "at: 0, fault: crash, channel: A/A",
        "at: 0, fault: points-jam, points: A/21",
        TRAIN,
        "at: 310, set: A/1RB",
    ]
    steps += ["at: 450, expect: {points A/21: reverse}", "at: 500, repair: A/A", "at: 500, station: A, reset: system"]
    steps += ["at: 620, points: A/21, to: normal", "at: 670, expect: {points A/21: reverse}"]
    assert "A: points 21 have failed in both tries" in notices(holds(steps, duration=670, **STOPPED), "alarm")


def test_they_keep_the_direction_for_a_train_that_has_passed_the_starting_signal():
    # At 2.5 m/s it passes 4R at 1,028 s, and is on the section's first track 68 s later.
    steps = [*THROUGH_A, "at: 0, train: T1, enter: A/west, speed: 9", "at: 1030, fault: crash, channel: A/A"]
    steps += ["at: 1030, set: B/2L", "at: 1030, until: 1110, expect: {direction A-B: right}"]
    holds(steps, duration=1110, **STOPPED | {"line": pair(more="hand_signals_after: 0")})
