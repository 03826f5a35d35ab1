from unittest.mock import patch

import pytest

from tests.scenarios.live.conftest import own_environment

__all__ = ["own_environment"]

YARD = """\
format: 1
name: <b>=1+1
track: [[<i>, a, WT, 300], [a, P, PT, 50], [P.N, b, PT, 50], [P.R, c, PT, 50], [b, d, <u>, 200], [c, e, BT, 200]]
entries: [<i>]
inputs: [gates]
points: {P: {detector: PT}}
areas: {yard: {kind: shunting, tracks: [BT]}}
levers: {9R: {kind: key}}
signals: {<b>=1+1: {kind: home, at: a, facing: right}}
routes:
  <s>A: {signal: <b>=1+1, locks: P, signal_control: gates PT <u>, route_locking: (PT)}
  <s>C: {signal: <b>=1+1, kind: call-on, locks: P, signal_control: PT, route_locking: (PT)}
  <s>B: {signal: <b>=1+1, locks: (P), signal_control: PT BT, route_locking: (PT)}
"""


@pytest.fixture(scope="module", autouse=True)
def no_last_look():
    """A panel in the test's own process need not wait for a page as it closes."""
    with patch("interlock_ui.panel.server.LAST_LOOK_S", 0):
        yield


@pytest.fixture
def yard(tmp_path):
    """A station with one of everything, and names that look like markup."""
    path = tmp_path / "yard.yaml"
    path.write_text(YARD, encoding="utf-8")
    return path
