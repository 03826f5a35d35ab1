"""Call-on, shunting, through routes, fleeting, signal linking and block signals.

west -- XT --1R>-- 21T -- AT --]        1RZ (call-on) and 11R (shunt) share the post of 1R.
                     \\
                      BT --]            The tables further down are a plain line: XT -1R> AT -2R> BT -3R> CT.
"""

import pytest

from tests.helpers import history, states
from tests.interlock.logic.bench import alarms, held, passage, refused, table, work

TERMINUS = """
    format: 1
    track: [[west, a, XT, 300], [a, 21, 21T, 30], [21.N, b, 21T, 30], [21.R, c, 21T, 30], [b, y, AT, 250],
            [c, z, BT, 250]]
    entries: [west]
    points: {21: {detector: 21T}}
    signals:
      1R: {at: a, facing: right}
      1RZ: {kind: call-on, at: a, facing: right}
      11R: {kind: shunt, at: a, facing: right}
    routes:
      1R: {locks: 21, signal_control: 21T AT, route_locking: (21T), approach_locking: XT ((60))}
      1RZ: {locks: 21, signal_control: 21T AT, route_locking: (21T), approach_locking: XT ((30))}
      11RA: {signal: 11R, locks: 21, signal_control: 21T AT, route_locking: (21T), approach_locking: XT ((30))}
      11RB: {signal: 11R, kind: shunt-permission, locks: (21), route_locking: (21T), approach_locking: XT ((30))}
"""
LINE = """
    {0},1R,,,AT {1},(AT),XT ((30))
    {0},2R,,,BT {2},(BT),AT ((30))
    {0},3R,,,CT {3},(CT),BT ((30))
"""


@pytest.mark.parametrize(("route", "signal", "shows"), [("1R", "1R", "stop"), ("1RZ", "1RZ", "call-on")])
def test_only_a_call_on_clears_into_an_occupied_arrival_track(route, signal, shows):
    work(TERMINUS, f"at: 0, occupy: AT \n at: 1, set: {route} \n at: 2, expect: {{signal {signal}: {shows}}}")


def test_a_call_on_still_checks_the_track_over_its_points():
    result = work(TERMINUS, "at: 0, occupy: 21T \n at: 1, set: 1RZ \n at: 1, until: 3, expect: {signal 1RZ: stop}")
    assert "track 21T is occupied" in held(result)[0]


def test_a_call_on_never_clears_again_by_itself():
    result = work(
        TERMINUS,
        """
        at: 1, set: 1RZ
        at: 3, fault: lost-detection, points: 21, for: 1
        at: 3, until: 10, expect: {signal 1RZ: stop}
        at: 11, cancel: 1RZ
        at: 14, set: 1RZ
        at: 15, expect: {signal 1RZ: call-on}
        """,
    )
    assert held(result)[-1].endswith("a call-on signal never clears again by itself. It needs a person")


def test_a_train_is_called_on_up_to_another_and_releases_its_route():
    result = work(
        TERMINUS,
        """
        at: 0, set: 1R
        at: 0, train: T1, enter: west, length: 60
        at: 30, train: T2, enter: west, length: 60
        at: 70, set: 1RZ
        at: 70, expect: {train T1: stopped, train T2: stopped}
        at: 150, expect: {train T2: stopped, signal 1RZ: stop, route 1RZ: free, track 21T: clear}
        """,
    )
    assert [each.reason for each in result.events if each.subject == "train T2"][-1] == "behind another train"
    (enters, _), (leaves, _) = history(result, "track 21T")[-2:]
    assert leaves - enters == pytest.approx((60 + 60) / (15 / 3.6), abs=1)
    assert alarms(result) == []


def test_a_lost_shunt_under_a_call_on_does_not_free_the_points():
    result = work(
        TERMINUS,
        """
        at: 0, occupy: AT
        at: 1, set: 1RZ
        at: 2, occupy: XT
        at: 5, occupy: 21T
        at: 8, fault: shunt-loss, track: 21T
        at: 2, until: 30, expect: {lock 21: locked, route 1RZ: locked}
        """,
    )
    assert "track 21T picked up improperly, and counts as occupied for 120 s" in alarms(result)


@pytest.mark.parametrize(
    ("rows", "moves"),
    [
        ("home,1R,,,AT,(AT if 30s),XT ((60)) \n call-on,1RZ,1RZ,1R,,(AT if 30s),((30))", "XT AT"),
        ("home,1R,,21,21T AT,(21T),XT ((60)) \n call-on,1RZ,1RZ,21,21T,(21T),((30)) \n points,21,,,21T,,", "XT 21T AT"),
    ],
    ids=["its only track is occupied", "its row leaves the arrival track out"],
)
def test_a_call_on_in_a_table_alone_sees_its_train_pass(rows, moves):
    steps = "at: 0, occupy: AT \n at: 1, set: 1RZ \n at: 2, expect: {signal 1RZ: call-on}"
    ends = "at: 28, expect: {signal 1RZ: stop} \n at: 60, expect: {route 1RZ: free}"
    assert alarms(work(table(rows), steps, passage(10, moves), ends)) == []


def test_a_shunt_signal_checks_its_tracks():
    steps = "at: 1, set: 11RA \n at: 2, expect: {signal 11R: shunt} \n at: 3, occupy: AT"
    work(TERMINUS, steps, "at: 3, expect: {signal 11R: stop}")


def test_shunting_permission_locks_the_route_and_checks_no_track():
    result = work(
        TERMINUS,
        """
        at: 0, points: 21, to: reverse
        at: 6, occupy: 21T
        at: 6, occupy: BT
        at: 7, set: 11RB
        at: 8, set: 1R
        at: 8, expect: {signal 11R: shunt, route 11RB: locked, route 1R: free}
        """,
    )
    assert "route 11RB is not free" in refused(result)[0]


@pytest.mark.parametrize(("route", "improper"), [("11RB", False), ("11RA", True)])
def test_only_under_shunting_permission_may_vehicles_leave_the_way_that_they_came(route, improper):
    steps = f"at: 0, set: {route} \n at: 7, occupy: XT \n at: 10, occupy: 21T \n at: 15, clear: 21T"
    result = work(TERMINUS, steps, "at: 20, expect: {signal 11R: stop}")
    assert bool(alarms(result)) == improper


THROUGH = table(LINE.format("home", "", "((1R))", "((2R))") + "home,4L,,,CT,(CT),DT ((30))")


def test_a_through_route_sets_its_parts_and_takes_them_back():
    work(
        THROUGH,
        "at: 1, set: 1R \n at: 2, expect: {signal 1R: proceed, signal 2R: proceed, signal 3R: proceed}",
        "at: 3, cancel: 1R \n at: 5, expect: {route 1R: free, route 2R: free, route 3R: free}",
    )


def test_a_part_can_be_set_alone():
    work(THROUGH, "at: 1, set: 3R \n at: 2, expect: {signal 3R: proceed, route 1R: free, route 2R: free}")


@pytest.mark.parametrize(
    ("before", "why"),
    [("set: 4L", "route 4L is not free, and they share track CT"), ("block: CT", "track CT is blocked")],
)
def test_a_through_route_is_refused_if_its_part_would_be(before, why):
    result = work(THROUGH, f"at: 1, {before} \n at: 1, set: 2R \n at: 3, expect: {{route 2R: free}}")
    assert refused(result) == [f"set route 2R: {why}"]


def test_a_through_route_is_refused_if_a_part_further_on_would_be():
    work(THROUGH, "at: 1, set: 4L \n at: 2, set: 1R \n at: 3, expect: {route 1R: free, route 2R: free}")


def test_a_through_route_is_refused_if_the_row_of_its_part_has_an_error():
    broken = THROUGH.replace("home,2R,,,", "home,2R,,99,")
    result = work(broken, "at: 1, set: 1R \n at: 2, expect: {route 1R: free}")
    assert refused(result) == ["set route 1R: the row of route 2R, which it sets, has an error"]


def test_a_train_releases_a_through_route_and_its_parts():
    ends = "at: 60, expect: {route 1R: free, route 2R: free, route 3R: free, signal 2R: stop}"
    work(THROUGH, "at: 1, set: 1R", passage(10, "XT AT BT CT DT"), ends)


def test_a_fleeted_signal_clears_again_behind_each_train_until_fleeting_ends():
    result = work(
        "junction",
        "at: 1, fleet: 1RB",
        passage(10, "XT 51T 53T BT", leaves=True),
        "at: 20, until: 57, expect: {signal 1R: stop} \n at: 58, expect: {signal 1R: proceed}",
        passage(60, "XT 51T 53T BT", leaves=True),
        "at: 2, until: 120, expect: {lock 51: locked} \n at: 110, unfleet: 1RB",
        "at: 112, expect: {signal 1R: proceed}",
        passage(120, "XT 51T 53T BT", leaves=True),
        "at: 170, expect: {signal 1R: stop, route 1RB: free}",
    )
    assert states(result, "signal 1R") == ["stop", "caution"] * 3 + ["stop"]


def test_a_cancel_ends_fleeting():
    steps = "at: 1, fleet: 1RB \n at: 2, cancel: 1RB \n at: 5, set: 1RB"
    work("junction", steps, passage(10, "XT 51T 53T BT"), "at: 50, expect: {route 1RB: free}")


def test_a_fleeted_signal_stays_at_stop_behind_a_train_that_vanishes():
    steps = "at: 1, fleet: 1RB \n at: 20, until: 170, expect: {signal 1R: stop}"
    work("junction", steps, passage(10, "XT 51T", leaves=True))


def test_a_chain_of_linked_signals_clears_from_the_far_end_and_drops_together():
    result = work(
        table(LINE.format("home", "(2R)", "(3R)", "")),
        """
        at: 1, set: 1R
        at: 3, set: 2R
        at: 1, until: 5, expect: {signal 1R: stop, signal 2R: stop}
        at: 6, set: 3R
        at: 7, expect: {signal 1R: proceed, signal 2R: proceed}
        at: 8, occupy: CT
        at: 8, expect: {signal 1R: stop, signal 2R: stop}
        """,
    )
    assert held(result)[0].endswith("it is linked to 2R, which is at stop. It needs a person")


BLOCKS = table(LINE.format("block", "", "", ""))


def test_block_signals_work_by_themselves():
    result = work(
        BLOCKS,
        passage(10, "XT AT BT CT", leaves=True),
        "at: 0, until: 19, expect: {signal 1R: proceed} \n at: 20, until: 37, expect: {signal 1R: stop}",
        "at: 30, until: 47, expect: {signal 2R: stop} \n at: 39, until: 60, expect: {signal 1R: proceed}",
        "at: 60, expect: {signal 2R: proceed, signal 3R: proceed}",
    )
    assert alarms(result) == []


def test_a_cancelled_block_signal_stays_at_stop_until_it_is_set():
    steps = "at: 1, cancel: 2R \n at: 1, until: 9, expect: {signal 2R: stop} \n at: 10, set: 2R"
    work(BLOCKS, steps, passage(20, "XT AT BT CT"), "at: 60, expect: {signal 2R: proceed}")


def test_block_signals_come_back_after_a_cold_start_has_run_their_release_time():
    work(BLOCKS, "at: 0, until: 30, expect: {signal 1R: stop} \n at: 34, expect: {signal 1R: proceed}", start="cold")
