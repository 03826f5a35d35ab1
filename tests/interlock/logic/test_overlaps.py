"""Overlaps, required and optional.

XT --1R>-- 21T -- AT --4R>-- 22T -- ET --<6L
                             /
                  BT --5R>--'            The overlap of 1R is 22T, with points 22 normal.
"""

import pytest

from tests.interlock.logic.bench import held, passage, refused, table, work

REST = """
    starting,4R,,22,22T ET,(22T),AT ((30))
    starting,5R,,(22),22T ET,(22T),BT ((30))
    home,6L,,(22),22T BT,(22T),ET ((30))
    points,21,,,21T,,
    points,22,,,22T,,
"""
REQUIRED = table("home,1R,,21 22,21T AT 22T,(21T)(22T if 60s),XT ((40))" + REST)
OPTIONAL = table("home,1R,,21,21T AT 22,(21T),XT ((40))" + REST)
TWO_ROWS = table("home,1R,,21 22,21T AT 22T,(21T),XT ((40)) \n restricted,1R,,21,21T AT,," + REST)
BY_LEVER = table("home,1R,,21,21T AT ((61R)),(21T),XT ((40)) \n overlap-lever,61R,,22,((4R)),," + REST)
ARRIVES = "at: 1, set: 1R \n" + passage(10, "XT 21T AT")  # it clears 21T at 35 s


def test_a_required_overlap_is_called_and_locked_with_the_route():
    work(
        REQUIRED,
        """
        at: 0, points: 22, to: reverse
        at: 6, set: 1R
        at: 6, until: 11, expect: {signal 1R: stop}
        at: 12, expect: {signal 1R: caution, points 22: normal, lock 22: locked}
        at: 13, occupy: 22T
        at: 13, expect: {signal 1R: stop}
        """,
    )


def test_a_required_overlap_refuses_other_routes_and_allows_the_onward_one():
    steps = "at: 1, set: 1R \n at: 2, set: 6L \n at: 3, set: 4R \n at: 4, expect: {signal 4R: proceed, route 6L: free}"
    assert refused(work(REQUIRED, steps)) == [
        "set route 6L: route 1R is not free, and they need points 22 in different positions"
    ]


def test_a_required_overlap_is_held_for_its_time_after_the_train_clears_the_group_before():
    work(
        REQUIRED,
        ARRIVES,
        "at: 38, expect: {lock 21: free} \n at: 2, until: 95, expect: {lock 22: locked, route 1R: locked}",
        "at: 98, expect: {lock 22: free, route 1R: free}",
    )


def test_the_time_starts_again_when_a_train_that_runs_on_clears_the_track():
    work(
        REQUIRED,
        "at: 1, set: 1R \n at: 1, set: 4R",
        passage(10, "XT 21T AT 22T ET"),  # it clears 22T at 55 s
        "at: 2, until: 115, expect: {lock 22: locked} \n at: 118, expect: {lock 22: free, route 1R: free}",
    )


@pytest.mark.parametrize("station", [REQUIRED, OPTIONAL], ids=["required", "optional"])
class TestEitherKind:
    def test_a_cancel_before_any_train_frees_it_at_once(self, station):
        work(station, "at: 1, set: 1R \n at: 5, cancel: 1R \n at: 7, expect: {lock 22: free, route 1R: free}")

    def test_a_cancel_with_a_train_approaching_holds_it_for_the_release_time(self, station):
        work(
            station,
            "at: 1, set: 1R \n at: 3, occupy: XT \n at: 5, cancel: 1R",
            "at: 2, until: 45, expect: {lock 22: locked} \n at: 47, expect: {lock 22: free}",
        )

    @pytest.mark.parametrize("again", ["at: 39, set: 1R", "at: 2, fleet: 1R"])
    def test_a_cancel_of_the_next_setting_does_not_free_it_in_front_of_the_train(self, station, again):
        work(
            station,
            ARRIVES,
            again,
            "at: 41, cancel: 1R \n at: 2, until: 75, expect: {lock 22: locked} \n at: 105, expect: {route 1R: free}",
        )


def test_a_power_cut_does_not_shorten_a_time_that_is_longer_than_the_release_time():
    work(
        REQUIRED,
        "at: 1, set: 1R \n at: 1, set: 4R",
        passage(10, "XT 21T AT 22T ET"),
        "at: 59, fault: power-cut, for: 1",
        "at: 2, until: 115, expect: {lock 22: locked} \n at: 170, expect: {lock 22: free}",
    )


@pytest.mark.parametrize("station", [OPTIONAL, TWO_ROWS], ids=["points", "restricted row"])
class TestOptional:
    def test_it_is_taken_if_it_is_to_be_had(self, station):
        result = work(
            station,
            """
            at: 0, points: 22, to: reverse
            at: 6, set: 1R
            at: 7, until: 11, expect: {signal 1R: restricted}
            at: 12, expect: {signal 1R: caution, points 22: normal, lock 22: locked}
            at: 13, set: 5R
            at: 14, set: 4R
            at: 15, expect: {route 5R: free, signal 4R: proceed}
            """,
        )
        assert refused(result) == ["set route 5R: route 1R holds it as its overlap"]

    def test_without_it_the_signal_shows_restricted_until_it_comes_free(self, station):
        work(
            station,
            """
            at: 0, set: 5R
            at: 7, set: 1R
            at: 8, until: 20, expect: {signal 1R: restricted, signal 5R: proceed, points 22: reverse}
            at: 21, cancel: 5R
            at: 30, expect: {signal 1R: caution, points 22: normal}
            """,
        )

    def test_it_is_held_until_the_train_has_had_the_release_time_to_stop(self, station):
        work(station, ARRIVES, "at: 2, until: 75, expect: {lock 22: locked} \n at: 79, expect: {lock 22: free}")

    def test_lost_detection_takes_the_aspect_down_and_the_points_stay_locked(self, station):
        steps = "at: 1, set: 1R \n at: 3, fault: lost-detection, points: 22"
        work(station, steps, "at: 3, until: 9, expect: {signal 1R: restricted, lock 22: locked}")

    @pytest.mark.parametrize("bar", ["block: 22T", "out-of-use: 22"])
    def test_it_is_not_taken_over_barred_equipment(self, station, bar):
        work(station, f"at: 0, {bar} \n at: 2, set: 1R \n at: 3, until: 9, expect: {{signal 1R: restricted}}")

    def test_it_cannot_be_blocked_while_it_is_held(self, station):
        result = work(station, "at: 1, set: 1R \n at: 3, block: 22T \n at: 5, expect: {line 22T: open}")
        assert refused(result) == ["block track 22T: route 1R holds it as its overlap"]


def test_a_track_that_only_the_full_row_has_takes_the_aspect_down():
    steps = "at: 1, set: 1R \n at: 2, expect: {signal 1R: caution} \n at: 3, occupy: 22T"
    work(TWO_ROWS, steps, "at: 3, expect: {signal 1R: restricted}")


def test_an_overlap_lever_leaves_the_choice_to_the_operator():
    work(
        BY_LEVER,
        """
        at: 1, set: 1R
        at: 2, until: 5, expect: {signal 1R: restricted, lock 22: free}
        at: 6, set: 5R
        at: 13, expect: {signal 5R: proceed, signal 1R: restricted}
        """,
    )


def test_an_overlap_lever_sets_its_points_and_is_held_by_the_route():
    result = work(
        BY_LEVER,
        """
        at: 0, points: 22, to: reverse
        at: 6, set: 61R
        at: 6, set: 1R
        at: 8, until: 11, expect: {signal 1R: restricted}
        at: 14, cancel: 61R
        at: 14, until: 16, expect: {signal 1R: caution, points 22: normal, lever 61R: on}
        at: 17, cancel: 1R
        at: 20, cancel: 61R
        at: 22, expect: {lever 61R: off, lock 22: free}
        """,
    )
    assert refused(result) == ["move lever 61R to off: route 1R holds its overlap"]


def test_the_onward_route_stands_in_for_the_overlap_lever():
    work(BY_LEVER, "at: 1, set: 1R \n at: 3, set: 4R \n at: 5, expect: {signal 1R: caution, lever 61R: off}")


@pytest.mark.parametrize(
    ("first", "second", "why"),
    [
        ("61R", "5R", "set route 5R: lever 61R is at on"),
        ("5R", "61R", "move lever 61R to on: route 5R is not free"),
    ],
)
def test_an_overlap_lever_and_a_route_against_its_points_exclude_each_other(first, second, why):
    result = work(BY_LEVER, f"at: 1, set: {first} \n at: 9, set: {second} \n at: 10, expect: {{lock 22: locked}}")
    assert refused(result) == [why]


def test_a_route_that_needs_an_overlap_lever_waits_for_the_levers_points():
    result = work(
        table("home,1R,,21 (61R),21T AT,(21T),XT ((40)) \n overlap-lever,61R,,22,,," + REST),
        """
        at: 0, points: 22, to: reverse
        at: 1, set: 1R
        at: 6, set: 61R
        at: 1, until: 11, expect: {signal 1R: stop}
        at: 13, expect: {signal 1R: caution}
        at: 14, fault: lost-detection, points: 22
        at: 14, expect: {signal 1R: stop}
        """,
    )
    assert "lever 61R is not at on" in held(result)[0]
