"""Flank points, time locks, closed-track locking, conditions and ((21T)).

XT --1R>-- 21T -- 23T -- AT -- 24T       Points 31 lead from a siding onto 1R's flank, and GT fouls it.
                   /
       GT -- 31T -'
"""

import pytest

from tests.interlock.logic.bench import alarms, held, passage, refused, table, work

POINTS = "\n".join(f"points,{name},,,{name}T,," for name in (21, 23, 24, 31))
ARRIVES = "at: 1, set: 1R \n" + passage(10, "XT 21T 23T AT")  # it clears 21T at 35 s, and 23T at 45 s


def station(locks="21 23", control="21T 23T AT", locking="(21T)(23T)", approach="XT ((40))", more=""):
    siding = "shunt,11R,,,GT,(GT),((10))"
    return table(f"home,1R,,{locks},{control},{locking},{approach} \n {siding} \n {POINTS} \n {more}")


def test_flank_points_are_called_and_held_until_the_last_group_is_released():
    result = work(
        station(locks="21 23 (31)"),
        ARRIVES,
        """
        at: 1, until: 6, expect: {signal 1R: stop}
        at: 7, expect: {signal 1R: proceed, points 31: reverse}
        at: 40, points: 31, to: normal
        at: 40, expect: {lock 21: free}
        at: 7, until: 47, expect: {lock 31: locked}
        at: 48, expect: {lock 31: free}
        """,
    )
    assert refused(result) == ["throw points 31 normal: route 1R holds them"]


@pytest.mark.parametrize("again", ["", "at: 49, set: 1R"], ids=["once", "set again"])
def test_points_under_a_timed_group_stay_as_they_lie_once_the_train_is_in(again):
    work(
        station(locking="(21T)(23T)(24T if 30s)"),
        ARRIVES,
        again,
        "at: 2, until: 19, expect: {lock 24: free} \n at: 20, until: 75, expect: {lock 24: locked}",
        "" if again else "at: 78, expect: {lock 24: free}",
    )


def test_a_first_group_is_timed_from_the_trains_entry_and_released_under_it():
    work(
        table("home,1R,,,AT,({AT if 30s}),XT ((60))"),
        "at: 1, set: 1R",
        passage(10, "XT AT"),
        "at: 2, until: 49.5, expect: {route 1R: locked} \n at: 51, expect: {route 1R: free, signal 1R: stop}",
    )


def test_timed_groups_run_one_after_the_other():
    """Checklist example 6-1 of a Taiwan Railways manual of interlocking.

    The route is cancelled under the train, which changes nothing.
    """
    work(
        station(locks="21 23 24", locking="(21T)(23T if 30s)(24T if 20s)"),
        ARRIVES,
        """
        at: 22, cancel: 1R
        at: 2, until: 35, expect: {lock 21: locked}
        at: 38, expect: {lock 21: free}
        at: 2, until: 75, expect: {lock 23: locked}
        at: 78, expect: {lock 23: free}
        at: 2, until: 95, expect: {lock 24: locked}
        at: 99, expect: {lock 24: free, route 1R: free}
        """,
    )


TIME_LOCKED = station(more="points,24,,,,(AT if 30s (1R)),")


def test_a_time_lock_on_points_runs_from_the_trains_entry():
    steps = "at: 50, points: 24, to: reverse \n at: 39, expect: {lock 24: free}"
    times = "at: 40, until: 70, expect: {lock 24: locked} \n at: 71, expect: {lock 24: free}"
    assert refused(work(TIME_LOCKED, ARRIVES, steps, times)) == [
        "throw points 24 reverse: they are time-locked for 30 s after a train enters AT"
    ]


def test_a_time_lock_does_not_start_while_its_condition_is_off():
    work(TIME_LOCKED, "at: 1, occupy: AT \n at: 0, until: 5, expect: {lock 24: free}")


def test_a_closed_track_refuses_the_request():
    steps = "at: 0, occupy: GT \n at: 1, set: 1R \n at: 2, expect: {route 1R: free}"
    assert refused(work(station(locks="21 23 GT"), steps)) == ["set route 1R: track GT is occupied"]


def test_a_closed_track_does_not_count_once_the_route_is_locked():
    steps = "at: 1, set: 1R \n at: 3, occupy: GT \n at: 2, until: 9, expect: {signal 1R: proceed}"
    work(station(locks="21 23 GT"), steps)


def test_a_closed_track_still_counts_while_the_points_move():
    steps = "at: 1, set: 1R \n at: 3, occupy: GT \n at: 2, until: 9, expect: {route 1R: setting}"
    work(station(locks="21 (23) GT"), steps)


@pytest.mark.parametrize(
    ("before", "shows"),
    [
        ("", "proceed"),
        ("at: 0, points: 31, to: reverse", "stop"),
        ("at: 0, fault: lost-detection, points: 31", "stop"),
        ("at: 7, points: 31, to: reverse", "stop"),
    ],
    ids=["detected the other way", "lying so", "no detection", "moving"],
)
def test_a_fouling_track_counts_unless_its_points_are_detected_the_other_way(before, shows):
    steps = f"at: 1, set: 1R \n at: 6, expect: {{signal 1R: proceed}} \n at: 8, expect: {{signal 1R: {shows}}}"
    work(station(control="21T 23T AT (GT if (31))"), before, steps, "at: 8, occupy: GT")


def test_a_condition_on_a_route_holds_until_its_last_lock_is_gone():
    work(
        station(control="21T 23T AT (24T if (11R))"),
        """
        at: 0, occupy: 24T
        at: 1, set: 1R
        at: 2, expect: {signal 1R: proceed}
        at: 3, set: 11R
        at: 5, cancel: 11R
        at: 3, until: 15, expect: {signal 1R: stop}
        at: 17, expect: {signal 1R: proceed}
        """,
    )


@pytest.mark.parametrize(("before", "state"), [("", "free"), ("at: 0, points: 31, to: reverse", "locked")])
def test_an_approach_track_counts_on_its_condition(before, state):
    steps = f"at: 1, set: 1R \n at: 7, occupy: WT \n at: 8, cancel: 1R \n at: 12, expect: {{route 1R: {state}}}"
    work(station(approach="{WT if (31)} XT ((40))"), before, steps)


@pytest.mark.parametrize(("first", "second"), [("1R", "11R"), ("11R", "1R")])
@pytest.mark.parametrize(("before", "state"), [("", "locked"), ("at: 0, points: 31, to: reverse", "free")])
def test_a_lock_out_on_a_condition_works_both_ways_and_only_then(first, second, before, state):
    steps = f"at: 7, set: {first} \n at: 8, set: {second} \n at: 9, expect: {{route {second}: {state}}}"
    result = work(station(locks="21 23 {11R if (31)}"), before, steps)
    why = f"set route {second}: route {first} is not free, and the table locks one against the other"
    assert refused(result) == [why] * (state == "free")


def test_points_on_a_condition_are_called_and_locked_only_then():
    table_ = station(locks="21 23 {(24) if (31)}")
    work(table_, "at: 1, set: 1R \n at: 2, expect: {signal 1R: proceed, lock 24: free, points 24: normal}")
    steps = "at: 0, points: 31, to: reverse \n at: 6, set: 1R"
    work(table_, steps, "at: 13, expect: {signal 1R: proceed, lock 24: locked, points 24: reverse}")


def test_of_alternative_points_the_first_is_called_only_if_none_lies_right():
    either = station(locks="21 23 {(24) or (31)}")
    work(either, "at: 1, set: 1R \n at: 8, expect: {signal 1R: proceed, points 24: reverse, points 31: normal}")
    steps = "at: 0, points: 31, to: reverse \n at: 6, set: 1R"
    work(either, steps, "at: 7, until: 9, expect: {signal 1R: proceed, points 24: normal, lock 31: locked}")


def test_of_alternative_tracks_one_must_be_clear():
    result = work(
        station(control="21T 23T AT {GT or 24T}"),
        "at: 1, set: 1R \n at: 2, occupy: GT \n at: 2, until: 4, expect: {signal 1R: proceed}",
        "at: 5, occupy: 24T \n at: 5, until: 7, expect: {signal 1R: stop}",
    )
    assert "track GT is occupied; track 24T is occupied" in held(result)[0]


def test_a_track_that_a_group_has_on_a_condition_must_be_clear_for_its_release():
    steps = "at: 0, points: 31, to: reverse \n at: 30, occupy: GT \n at: 50, expect: {lock 21: locked}"
    fouled = station(locking="(21T {GT if (31)})(23T)")
    work(fouled, ARRIVES, steps)
    work(fouled, ARRIVES, "at: 30, occupy: GT \n at: 50, expect: {route 1R: free}")


# AT, BT --<12L, 13L-- 22T -- 21T -- ET, a neck too short for the train. 11R leads back, and 14R in from beyond.
NECK = """
    shunt,12L,,22 21 11R,22T 21T ET,(22T)((21T)),AT ((30))
    shunt,13L,,(22) 21,22T 21T ET,(22T)(21T),BT ((30))
    shunt,11R,,21 (22) 12L,22T BT,(21T)(22T),ET ((30))
    shunt,14R,,,ET,(ET),FT ((30))
    points,21,,,21T,,
    points,22,,,22T,,
"""
DRAWS_OUT = "at: 1, set: 12L \n" + passage(10, "AT 22T 21T") + "\n at: 40, occupy: ET"  # it clears 22T at 35 s


@pytest.mark.parametrize(("rows", "state"), [(NECK, "locked"), (NECK.replace("((21T))", "(21T)"), "free")])
def test_double_brackets_free_the_opposing_route_while_the_train_stands_on_the_track(rows, state):
    steps = f"at: 32, set: 11R \n at: 33, expect: {{route 11R: free}} \n at: 50, expect: {{route 11R: {state}}}"
    result = work(table(rows), DRAWS_OUT, steps, "at: 42, set: 11R \n at: 50, expect: {route 12L: locked}")
    assert refused(result)[0].startswith("set route 11R: route 12L is not free")


@pytest.mark.parametrize("route", ["13L", "14R"])
def test_double_brackets_free_no_route_that_follows_the_train_or_meets_it(route):
    result = work(table(NECK), DRAWS_OUT, f"at: 42, set: {route} \n at: 43, expect: {{route {route}: free}}")
    assert refused(result)[0].startswith(f"set route {route}: route 12L is not free")


def test_the_train_sets_back_from_the_neck_and_releases_both_routes():
    result = work(
        table(NECK),
        DRAWS_OUT,
        """
        at: 42, set: 11R
        at: 49, expect: {signal 11R: shunt}
        at: 50, occupy: 22T
        at: 50, expect: {signal 11R: stop}
        at: 53, clear: ET
        at: 60, clear: 21T
        at: 65, occupy: BT
        at: 70, clear: 22T
        at: 74, expect: {route 11R: free, route 12L: free}
        """,
    )
    assert alarms(result) == []
