"""Trains on the loop: 1R stands 2,000 m from the west entry, and 4R 570 m beyond it. 60 km/h is 16.67 m/s."""

import pytest

from scenarios.virtual import World
from tests.helpers import SAMPLES, history, holds, load, play, states

TERMINUS = """
    format: 1
    track: [[west, a, XT, 1000], [a, 1, 1T, 50], [1.N, b, 1T, 50], [1.R, c, 1T, 50], [b, y, AT, 300], [c, z, BT, 140]]
    entries: [west]
    points: {1: {detector: 1T}}
    signals: {1R: {at: a, facing: right}}
    routes:
      1RA: {signal: 1R, locks: 1, signal_control: 1T AT, route_locking: (1T), approach_locking: XT ((90))}
      1RB: {signal: 1R, locks: (1), signal_control: 1T BT, route_locking: (1T), approach_locking: XT ((90))}
"""


def train_after(steps, seconds, **keys):
    world = World(load(steps, duration=seconds, **keys))
    while world.cycle <= seconds * 10:
        world.step()
    return world.field.railway.trains[0]


def test_a_train_occupies_each_track_from_its_head_to_its_tail():
    result = play("at: 0, set: 1RA \n at: 0, set: 4R \n at: 0, train: T1, enter: west, length: 200", duration=300)
    (_, _), (enters, _), (leaves, _) = history(result, "track 21T")
    assert (enters, leaves) == pytest.approx((2000 * 0.06, (2170 + 200) * 0.06), abs=0.11)
    assert history(result, "train T1")[-1] == (pytest.approx((4740 + 200) * 0.06, abs=0.11), "gone")


def test_a_driver_brakes_as_late_as_possible_and_stops_50_m_short():
    speed = 60 / 3.6
    seconds = (1950 - speed**2 / 1.4) / speed + speed / 0.7
    steps = "at: 0, train: T1, enter: west"
    assert history(play(steps, duration=140), "train T1")[-1] == (pytest.approx(seconds, abs=0.2), "stopped")
    assert train_after(steps, 140).head == pytest.approx(1950, abs=0.5)


@pytest.mark.parametrize("speed", [130, 350])
def test_a_fast_train_that_expects_a_stop_makes_it(speed):
    assert train_after(f"at: 0, train: T1, enter: west, speed: {speed}", 150).head == pytest.approx(1950, abs=0.5)


def test_a_driver_allows_for_signals_that_stand_closer_than_a_braking_distance():
    station = (SAMPLES / "station-1.yaml").read_text().replace("AT, 400", "AT, 10").replace("21T, 110", "21T, 10")
    train = train_after("at: 0, set: 1RA \n at: 0, train: T1, enter: west, speed: 130", 150, station=station)
    assert (train.speed, train.overran, train.ahead.end) == (0, None, "4R")


def test_caution_holds_a_train_to_60():
    steps = "at: 0, set: 1RA \n at: 0, train: T1, enter: west, speed: 100"
    train = train_after(steps, 78)
    assert train.head > 2000
    assert train.speed == pytest.approx(60 / 3.6)


@pytest.mark.parametrize(("route", "head"), [("1RA", 1400 - 50), ("1RB", 1240 - 10)])
def test_a_train_stops_short_of_a_buffer_stop_but_clear_of_the_points(route, head):
    train = train_after(f"at: 0, set: {route} \n at: 0, train: T1, enter: west", 120, station=TERMINUS)
    assert (train.head, train.speed) == (pytest.approx(head, abs=0.5), 0)


def test_a_train_comes_onto_the_track_even_if_the_first_signal_is_very_near():
    steps = "at: 0, train: T1, enter: west \n at: 20, expect: {train T1: stopped, track XT: occupied}"
    holds(steps, station=TERMINUS.replace("XT, 1000", "XT, 40"), duration=20)


def test_a_stopped_train_moves_off_when_its_signal_clears():
    result = play("at: 0, train: T1, enter: west \n at: 140, set: 1RA", duration=220)
    assert states(result, "train T1") == ["running", "stopped", "running", "stopped"]


def test_a_train_waits_outside_for_the_one_ahead_and_for_a_route_out():
    holds(
        """
        at: 0, train: T1, enter: west
        at: 1, train: T2, enter: west
        at: 0, set: 4R
        at: 0, train: T3, enter: east
        at: 0, until: 150, expect: {train T2: waiting, train T3: waiting}
        """,
        duration=150,
    )


def test_a_train_that_cannot_stop_for_a_signal_halts_beyond_it():
    result = play("at: 0, set: 1RA \n at: 0, train: T1, enter: west \n at: 115, cancel: 1RA", duration=200)
    assert "could not stop at signal 1R" in result.events[-1].reason
    assert result.hazards == []
