"""The solvers against exact and 120-digit arithmetic, and the exported models against Storm."""

import json
import math
import os
import re
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

from scenarios.reliability import assess_reliability
from tests.scenarios.reliability.cases import NAMES, close, drawn, figures


def generator(model, number):
    """With the two failed states absorbing."""
    states = list(model.states)
    rates = np.full((len(states), len(states)), number(0))
    for each in model.transitions:
        if (row := states.index(each.source)) < len(states) - 2:
            rates[row, states.index(each.target)] += number(each.rate)
            rates[row, row] -= number(each.rate)
    return rates


@pytest.mark.parametrize("seed", range(12))
def test_long_run_figures_match_rational_arithmetic(seed):
    options = drawn(seed)
    found = assess_reliability(**options)
    json.dumps(found.to_json(), allow_nan=False)
    for each in found.architectures.values():
        rates = generator(each.model, Fraction)[:-2]
        # Gauss-Jordan, for the chance of each ending and the time to either.
        rows = np.hstack([-rates[:, :-2], rates[:, -2:], np.full((len(rates), 1), Fraction(1))])
        for pivot in reversed(range(len(rows))):
            rows[pivot] /= rows[pivot, pivot]
            for row in range(pivot):
                rows[row] -= rows[row, pivot] * rows[pivot]
        stop, hazard, life = rows[0, -3:]
        down = 1 if options["mttr"] == math.inf else 1 / (1 + life / Fraction(options["mttr"]))
        assert each.markov.mttf_h == close(life)
        assert each.markov.hazard_rate == close(hazard / life)
        assert each.markov.safe_stop_rate == close(stop / life)
        assert each.markov.unavailability == close(down)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("options", [{}, {"lambda_d": 1e-10, "dc": 1, "mission": 1}, *map(drawn, range(20, 24))])
def test_probabilities_in_time_match_120_digits(name, options):
    found = figures(name, **options)
    with localcontext(prec=120):
        step = generator(found.model, Decimal) * Decimal(found.curve[-1].t_h) / 2**90
        term = total = np.identity(len(step), dtype=object)
        for order in range(1, 12):
            term = term @ step / order
            total = total + term
        for _ in range(90):
            total = total @ total
        expected = (total[0, :-2].sum(), total[0, -2:].sum(), total[0, -1])
    got = (found.markov.reliability, found.markov.unreliability, found.markov.hazard_before_stop)
    assert got == tuple(pytest.approx(float(each), rel=1e-10, abs=1e-290) for each in expected)


@pytest.fixture
def storm(tmp_path):
    try:
        import stormpy
    except ImportError:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("stormpy is not installed, so the export is unchecked")

    def solve(model, *, exact):
        (tmp_path / "m.prism").write_text(model.prism)
        program = stormpy.parse_prism_program(str(tmp_path / "m.prism"), prism_compatibility=True)
        every = stormpy.parse_properties(model.properties, program)
        built = (stormpy.build_model[stormpy.Rational] if exact else stormpy.build_model)(program, every)
        return {
            name: Fraction(str(stormpy.model_checking(built, each).get_value(built.initial_states[0])))
            for name, each in zip(re.findall(r'^"(\w+)":', model.properties, re.MULTILINE), every, strict=True)
            if (name in ("unreliability", "hazard_before_stop")) != exact
        }

    return solve


@pytest.mark.parametrize("options", [{}, {"mttr": math.inf, "detection_ms": 0}, *map(drawn, range(30, 36))])
def test_storm_agrees_exactly(storm, options):
    for each in assess_reliability(**options).architectures.values():
        solved = storm(each.model, exact=True)
        assert each.markov.mttf_h == close(solved["mttf_h"], 1e-9)
        assert each.markov.hazard_rate == close(solved["ends_in_hazard"] / solved["mttf_h"], 1e-9)
        assert each.markov.safe_stop_rate == close(solved["ends_in_stop"] / solved["mttf_h"], 1e-9)
        assert each.markov.unavailability == close(solved["unavailability"], 1e-9)


def test_storm_agrees_in_time_on_a_chain_that_its_floats_can_solve(storm):
    for each in assess_reliability(lambda_d=1e-3, dc=0.5, detection_ms=3.6e6, mission=500).architectures.values():
        solved = storm(each.model, exact=False)
        assert each.markov.unreliability == close(solved["unreliability"], 1e-4)
        assert each.markov.hazard_before_stop == close(solved["hazard_before_stop"], 1e-4)
