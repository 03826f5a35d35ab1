import gc
import os

import pytest
from hypothesis import settings

from benchmarks.brokers import MOSQUITTO, stock_mosquitto

# The tests start hundreds of processes, and each would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def needs_mosquitto():
    if not MOSQUITTO:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Mosquitto is not installed")


def pytest_collection_finish():
    # The collector would search thousands of collected tests again and again.
    gc.freeze()


@pytest.fixture
def mosquitto(needs_mosquitto):
    """The address and process id of a Mosquitto with stock settings."""
    with stock_mosquitto() as broker:
        yield broker
