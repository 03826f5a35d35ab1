"""The numbers that a script gives a public function. NumPy's, a Fraction or a Decimal become Python's own."""

import math
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import overload

from interlock.errors import InputError, quoted


@overload
def real(value: None, place: str) -> None: ...
@overload
def real(value: float, place: str) -> float: ...
def real(value: object, place: str) -> float | None:
    """None stays None. Whether it is in range, or finite, is for the caller to say."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(place, f"{quoted(str(value))} is a {type(value).__name__}. Give a number.")
    try:
        # By its digits, so that NumPy's float32 0.99 is 0.99 and not 0.9900000095.
        return float(value if isinstance(value, Rational) else str(value))
    except OverflowError:
        return -math.inf if value < 0 else math.inf
    except ValueError:
        return math.nan


@overload
def whole(value: None, place: str) -> None: ...
@overload
def whole(value: float, place: str) -> int: ...
def whole(value: float | None, place: str) -> int | None:
    """None stays None. A number of any type will do if it has no fraction, and it loses no digit."""
    if value is None:
        return None
    finite = math.isfinite(real(value, place))
    if not isinstance(value, Integral) and not (finite and value == int(value)):
        raise InputError(place, f"{quoted(str(value))} is not a whole number. Give one that is.")
    return int(value)
