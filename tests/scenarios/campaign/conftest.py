import pytest

from tests.channels.test_promises import SHORT
from tests.helpers import write

PASSAGE = """
    at: 0.5, set: 1RA
    at: 0.5, set: 4R
    at: 1, train: T1, enter: west, length: 30, speed: 80
    at: 2, fault: crash, channel: C
    at: 3, expect: {channel C: running}
"""


@pytest.fixture(scope="session")
def passage(tmp_path_factory):
    """A train runs through a short loop. The scenario's own fault and its wrong expectation must be left out."""
    return write(
        tmp_path_factory.mktemp("passage"), PASSAGE, station=SHORT, architecture="2oo3", duration=16, cycle_ms=200
    )
