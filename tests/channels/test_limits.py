"""What redundancy cannot help. A second train is signalled into the berth in which the first one stands."""

import pytest

from tests.channels.test_promises import SHORT
from tests.helpers import play, states

TWO_TRAINS = """
    at: 1, set: 1RA
    at: 2, train: T1, enter: west, length: 30
    at: 40, train: T2, enter: west, length: 30
    at: 50, set: 1RA
"""


def two_trains(fault, architecture):
    return play(f"{TWO_TRAINS} at: 55, fault: {fault}", station=SHORT, architecture=architecture, duration=62)


@pytest.mark.parametrize(("channels", "dangerous"), [("A", False), ("[A, B]", True)])
def test_the_same_fault_in_two_channels_defeats_2oo3(channels, dangerous):
    assert bool(two_trains(f"stuck-bit, channel: {channels}, relay: 1RA.HR, value: 1", "2oo3").hazards) == dangerous


@pytest.mark.parametrize("architecture", ["1oo1", "2oo2", "2x2oo2", "2oo3", "coded"])
def test_a_logic_bug_defeats_every_architecture_that_runs_one_program(architecture):
    result = two_trains("logic-bug, relay: 1RA.HR", architecture)
    assert result.hazards[0].message == "signal 1R shows proceed into track AT, which is occupied"
    assert (states(result, "system"), result.failovers[0].detected_ms) == (["normal"], None)


def test_the_second_program_refuses_it():
    result = two_trains("logic-bug, relay: 1RA.HR", "diverse")
    assert result.hazards == []
    assert (result.failovers[0].detector, result.failovers[0].safe_ms) == ("matrix program", 0)
