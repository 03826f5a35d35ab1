"""A route's life, on the bench.

XT --1R>-- 51T -- 53T -- AT        1RA: points 51, 52 normal and 53 reverse; groups (51T)(53T); approach XT, 90 s
           52T -- 54T -- CT        1RC: groups (51T)(52T)(54T)
2LN, 3LN and 4LN run out to NT, with 60 s of stick locking.
"""

import pytest

from tests.helpers import history, holds, notices, play

ENTERED = """
    at: 1, set: 1RB
    at: 5, occupy: XT
    at: 10, occupy: 51T
    at: 12, clear: XT
"""


def bench(steps, **keys):
    return holds(steps, station="junction", **keys)


def test_points_are_thrown_and_detected_before_the_route_locks_and_the_signal_clears():
    result = bench("at: 1, set: 1RA \n at: 1, until: 6, expect: {signal 1R: stop, route 1RA: setting}")
    assert history(result, "points 53") == [(0, "normal"), (1, "moving"), (6, "reverse")]
    # Detection counts at its second sample.
    assert history(result, "signal 1R") == [(0, "stop"), (6.1, "caution")]
    assert history(result, "lock 53") == [(0, "free"), (6.1, "locked")]


def test_a_conflicting_request_is_refused_with_its_reason_and_forgotten():
    result = bench(
        """
        at: 1, set: 1RB
        at: 2, set: 2LN
        at: 3, cancel: 1RB
        at: 2, until: 10, expect: {route 2LN: free, points 52: normal}
        """
    )
    assert notices(result, "refused") == [
        "set route 2LN: route 1RB is not free, and they need points 52 in different positions"
    ]


@pytest.mark.parametrize(("first", "second"), [("1RA", "6LA"), ("6LA", "1RA")])
def test_of_two_conflicting_requests_at_one_time_the_first_written_wins(first, second):
    holds(
        f"""
        at: 1, set: {first}
        at: 1, set: {second}
        at: 0, until: 10, expect: {{route {second}: free}}
        at: 2, expect: {{route {first}: locked}}
        """
    )


def test_points_thrown_singly_move_only_when_free_and_a_refused_throw_is_forgotten():
    result = bench(
        """
        at: 0, occupy: 53T
        at: 1, points: 53, to: reverse
        at: 1, points: 54, to: reverse
        at: 2, clear: 53T
        at: 0, until: 10, expect: {points 53: normal}
        at: 6, expect: {points 54: reverse}
        """
    )
    assert notices(result, "refused") == ["throw points 53 reverse: track 53T is occupied"]


def test_a_route_waits_for_its_points_while_their_detector_track_is_occupied():
    bench(
        """
        at: 0, occupy: 53T
        at: 1, set: 1RA
        at: 1, until: 10, expect: {points 53: normal, route 1RA: setting, signal 1R: stop}
        """
    )


def test_a_throw_runs_to_its_end_before_the_next_begins():
    result = play("at: 1, points: 53, to: reverse \n at: 2, points: 53, to: normal", station="junction", duration=12)
    assert history(result, "points 53") == [(0, "normal"), (1, "moving"), (6, "reverse"), (6, "moving"), (11, "normal")]


@pytest.mark.parametrize("track", ["51T", "53T", "BT"])
def test_any_signal_control_track_puts_the_signal_to_stop_in_the_same_cycle(track):
    result = bench(f"at: 1, set: 1RB \n at: 5, occupy: {track} \n at: 5, until: 10, expect: {{signal 1R: stop}}")
    assert [event.reason for event in result.events if event.subject == "signal 1R"][-1] == f"track {track} is occupied"


def test_groups_are_released_in_order_behind_a_train_and_the_signal_stays_at_stop():
    bench(
        ENTERED
        + """
        at: 15, occupy: 53T
        at: 10, until: 20, expect: {lock 51: locked}
        at: 20, clear: 51T
        at: 23, expect: {lock 51: free, lock 53: locked, route 1RB: locked}
        at: 25, occupy: BT
        at: 30, clear: 53T
        at: 33, expect: {lock 53: free, route 1RB: free}
        at: 35, clear: BT
        at: 10, until: 200, expect: {signal 1R: stop}
        """,
        duration=200,
    )


def test_a_train_that_vanishes_releases_nothing_until_a_cancel_has_run_its_time():
    bench(
        ENTERED
        + """
        at: 15, clear: 51T
        at: 200, cancel: 1RB
        at: 10, until: 289.9, expect: {signal 1R: stop, route 1RB: locked, lock 51: locked, lock 53: locked}
        at: 291, expect: {route 1RB: free}
        """,
        duration=291,
    )


def test_a_cancel_with_the_approach_clear_frees_the_route_once_the_signal_is_proved_at_stop():
    result = bench("at: 1, set: 1RB \n at: 5, cancel: 1RB \n at: 5, expect: {signal 1R: stop, route 1RB: locked}")
    # The lamp is read in the next cycle, and counts at its second sample.
    assert history(result, "route 1RB")[-1] == (5.2, "free")


def test_nothing_is_freed_while_the_signal_is_not_proved_at_stop():
    bench(
        """
        at: 1, set: 1RB
        at: 2, fault: stuck-bit, channel: A, relay: 1R.RGPR, value: 0
        at: 5, cancel: 1RB
        at: 5, until: 200, expect: {route 1RB: locked}
        """,
        duration=200,
    )


@pytest.mark.parametrize("cycle_ms", [30, 100, 700])
def test_an_occupied_approach_holds_a_cancelled_route_for_its_full_time_even_if_it_clears(cycle_ms):
    bench(
        """
        at: 1, set: 1RB
        at: 5, occupy: XT
        at: 10, cancel: 1RB
        at: 12, clear: XT
        at: 20, cancel: 1RB
        at: 10, until: 100, expect: {route 1RB: locked, lock 53: locked}
        at: 103, expect: {route 1RB: free}
        """,
        duration=103,
        cycle_ms=cycle_ms,
    )


def test_stick_locking_always_waits():
    bench(
        """
        at: 1, set: 3LN
        at: 5, cancel: 3LN
        at: 5, until: 65, expect: {route 3LN: locked}
        at: 66, expect: {route 3LN: free}
        """,
        duration=66,
    )


def test_a_train_that_enters_during_the_wait_keeps_the_route():
    bench(
        """
        at: 1, set: 1RB
        at: 5, occupy: XT
        at: 10, cancel: 1RB
        at: 95, occupy: 51T
        at: 96, clear: 51T
        at: 10, until: 300, expect: {route 1RB: locked, lock 53: locked}
        """,
        duration=300,
    )


def test_a_cancel_never_frees_a_section_under_or_ahead_of_a_train():
    bench(
        ENTERED + "at: 13, cancel: 1RB \n at: 13, until: 300, expect: {route 1RB: locked, lock 53: locked}",
        duration=300,
    )


def test_a_cancelled_route_can_be_set_again_during_its_wait():
    bench(
        """
        at: 1, set: 3LN
        at: 5, cancel: 3LN
        at: 10, set: 3LN
        at: 11, until: 100, expect: {signal 3L: proceed}
        """,
        duration=100,
    )


def test_a_route_with_a_single_track_is_released_by_a_timer():
    table = "name,signal_control,route_locking,approach_locking\n1R,AT,(AT),((60))\n"
    holds(
        """
        at: 1, set: 1R
        at: 5, occupy: AT
        at: 5, until: 20, expect: {route 1R: locked}
        at: 20, clear: AT
        at: 150, expect: {route 1R: free, signal 1R: stop}
        """,
        station=table,
        duration=150,
    )


def test_a_cold_start_gives_no_output_for_five_cycles_and_runs_every_release_time_in_full():
    result = bench(
        """
        at: 0, until: 0.4, expect: {system: starting}
        at: 0.5, expect: {system: normal}
        at: 30, set: 1RB
        at: 0, until: 60, expect: {route 3LN: locked}
        at: 0, until: 90, expect: {route 1RB: locked, lock 51: locked, signal 1R: stop}
        at: 61, expect: {route 3LN: free}
        at: 91, set: 1RB
        at: 92, expect: {signal 1R: proceed}
        """,
        start="cold",
        duration=92,
    )
    assert "after the cold start" in notices(result, "refused")[0]


def test_a_signal_shows_clear_only_for_a_straight_route_towards_an_entry_or_a_straight_proceed():
    holds(
        """
        at: 1, set: 1RA
        at: 2, expect: {signal 1R: caution}
        at: 3, set: 4R
        at: 4, expect: {signal 1R: clear, signal 4R: clear}
        at: 5, cancel: 4R
        at: 5, expect: {signal 1R: caution}
        at: 6, cancel: 1RA
        at: 70, set: 1RB
        at: 70, set: 5R
        at: 80, expect: {signal 1R: caution, signal 5R: caution}
        """,
        duration=80,
    )
