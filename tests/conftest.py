import gc
import os
import shutil
import signal

import pytest
from hypothesis import settings

from benchmarks.brokers import MOSQUITTO, stock_mosquitto

# The tests start hundreds of processes, and each would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# In a shell's background or under nohup these are ignored, as they would be by each process that a test signals.
signal.signal(signal.SIGINT, signal.default_int_handler)
if hasattr(signal, "SIGHUP"):
    signal.signal(signal.SIGHUP, signal.SIG_DFL)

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


@pytest.fixture(scope="module")
def browser():
    """Not for the whole session: Playwright holds an event loop, beside which `asyncio.run` cannot."""
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture
def page(browser):
    """A laptop's screen. An error in a script fails the test."""
    errors = []
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert errors == []
