"""Whole timetables with real interlockings, under random delays and under nonsense."""

import pytest

from scenarios import load_scenario, run_virtual
from tests.helpers import notices
from tests.interlock.traffic.chance import drawn

long = pytest.mark.long


def run(folder, seed, line, more="", trains=(5, 7)):
    files = "line: valley, timetable: single-line"
    if line == "drawn":
        drawn(folder, seed, stations=(3, 4), trains=trains)
        files = "line: line.yaml, timetable: trains.csv"
    keys = f"format: 1, {files}, architecture: 1oo1, cycle_ms: 1000, seed: {seed}, delays: {{share: 0.3, most: 900}}"
    (folder / "scenario.yaml").write_text(f"{{{keys}, {more}}}")
    return run_virtual(load_scenario(folder / "scenario.yaml"))


@long
@pytest.mark.parametrize(("line", "seed"), [("valley", 1), ("valley", 4), ("drawn", 1), ("drawn", 2), ("drawn", 3)])
def test_every_train_arrives_in_spite_of_random_delays(tmp_path, line, seed):
    result = run(tmp_path, seed, line)
    assert result.hazards == []
    assert [each.name for each in result.line.trains if not each.finished] == []
    assert result.line.delay_s > 600
    assert [each for each in notices(result, "alarm") if each.startswith("route ")] == []


@pytest.mark.parametrize(
    ("line", "seed", "duration"),
    [("drawn", 4, 600), pytest.param("drawn", 2, 2400, marks=long), pytest.param("valley", 1, 2400, marks=long)],
)
def test_nonsense_from_the_route_setter_causes_no_hazard(tmp_path, line, seed, duration):
    result = run(tmp_path, seed, line, f"duration: {duration}, steps: [{{at: 0, fault: setter-nonsense, rate: 0.2}}]")
    assert result.hazards == []
    assert sum("cancel" in each for each in notices(result, "step")) > duration / 30
    assert any(call.track for train in result.line.trains for call in train.calls)
