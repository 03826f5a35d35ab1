"""Train tracking, at a small terminus.

west -- W2T -- W1T --1R>-- 21T --<2L-- AT --]
                             \\
                              BT --]
"""

import pytest

from tests.helpers import history
from tests.interlock.logic.bench import alarms, held, passage, refused, work

STATION = """
    format: 1
    track: [[west, w, W2T, 200], [w, a, W1T, 200], [a, 21, 21T, 30], [21.N, b, 21T, 30], [21.R, c, 21T, 30],
            [b, y, AT, 250], [c, z, BT, 250]]
    entries: [west]
    points: {21: {detector: 21T}}
    signals: {1R: {at: a, facing: right}, 2L: {kind: starting, at: b, facing: left}}
    routes:
      1R: {locks: 21, signal_control: 21T AT, route_locking: (21T), approach_locking: W1T ((30))}
      2L: {locks: 21, signal_control: 21T W1T W2T, route_locking: (21T), approach_locking: AT ((30))}
"""
DROPPED = "track {} dropped improperly, with no train behind it"
PICKED_UP = "track {} picked up improperly, and counts as occupied for 120 s"


def test_a_drop_counts_at_once_and_a_proper_pick_up_after_2_4_s():
    result = work(STATION, passage(1, "W2T W1T 21T AT"), "at: 40, expect: {track 21T: clear}", cycle_ms=100)
    assert history(result, "lock 21") == [(0, "free"), (21, "locked"), (38.4, "free")]
    assert alarms(result) == []


@pytest.mark.parametrize("cycle_ms", [200, 700])
def test_an_improper_pick_up_counts_after_120_s_and_never_sooner(cycle_ms):
    steps = "at: 1.4, occupy: 21T \n at: 7, clear: 21T \n at: 1.4, until: 126.9, expect: {lock 21: locked}"
    freed = 127 if cycle_ms == 200 else 129
    result = work(STATION, steps, f"at: {freed}, expect: {{lock 21: free}}", cycle_ms=cycle_ms, duration=130)
    assert alarms(result) == [DROPPED.format("21T"), PICKED_UP.format("21T")]


def test_a_second_drop_starts_the_120_s_again():
    steps = "at: 1, occupy: 21T \n at: 2, clear: 21T \n at: 50, occupy: 21T \n at: 51, clear: 21T"
    work(STATION, steps, "at: 1, until: 170, expect: {lock 21: locked} \n at: 172, expect: {lock 21: free}")


@pytest.mark.parametrize(
    "steps",
    [
        "at: 28, clear: W1T",
        "at: 28, occupy: AT",
        "at: 0, occupy: AT \n at: 28, clear: W1T",
        "at: 28, occupy: BT \n at: 28, clear: W1T",
    ],
    ids=["nothing ahead", "the train divides", "the next was down before", "the points do not lead there"],
)
def test_a_pick_up_that_no_move_explains_is_improper(steps):
    arrives = "at: 1, occupy: W2T \n at: 5, occupy: W1T \n at: 10, clear: W2T \n at: 20, occupy: 21T"
    result = work(STATION, arrives, steps, "at: 35, clear: 21T \n at: 20, until: 45, expect: {lock 21: locked}")
    assert PICKED_UP.format("21T") in alarms(result)


@pytest.mark.parametrize(("track", "raised"), [("W2T", False), ("W1T", True), ("AT", True)])
def test_a_drop_with_nothing_behind_is_proper_only_at_the_edge(track, raised):
    result = work(STATION, f"at: 1, occupy: {track} \n at: 2, expect: {{track {track}: occupied}}")
    assert alarms(result) == [DROPPED.format(track)] * raised


def test_a_train_that_came_in_at_the_edge_has_not_left_by_vanishing_there():
    result = work(STATION, passage(1, "W2T", leaves=True), "at: 20, set: 2L \n at: 25, expect: {signal 2L: stop}")
    assert alarms(result) == [PICKED_UP.format("W2T")]
    assert held(result) == [
        "signal 2L stays at stop for route 2L: track W2T has picked up, and does not count as clear yet. "
        "It will pass by itself"
    ]


def test_a_following_train_raises_no_alarm():
    steps = "at: 20, occupy: W2T \n at: 45, occupy: W1T \n at: 50, clear: W2T \n at: 55, expect: {lock 21: free}"
    assert alarms(work(STATION, passage(1, "W2T W1T 21T AT"), steps)) == []


def test_a_track_other_than_a_berth_is_alarmed_after_20_minutes():
    steps = passage(1, "W2T W1T 21T AT"), "at: 50, occupy: W2T \n at: 1260, expect: {track AT: occupied}"
    result = work(STATION, *steps, cycle_ms=1000)
    assert [(each.t, each.message) for each in result.notices if each.kind == "alarm"] == [
        (1250, "track W2T has been occupied for 20 minutes")
    ]


def test_a_train_turns_round_in_its_berth_and_leaves_with_no_alarm():
    result = work(
        STATION,
        """
        at: 0, set: 1R
        at: 0, train: T1, enter: west
        at: 10, reverse: T1
        at: 60, reverse: T1
        at: 90, expect: {train T1: stopped, track AT: occupied, track 21T: clear}
        at: 91, set: 2L
        at: 160, expect: {train T1: gone, route 2L: free}
        at: 161, set: 2L
        at: 162, expect: {signal 2L: clear}
        """,
    )
    assert alarms(result) == []
    assert [each.partition(": ")[2] for each in refused(result)] == ["it is moving"]


def test_a_train_that_turns_round_with_no_route_cannot_be_told_from_one_that_vanished():
    steps = "at: 0, train: T1, enter: west \n at: 40, reverse: T1 \n at: 110, expect: {train T1: gone}"
    assert PICKED_UP.format("W1T") in alarms(work(STATION, steps))


VANISHES = "at: 1, set: 1RB \n" + passage(10, "XT 51T 53T", leaves=True)  # 53T picks up at 45 s, with BT clear


@pytest.mark.parametrize("at", [40, 60], ids=["before it vanishes", "within the 120 s"])
def test_a_new_request_does_not_hide_a_train_that_vanishes(at):
    result = work(
        "junction",
        VANISHES,
        f"at: {at}, set: 1RB \n at: 20, until: 265, expect: {{signal 1R: stop}} \n at: 170, cancel: 1RB",
        "at: 2, until: 259.5, expect: {lock 53: locked} \n at: 263, expect: {route 1RB: free}",
    )
    assert held(result)[-1].endswith("a train has vanished in the route. It needs a person")


def test_a_route_whose_train_has_vanished_is_refused_until_it_has_been_released():
    result = work(
        "junction",
        VANISHES,
        "at: 170, set: 1RB \n at: 171, cancel: 1RB \n at: 20, until: 264, expect: {signal 1R: stop}",
        "at: 265, set: 1RB \n at: 266, expect: {signal 1R: proceed}",
    )
    assert refused(result) == [
        "set route 1RB: its train has vanished, so it must be cancelled and run its release time"
    ]


def test_a_route_set_again_behind_a_train_clears_once_that_has_gone():
    steps = "at: 1, set: 1RB \n at: 40, set: 1RB \n at: 20, until: 57, expect: {signal 1R: stop}"
    work("junction", steps, passage(10, "XT 51T 53T BT", leaves=True), "at: 58, expect: {signal 1R: proceed}")
