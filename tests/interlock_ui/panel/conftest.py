import pytest

from tests.interlock_ui.panel.tools import YARD
from tests.scenarios.live.conftest import own_environment

__all__ = ["own_environment"]


@pytest.fixture(autouse=True)
def no_last_look(monkeypatch):
    """A panel in the test's own process need not wait for a page as it closes."""
    monkeypatch.setattr("interlock_ui.panel.server.LAST_LOOK_S", 0)


@pytest.fixture
def yard(tmp_path):
    """A station with one of everything, and names that look like markup."""
    path = tmp_path / "yard.yaml"
    path.write_text(YARD, encoding="utf-8")
    return path
