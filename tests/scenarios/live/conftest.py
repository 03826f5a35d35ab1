import os

import pytest

pytest.register_assert_rewrite("tests.scenarios.live.tools")


@pytest.fixture(autouse=True)
def own_environment(tmp_path, monkeypatch):
    """No test sees the user's keys, logins or stations."""
    for name in [name for name in os.environ if name.startswith("INTERLOCK_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("INTERLOCK_STATE", str(tmp_path / "state"))
