"""Line block, out of use, areas, electric locks and maintenance vehicles.

XT --1R>-- 21T -- 31T -- AT        Points 31 are worked by hand. Area `yard` is BT, and `works` is AT.
             \\
              BT                   PT --3R>-- QT is a line by itself.
"""

import pytest

from interlock.errors import InputError
from tests.helpers import load
from tests.interlock.logic.bench import alarms, held, passage, refused, work

STATION = """
    format: 1
    points: {21: {detector: 21T}, 31: {detector: 31T, worked: hand}}
    areas: {yard: {tracks: [BT, 21T]}, works: {kind: maintenance, tracks: AT}}
    routes:
      1RA: {signal: 1R, locks: 21 31, signal_control: 21T 31T AT, route_locking: (21T)(31T),
            approach_locking: XT ((10))}
      1RB: {signal: 1R, locks: (21), signal_control: 21T BT, route_locking: (21T), approach_locking: XT ((10))}
      3R: {signal_control: QT, route_locking: (QT), approach_locking: PT ((10))}
"""
BARS = [
    ("block: AT", "unblock: AT", "line AT: blocked", "track AT is blocked"),
    ("out-of-use: 1R", "in-use: 1R", "signal-use 1R: out-of-use", "signal 1R is out of use"),
    ("out-of-use: 21", "in-use: 21", "points-use 21: out-of-use", "points 21 are out of use"),
    ("release: yard", "restore: yard", "area yard: released", "area yard is released"),
    ("release: works", "restore: works", "area works: released", "area works is released"),
    ("release: 31", "restore: 31", "electric-lock 31: released", "the electric lock of points 31 is released"),
]


@pytest.mark.parametrize(("put", "lift", "state", "why"), BARS, ids=[bar[0] for bar in BARS])
class TestEachBar:
    def test_it_refuses_its_routes_and_no_others_until_it_is_lifted(self, put, lift, state, why):
        result = work(
            STATION,
            f"at: 1, {put} \n at: 1, set: 1RA \n at: 3, set: 3R",
            f"at: 4, expect: {{{state}, route 1RA: free, signal 3R: proceed}}",
            f"at: 5, {lift} \n at: 7, set: 1RA \n at: 8, expect: {{signal 1R: proceed}}",
        )
        assert refused(result) == [f"set route 1RA: {why}"]

    def test_it_is_refused_and_forgotten_until_the_routes_last_lock_is_gone(self, put, lift, state, why):
        result = work(
            STATION,
            f"at: 1, set: 1RA \n at: 2, {put} \n at: 3, occupy: XT \n at: 4, cancel: 1RA \n at: 8, {put}",
            "at: 18, set: 1RA \n at: 19, expect: {signal 1R: proceed}",
        )
        assert [each.partition(": ")[2] for each in refused(result)] == ["route 1RA is not free"] * 2


@pytest.mark.parametrize(
    ("architecture", "upset"),
    [
        ("2oo3", "at: 5, fault: crash, channel: A"),
        ("2oo3", "at: 5, fault: crash, channel: A, for: 3 \n at: 15, fault: crash, channel: B"),
        ("2oo2", "at: 5, fault: crash, channel: A, for: 3 \n at: 10, reset: system"),
        ("2oo3", "at: 5, fault: power-cut, for: 3"),
    ],
    ids=["failover", "rejoin", "reset", "power cut"],
)
def test_restrictions_survive(architecture, upset):
    result = work(
        STATION,
        "at: 1, block: AT \n at: 2, out-of-use: 3R",
        upset,
        "at: 3, until: 32, expect: {line AT: blocked, signal-use 3R: out-of-use}",
        "at: 25, set: 1RA \n at: 25, set: 3R \n at: 25, set: 1RB \n at: 32, expect: {signal 1R: proceed}",
        architecture=architecture,
    )
    assert sorted(refused(result)) == ["set route 1RA: track AT is blocked", "set route 3R: signal 3R is out of use"]


def test_points_out_of_use_do_not_move():
    steps = "at: 1, out-of-use: 21 \n at: 3, points: 21, to: reverse \n at: 4, expect: {points 21: normal}"
    assert refused(work(STATION, steps)) == ["throw points 21 reverse: points 21 are out of use"]


def test_hand_points_move_only_while_their_electric_lock_is_released_and_no_route_calls_them():
    result = work(
        STATION,
        """
        at: 1, points: 31, to: reverse
        at: 2, release: 31
        at: 4, points: 31, to: reverse
        at: 10, restore: 31
        at: 12, set: 1RA
        at: 10, until: 20, expect: {points 31: reverse, lock 31: locked, signal 1R: stop}
        """,
    )
    assert refused(result) == ["throw points 31 reverse: their electric lock is not released"]
    assert "points 31 are worked by hand, and not detected normal" in held(result)[0]
    assert held(result)[0].endswith("It needs a person")


@pytest.mark.parametrize(("area", "improper"), [("at: 0, release: yard", False), ("", True)])
def test_in_a_released_shunting_area_vehicles_may_go_to_and_fro(area, improper):
    steps = "at: 2, occupy: XT \n at: 4, occupy: 21T \n at: 8, clear: 21T"
    result = work(STATION, area, steps, f"at: 12, expect: {{lock 21: {'locked' if improper else 'free'}}}")
    assert bool(alarms(result)) == improper


def test_a_maintenance_vehicle_enters_a_blocked_line_with_no_signal_and_releases_nothing():
    result = work(
        STATION,
        "at: 0, block: BT \n at: 2, maintenance: 1RB",
        passage(10, "XT 21T BT"),
        """
        at: 0, until: 70, expect: {signal 1R: stop}
        at: 8, until: 60, expect: {route 1RB: locked, lock 21: locked, points 21: reverse, line BT: blocked}
        at: 50, unblock: BT
        at: 61, cancel: 1RB
        at: 64, unblock: BT
        at: 66, expect: {route 1RB: free, line BT: open}
        """,
    )
    assert refused(result) == ["unblock track BT: route 1RB is set for a maintenance vehicle"]
    assert held(result) == []


@pytest.mark.parametrize(
    ("first", "second", "why"),
    [
        ("set: 1RB", "maintenance: 1RA", "route 1RB is not free"),
        ("maintenance: 1RB", "set: 1RA", "route 1RB is not free"),
        ("out-of-use: 21", "maintenance: 1RA", "points 21 are out of use"),
    ],
)
def test_a_maintenance_vehicles_route_is_interlocked_like_any_other(first, second, why):
    result = work(STATION, f"at: 1, {first} \n at: 3, {second} \n at: 4, expect: {{route 1RA: free}}")
    assert why in refused(result)[0]


def test_a_maintenance_vehicles_route_cannot_be_turned_into_a_trains():
    steps = "at: 1, maintenance: 1RA \n at: 3, set: 1RA \n at: 5, fleet: 1RA"
    assert len(refused(work(STATION, steps, "at: 1, until: 8, expect: {signal 1R: stop}"))) == 2


@pytest.mark.parametrize("step", ["block: ZT", "out-of-use: AT", "release: 21"])
def test_a_bar_on_something_that_cannot_have_it_is_an_error(step):
    with pytest.raises(InputError, match="unknown"):
        load(f"at: 1, {step}", station=STATION)
