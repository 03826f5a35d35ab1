"""When a waiting train is let in.

On the loop, T1 comes from the east at 100 km/h and needs 551 m to stop. At 92 s it is 70 m short of signal 2L.
"""

import pytest

from channels.vital.architecture import ARCHITECTURES
from scenarios.files.bundled import bundled
from tests.helpers import history, holds, notices
from tests.scenarios.line import lines

RUNS_THROUGH = ["at: 1, set: 6LA", "at: 1, set: 2L", "at: 2, train: T1, enter: east, speed: 100"]
WAITS = ["at: 3, train: T2, enter: west", "at: 4, until: 200, expect: {train T2: waiting}"]
CANCELLED = [
    "at: 1, set: 2L",
    "at: 5, train: T2, enter: west",
    "at: 10, cancel: 2L",
    # Its stick locking lasts 60 s.
    "at: 6, until: 69, expect: {train T2: waiting}",
    "at: 76, expect: {route 2L: free, train T2: running}",
]


@pytest.mark.parametrize("architecture", ARCHITECTURES)
def test_not_against_a_train_that_cannot_stop_for_a_cancelled_route(architecture):
    holds([*RUNS_THROUGH, *WAITS, "at: 92, cancel: 2L"], architecture=architecture, duration=200, cycle_ms=1000)


@pytest.mark.parametrize("stop", ["fault: power-cut", "fault: power-cut, for: 1", "reset: system"])
def test_nor_when_the_station_stops_or_starts_again_in_its_face(stop):
    holds([*RUNS_THROUGH, *WAITS, f"at: 90, {stop}"], architecture="2oo3", duration=200, cycle_ms=500)


def test_it_comes_in_once_the_train_that_overran_has_gone():
    steps = ["at: 92, cancel: 2L", "at: 201, go-on: T1", "at: 480, expect: {train T1: gone, train T2: running}"]
    holds([*RUNS_THROUGH, *WAITS, *steps], duration=480, cycle_ms=1000)


@pytest.mark.parametrize("control", ["21T W1T W2T", "21T"], ids=["as bundled", "the table names less"])
def test_it_waits_for_the_release_time_and_no_longer(control):
    station = bundled("station")["loop"].read_text().replace("21T W1T W2T", control)
    holds(CANCELLED, station=station, duration=76, cycle_ms=500)


def test_so_it_does_at_the_open_end_of_a_line():
    steps = [each.replace("2L", "A/2L").replace("west", "A/west") for each in CANCELLED]
    lines.holds(steps, duration=76)


@pytest.mark.parametrize(
    ("steps", "start"), [(["at: 1, set: 2L", "at: 3, fault: power-cut"], "warm"), ([], "cold")], ids=["stop", "cold"]
)
def test_with_no_train_about_a_stop_or_a_cold_start_keeps_nobody_out(steps, start):
    holds([*steps, "at: 5, train: T2, enter: west", "at: 6, expect: {train T2: running}"], start=start)


@pytest.mark.parametrize("cycle_ms", [100, 1000])
def test_a_following_train_lets_the_entry_track_pick_up_first(cycle_ms):
    steps = ["at: 0, set: 1", "at: 0, set: 2A", "at: 1, train: T1, enter: west", "at: 2, train: T2, enter: west"]
    steps.append("at: 170, expect: {route 1: free, track AT: occupied}")
    result = holds(steps, station="relay-loop", duration=170, cycle_ms=cycle_ms)
    assert [state for _, state in history(result, "track AT")] == ["clear", "occupied"] * 2
    assert notices(result, "alarm") == []
