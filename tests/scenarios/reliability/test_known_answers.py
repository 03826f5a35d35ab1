"""The standard's tables, and closed forms worked out by hand."""

import math

import numpy as np
import pytest
from scipy.linalg import expm

from scenarios.reliability import assess_reliability
from scenarios.reliability.iec import sil_band
from tests.scenarios.reliability.cases import NAMES, close, figures

BARE = {"beta": 0, "beta_shared": 0, "failover_failure": 0, "test_interval": math.inf}


@pytest.mark.parametrize(
    ("kind", "rate", "dc", "beta", "published"),
    [  # IEC 61508-6, tables B.13 and B.3
        ("pfh", 5e-7, 0.9, 0.02, [5.0e-8, 1.0e-9, 1.1e-9]),
        ("pfh", 5e-6, 0, 0.02, [5.0e-6, 3.1e-7, 7.3e-7]),
        ("pfh", 5e-6, 0.9, 0.1, [5.0e-7, 5.2e-8, 5.6e-8]),
        ("pfd", 5e-7, 0.9, 0.02, [2.2e-4, 4.5e-6, 4.6e-6]),
        ("pfd", 5e-6, 0.6, 0.02, [8.8e-3, 2.8e-4, 4.8e-4]),
    ],
)
def test_the_standards_tables(kind, rate, dc, beta, published):
    found = assess_reliability(["1oo1", "2oo2", "2oo3"], lambda_d=rate, dc=dc, beta=beta, mttr=8, test_interval=8760)
    assert [float(f"{getattr(each.iec61508, kind):.1e}") for each in found.architectures.values()] == published


@pytest.mark.parametrize(
    ("name", "survival", "life"),
    [
        ("1oo1", lambda r: r, 1),
        ("2oo2", lambda r: r**2, 1 / 2),
        ("2oo3", lambda r: 3 * r**2 - 2 * r**3, 5 / 6),
        ("2x2oo2", lambda r: 2 * r**2 - r**4, 3 / 4),
    ],
)
@pytest.mark.parametrize(
    "faults",
    [
        {"lambda_d": 0.03, "lambda_s": 0.07, "dc": 1, "detection_ms": 0},
        {"lambda_d": 1e-15, "lambda_s": 0.1, "dc": 0.5},
    ],
)
def test_life_with_no_repair(name, survival, life, faults):
    found = figures(name, **BARE, **faults, mttr=math.inf, mission=100)
    assert found.markov.mttf_h == close(life / 0.1, 1e-9)
    assert found.markov.unavailability == 1
    assert [each.reliability for each in found.curve] == [
        close(survival(math.exp(-0.1 * each.t_h)), 1e-9) for each in found.curve
    ]


@pytest.mark.parametrize(("name", "orders"), [("2oo2", 2), ("2x2oo2", 4), ("2oo3", 6), ("diverse", 2 / 4)])
def test_a_second_fault_within_the_safe_down_time(name, orders):
    quick = figures(name, **BARE, lambda_d=1e-7, dc=1, detection_ms=3600)
    assert quick.markov.hazard_rate == close(orders * 1e-14 * 1e-3, 1e-5)
    hidden = figures(name, **BARE | {"test_interval": 200}, lambda_d=1e-7, dc=0)
    assert hidden.markov.hazard_rate == close(orders * 1e-14 * 100, 1e-3)


@pytest.mark.parametrize(("name", "first", "second"), [("2oo3", 3, 2), ("2x2oo2", 4, 2)])
@pytest.mark.parametrize("drops", [0, 0.05, 1])
def test_repair_and_failover(name, first, second, drops):
    found = figures(name, beta=0, lambda_d=4e-4, lambda_s=6e-4, dc=1, detection_ms=0, mttr=10, failover_failure=drops)
    first, second, repair = first * 1e-3, second * 1e-3, 0.1
    life = (second + repair + (1 - drops) * first) / (first * (second + drops * repair))
    assert found.markov.mttf_h == close(life)
    assert found.markov.unavailability == close(10 / (life + 10))


@pytest.mark.parametrize("name", NAMES)
def test_with_only_common_causes_every_architecture_is_one_channel(name):
    found = figures(name, lambda_d=1e-6, lambda_s=3e-6, dc=0, beta=1, beta_shared=1, lambda_driver=0).markov
    assert (found.hazard_rate, found.mttf_h) == (close(1e-6), close(250_000))


def test_coded_is_limited_by_its_word_and_its_driver():
    perfect = figures("coded", lambda_d=1e-5, dc=0, beta_shared=0, lambda_driver=0)
    assert perfect.markov.hazard_rate == close(1e-5 / 2**32)
    stuck = figures("coded", lambda_d=1e-7, dc=1, lambda_driver=1e-9, test_interval=200)
    assert stuck.markov.hazard_rate == close(1e-9 * 100 * 1e-7, 1e-4)


def test_a_coverage_near_1_loses_no_digits():
    found = figures("1oo1", lambda_d=1e-3, dc=0.999999999999)
    assert (found.iec61508.pfh, found.markov.hazard_rate) == (close(1e-15), close(1e-15))


@pytest.mark.parametrize("name", ["2oo2", "2x2oo2", "2oo3"])
@pytest.mark.parametrize("dc", [0, 0.9])
def test_a_random_wait_is_within_the_stated_tenth_of_a_fixed_schedule_just_short_of_the_warning(name, dc):
    given = {"lambda_d": 7.4e-6, "dc": dc, "beta": 0, "detection_ms": 0}
    found = figures(name, **given, test_interval=10_000)
    states = list(found.model.states)[:-2]
    # The same faults with no random test, and everything put right every 10,000 hours. The last column counts hazards.
    flow = np.zeros((len(states) + 1, len(states) + 1))
    for each in figures(name, **given, test_interval=math.inf).model.transitions:
        if each.source in states:
            row = states.index(each.source)
            flow[row, states.index(each.target) if each.target in states else 0] += each.rate
            flow[row, row] -= each.rate
            flow[row, -1] += each.rate * (each.target == "hazard")
    assert found.markov.hazard_rate == close(expm(flow * 10_000)[0, -1] / 10_000, 0.1)


def test_a_band_includes_its_lower_end_only():
    rates = (0, 9.99e-10, 1e-9, 9.99e-9, 1e-8, 1e-7, 1e-6, 1e-5)
    expected = ["under 1e-9", "under 1e-9", "SIL 4", "SIL 4", "SIL 3", "SIL 2", "SIL 1", "no SIL"]
    assert [sil_band(rate) for rate in rates] == expected
    found = figures("1oo1", lambda_d=1e-6, dc=0.9)
    assert found.iec61508.sil_band == found.markov.sil_band == "SIL 2"


def test_sensitivity_varies_one_input():
    found = figures("1oo1", lambda_d=1e-5, lambda_s=0, dc=0.77).sensitivity
    assert set(found) == {"dc", "mttr"}
    assert 0.77 in [each.value for each in found["dc"]]
    assert all(each.hazard_rate == close((1 - each.value) * 1e-5, 1e-9) for each in found["dc"])
    assert all(each.unavailability == close(each.value / (1e5 + each.value)) for each in found["mttr"])


@pytest.mark.parametrize(
    ("options", "words", "given"),
    [
        ({"lambda_d": 2e-5, "dc": 0}, "approximation no longer holds", True),
        ({"lambda_d": 1}, "probability above 1", False),
        ({"mttr": math.inf}, "need repair and a periodic test", False),
        ({"dc": 1}, "coverage of 1", True),
        ({"beta_shared": 0.5}, "--beta-shared is not an input here", True),
    ],
)
def test_warnings(options, words, given):
    found = assess_reliability("2oo3", **options)
    assert any(words in each.message for each in found.warnings)
    assert (found.architectures["2oo3"].iec61508.pfh is not None) == given
    assert assess_reliability("2oo3").warnings == []
