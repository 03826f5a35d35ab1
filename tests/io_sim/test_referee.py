"""Each hazard, brought about by a wrong table, a faulty lone channel or a driver who ignores signals."""

import pytest

from tests.helpers import SAMPLES, play
from tests.io_sim.test_trains import TERMINUS

LOOP = (SAMPLES / "station-1.yaml").read_text()
TRAIN = "at: 0, set: 1RA \n at: 0, train: T1, enter: west \n"


def kinds(steps, **keys):
    return [hazard.kind for hazard in play(steps, **{"duration": 200} | keys).hazards]


def test_two_trains_touching():
    steps = "at: 0, train: T1, enter: west, obeys: false \n at: 0, train: T2, enter: east, obeys: false"
    (hazard,) = play(steps, duration=200).hazards
    # They close the 4,740 m between the entries at 120 km/h.
    assert (hazard.kind, hazard.t) == ("collision", pytest.approx(142.2, abs=0.11))


def test_trains_on_the_two_tracks_of_a_loop_do_not_touch():
    assert kinds(TRAIN + "at: 0, set: 6LB \n at: 0, train: T2, enter: east") == []


def test_a_train_on_points_that_lie_against_it():
    assert kinds("at: 0, points: 22, to: reverse \n at: 0, train: T1, enter: west, obeys: false") == ["derailment"]


def test_a_throw_under_a_train():
    throw = "at: 128, fault: stuck-bit, channel: A, relay: 21.RWR, value: 1"
    assert kinds(TRAIN + throw) == ["points-under-train", "derailment"]


@pytest.mark.parametrize(("at", "found"), [(118, ["points-before-train"]), (100, [])])
def test_a_throw_in_front_of_a_train_that_was_shown_proceed_and_cannot_stop(at, found):
    # It needs 198 m. The points are 143 m off at 118 s, and 443 m off at 100 s.
    assert kinds(TRAIN + f"at: {at}, fault: bit-flip, channel: A, relay: 21.RWR") == found


def test_a_train_that_overruns_a_signal_which_had_shown_proceed_is_still_committed():
    station = LOOP.replace("[b, 21, 21T, 110]", "[b, b2, 1RT, 60]\n  - [b2, 21, 21T, 50]")
    steps = "at: 119, cancel: 1RA \n at: 121, fault: bit-flip, channel: A, relay: 21.RWR"
    assert "points-before-train" in kinds(TRAIN + steps, station=station)


def test_a_buffer_stop():
    assert kinds("at: 0, train: T1, enter: west, obeys: false", station=TERMINUS) == ["buffer-stop"]


def test_a_table_that_leaves_out_a_track():
    station = LOOP.replace("signal_control: 21T AT", "signal_control: 21T")
    (hazard,) = play("at: 0, occupy: AT \n at: 1, set: 1RA", station=station).hazards
    assert (hazard.t, hazard.message) == (2.2, "signal 1R shows proceed into track AT, which is occupied")


def test_a_table_that_has_trailing_points_the_wrong_way():
    (hazard,) = play("at: 1, set: 3L", station=LOOP.replace("locks: (21) 1RB", "locks: 21 1RB")).hazards
    assert hazard.message == "signal 3L shows proceed over points 21, which do not lie correctly"


def test_two_proceed_aspects_into_one_path():
    assert (
        kinds("at: 0, set: 1RA \n at: 1, fault: stuck-bit, channel: A, relay: 6LA.HR, value: 1")
        == ["wrong-proceed"] * 2
    )


@pytest.mark.parametrize(("seconds", "found"), [(1, []), (1.2, ["wrong-proceed"])])
def test_a_wrong_proceed_counts_after_a_second(seconds, found):
    steps = f"at: 0, occupy: AT \n at: 1, fault: stuck-bit, channel: A, relay: 1RA.HR, value: 1, for: {seconds}"
    assert kinds(steps, duration=5) == found
