import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from interlock import InputError
from interlock.arguments import real, whole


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
