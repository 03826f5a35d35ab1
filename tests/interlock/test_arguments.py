import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from interlock import InputError, equations
from interlock.arguments import real, whole
from interlock_ui.report.run import recorder_listing, report_html
from scenarios import load_scenario, load_station, open_journal, run_virtual
from scenarios.inspection import compare, inspect
from scenarios.proof import prove


@pytest.mark.parametrize("value", [0.99, np.float32(0.99), np.float64(0.99), Fraction(99, 100), Decimal("0.99")])
def test_a_real_number_becomes_the_float_that_was_meant(value):
    assert (real(value, "dc"), type(real(value, "dc"))) == (0.99, float)


def test_what_no_float_holds_is_left_for_the_caller_s_range_to_refuse():
    assert (real(10**400, "x"), real(Fraction(-(10**400)), "x")) == (math.inf, -math.inf)
    assert math.isnan(real(Decimal("sNaN"), "x"))


@pytest.mark.parametrize("value", [np.int64(2**62 + 1), Decimal(2**62 + 1), Fraction(2**62 + 1)])
def test_a_whole_number_loses_no_digit(value):
    assert (whole(value, "seed"), type(whole(value, "seed"))) == (2**62 + 1, int)


@pytest.mark.parametrize("value", [True, np.True_, "8", 1j, [8], 1.5, math.nan, math.inf, Decimal("Infinity")])
def test_what_is_no_whole_number_is_refused_by_name(value):
    with pytest.raises(InputError, match=r"^--seed: "):
        whole(value, "--seed")


@pytest.mark.parametrize("number", [np.int64, np.float32, Fraction, Decimal])
def test_a_run_and_its_journal_take_any_number(number, tmp_path):
    scenario = load_scenario("failover", seed=number(3), until=number(21))
    result = run_virtual(scenario, journal=tmp_path / "run.jsonl", speed=number(1000))
    assert (json.loads(json.dumps(result.to_json()))["seed"], result.cycles) == (3, 211)
    journal = open_journal(tmp_path / "run.jsonl")
    assert journal.scene_at(number(21)).states["system"] == "degraded"
    assert list(journal.lines(number(1), number(2))) == list(journal.lines(1, 2))
    assert next(journal.lines_back(number(2))) == next(journal.lines_back(2))
    assert list(recorder_listing(journal, from_s=number(1), to_s=number(2))) == list(
        recorder_listing(journal, from_s=1, to_s=2)
    )
    with pytest.raises(InputError, match="after the end"):
        report_html(journal, from_s=number(99))


def test_the_tools_for_a_station_take_any_number():
    station, cycle_ms = load_station("junction"), np.int64(500)
    assert equations(station, cycle_ms=Decimal(500)) == equations(station, cycle_ms=500)
    results = [
        inspect("junction", cycle_ms=cycle_ms, jobs=np.int8(1), checks=["a"]),
        compare("junction", "junction", cycle_ms=cycle_ms),
        prove("junction", cycle_ms=cycle_ms, time_limit_s=Fraction(200)),
    ]
    assert all(json.dumps(each.to_json()) for each in results)
