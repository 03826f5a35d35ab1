"""A train that vanishes where no route locking holds it: on the loop's berth AT, or on W1T outside the home signal."""

import pytest

from channels.vital.architecture import ARCHITECTURES
from tests.helpers import history
from tests.interlock.logic.bench import alarms, held, passage, work

ARRIVES = passage(10, "W2T W1T 21T AT")
VANISHES = f"{ARRIVES} \n at: 60, clear: AT"  # its 120 s are up at 180 s


@pytest.mark.parametrize("architecture", ARCHITECTURES)
def test_a_fleeted_signal_does_not_clear_into_a_train_that_vanishes_in_its_berth(architecture):
    steps = """
        at: 1, fleet: 1RA
        at: 2, train: T1, enter: west
        at: 100, train: T2, enter: west
        at: 200, fault: shunt-loss, track: AT
        at: 130, until: 400, expect: {signal 1R: stop, system: normal}
    """
    result = work("loop", steps, architecture=architecture, cycle_ms=1000)
    assert held(result)[-1].endswith("on track AT, so a route over it must be cancelled. It needs a person")
    assert alarms(result) == [
        "track AT picked up improperly, and counts as occupied for 120 s",
        "a train has vanished on track AT, which counts as occupied until a route over it is cancelled",
    ]


@pytest.mark.parametrize("at", [55, 100, 250], ids=["before it vanishes", "within the 120 s", "after them"])
@pytest.mark.parametrize(("route", "signal"), [("1RA", "1R"), ("6LA", "6L")])
def test_every_route_into_the_berth_is_held_until_one_is_cancelled(route, signal, at):
    work(
        "loop",
        f"at: 1, set: 1RA \n {VANISHES} \n at: {at}, set: {route} \n at: 300, cancel: {route} \n at: 305, set: {route}",
        f"at: 31, until: 304, expect: {{signal {signal}: stop}} \n at: 310, expect: {{signal {signal}: proceed}}",
        architecture="diverse",
        cycle_ms=1000,
    )


def test_a_cancel_within_the_120_s_counts_but_does_not_shorten_them():
    steps = "at: 70, cancel: 1RA \n at: 80, set: 6LA \n at: 1, until: 179, expect: {signal 6L: stop}"
    result = work("loop", VANISHES, steps, "at: 183, expect: {signal 6L: proceed}", architecture="diverse")
    assert not any("vanished" in each for each in alarms(result))


@pytest.mark.parametrize(
    "steps",
    [
        "at: 55, cancel: 1RA",
        "at: 70, cancel: 1RB \n at: 70, cancel: 4R",
        "at: 70, cancel: 1RA \n at: 75, occupy: AT \n at: 80, clear: AT",
    ],
    ids=["before it vanished", "of other routes", "and then the train shows again"],
)
def test_a_cancel_that_does_not_vouch_for_the_track_frees_nothing(steps):
    work("loop", VANISHES, steps, "at: 90, set: 6LA \n at: 1, until: 250, expect: {signal 6L: stop}", cycle_ms=1000)


def test_a_train_that_shows_again_and_leaves_needs_no_person():
    leaves = "at: 250, occupy: AT \n at: 255, occupy: 22T \n at: 260, clear: AT"
    steps = "at: 100, set: 1RA \n at: 1, until: 260, expect: {signal 1R: stop} \n at: 265, expect: {signal 1R: proceed}"
    work("loop", VANISHES, leaves, steps, architecture="diverse")


def test_a_berth_that_dropped_with_no_train_clears_after_120_s():
    steps = "at: 1, set: 1RA \n at: 5, occupy: AT \n at: 10, clear: AT \n at: 133, expect: {signal 1R: proceed}"
    cleared, _ = history(work("loop", steps, architecture="diverse"), "signal 1R")[-1]
    assert cleared == pytest.approx(130, abs=2)


def test_a_train_that_stood_there_at_a_cold_start_holds_the_signal_too():
    steps = (
        "at: 0, occupy: AT \n at: 100, set: 1RA \n at: 110, clear: AT \n at: 1, until: 260, expect: {signal 1R: stop}"
    )
    work("loop", steps, start="cold", cycle_ms=1000)


@pytest.mark.parametrize("way", ["AT 21T W1T", "W2T W1T"], ids=["leaving", "arriving"])
def test_so_does_one_on_the_line_beyond_a_starting_signal(way):
    steps = "at: 1, fleet: 2L \n at: 50, clear: W1T \n at: 21, until: 250, expect: {signal 2L: stop}"
    work("loop", passage(10, way), steps, cycle_ms=1000)


@pytest.mark.parametrize("architecture", ["2oo3", "diverse"])
def test_a_reset_does_not_give_up_a_train_that_vanishes_just_after_it(architecture):
    steps = "at: 60, reset: system \n at: 70, clear: AT \n at: 170, set: 1RA"
    expected = "at: 60, until: 300, expect: {signal 1R: stop}"
    work("loop", ARRIVES, steps, expected, architecture=architecture, cycle_ms=1000)


@pytest.mark.parametrize("architecture", ["2oo3", "diverse"])
def test_a_train_that_turns_back_on_plain_line_has_not_vanished(architecture):
    steps = "at: 1, train: T1, enter: east \n at: 200, reverse: T1 \n at: 700, set: 4R"
    result = work("loop", steps, "at: 710, expect: {signal 4R: proceed}", architecture=architecture, cycle_ms=1000)
    assert not any("vanished" in each for each in alarms(result))
