"""Every train arrives, whatever the line, the timetable and the delays."""

import pytest

from tests.interlock.traffic.chance import drawn
from tests.interlock.traffic.sketch import Sketch


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(2, 30))])
def test_every_train_arrives_on_a_line_drawn_by_chance(tmp_path, seed):
    """In every other run the route setter is started afresh now and then."""
    sketch = Sketch(*drawn(tmp_path, seed), seed, restarts=0.02 * (seed % 2))
    assert sketch.run() == []
    assert sketch.refused == []
