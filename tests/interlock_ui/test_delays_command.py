"""`interlock delays`, and the time-distance chart."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from interlock import InputError
from interlock_ui.report.line.chart import time_distance_chart
from scenarios import load_scenario, run_virtual
from scenarios.line.studies.delays import compare_delays
from scenarios.result import CallRecord, Event, Failover, LineRecord, StationRecord, TrainRecord
from tests.helpers import interlock, invoke
from tests.scenarios.line.shuttle import write_shuttle

CRASH = "at: '6:59', station: West, fault: crash, channel: B"
REPAIR = "at: '7:05', station: West, repair: B", "at: '7:05', station: West, reset: system, if: stopped"


def delays(*arguments):
    return invoke("delays", *arguments, "--jobs", 1)


def test_the_same_fault_costs_nothing_under_2oo3_and_minutes_under_2oo2(tmp_path):
    scenario = write_shuttle(tmp_path, CRASH, *REPAIR, "at: 1, delay: <b>, by: 40", down="<b>")
    result = delays(scenario, "--arch", "2oo3", "--arch", "2oo2", "--out", tmp_path / "page.html", "--json")
    triple, pair = json.loads(result.stdout)["architectures"].values()
    assert triple["total"]["cost"] == {"seconds": 0, "bound": "exact"}
    # It is due out at 7:00, has less than a minute in hand, and cannot leave before the reset at 7:05.
    down = {key: figure["seconds"] for key, figure in pair["trains"]["<b>"].items()}
    assert down["with_faults"] > 240
    assert down["cost"] == down["with_faults"] - down["without_faults"]
    assert pair["total"]["cost"]["seconds"] == sum(each["cost"]["seconds"] for each in pair["trains"].values())
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert (page.count("<svg"), page.count("station in safe stop"), "<b>" in page) == (2, 1, False)


def test_a_train_that_has_not_finished_is_late_by_at_least_so_much(tmp_path):
    scenario = write_shuttle(tmp_path, CRASH, "at: 9, expect: {system West: safe-stop}", clock="'6:56'", duration=720)
    result = delays(scenario)
    # The run ends at 7:08, with neither train away. Down was due in at 7:05:30, and Up is not before 7:12:30.
    assert re.search(r"Down +local +0:00 +at least 2:30 +at least 2:30", result.stdout)
    assert re.search(r"Up +local +at least 0:00 +at least 0:00 +0:00 so far", result.stdout)
    assert result.exit_code == 0


@pytest.mark.long
def test_what_would_mislead_is_warned_of(tmp_path):
    plain = compare_delays(write_shuttle(tmp_path), jobs=1)
    reset = compare_delays(
        write_shuttle(tmp_path, "at: 5, station: East, reset: system"), architectures=["1oo1", "coded"]
    )
    assert "there is no fault" in plain.findings[-1].message
    assert "Add 'if: stopped'" in reset.findings[-1].message


def test_a_scenario_with_no_timetable_is_refused():
    with pytest.raises(InputError, match="has no timetable"):
        compare_delays("failover")


@pytest.mark.long
def test_the_bundled_failure():
    result = interlock("delays", "line-failure", "--arch", "2oo3", "--arch", "2oo2")
    assert "Under 2oo3 the faults cost no delay." in result.stdout
    assert re.search(r"Under 2oo2 the faults cost \d+\.\d minutes", result.stdout)


@pytest.mark.long
def test_a_train_held_where_it_was_to_pass_is_drawn_standing_there(tmp_path):
    scenario = write_shuttle(tmp_path, "at: '7:02', delay: Down, by: 100")
    (tmp_path / "shuttle.csv").write_text(
        "train,class,station,depart\nDown,local,West,7:00\n,,East,7:05", encoding="utf-8"
    )
    line = run_virtual(load_scenario(scenario)).line
    passed, held = line.trains[0].calls
    assert passed.held is None
    assert held.depart - held.held >= 100
    drawn, held.held = time_distance_chart(line), None
    assert drawn != time_distance_chart(line)


def line_with(count):
    def train(number):
        at = 600 * number
        calls = [CallRecord("A", None, at, None, at), CallRecord("B", at + 300, None, at + 300 + 60 * number)]
        return TrainRecord(f"T{number}", "local", "right", 60 * number, 60 * number, True, calls)

    stations = [StationRecord("A", "2oo2", 0), StationRecord("B", "2oo2", 5000)]
    return LineRecord("line", 0, stations, [train(each) for each in range(count)], 0)


def test_the_chart_names_trains_lateness_and_faults():
    line = line_with(3)
    line.trains[2] = replace(line.trains[2], finished=False)
    chart = time_distance_chart(line, [Failover("crash", "B, channel A", 700)], [Event(700, "system B", "safe-stop")])
    texts = set(re.findall(r">([^<>]+)</text>", chart))
    assert {"T0", "T1 +1", "T2 ≥2", "crash", "5.0 km", "not finished", "station in safe stop"} <= texts
    assert time_distance_chart(line_with(0)) == ""


@pytest.mark.long
def test_two_hundred_trains_are_spread_over_panels_and_each_is_named():
    chart = time_distance_chart(line_with(200))
    assert 6 <= chart.count("<svg") <= 12
    assert all(f">T{number}</text>" in chart for number in range(200))


def test_trains_that_were_not_due_are_counted_and_a_seed_may_be_numpy_s(tmp_path):
    scenario = write_shuttle(tmp_path, clock="'6:00'", duration=5, last_train="'8:00'")
    assert "Left out: 2 trains not yet due" in delays(scenario).stdout
    found = json.loads(json.dumps(compare_delays(scenario, seed=np.int64(3), jobs=np.int64(1)).to_json()))
    assert (found["not_due"], found["seed"]) == (2, 3)
