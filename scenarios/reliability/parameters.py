"""The inputs of the models: their meanings, defaults and limits."""

import math
from dataclasses import dataclass
from fractions import Fraction

from interlock.arguments import real
from interlock.errors import InputError, quoted


@dataclass(frozen=True)
class Parameters:
    lambda_d: float = 5e-6
    lambda_s: float = 5e-6
    dc: float = 0.9
    beta: float = 0.02
    beta_shared: float = 0.1
    mttr: float = 8.0
    test_interval: float = 8760.0
    detection_ms: float = 300.0
    failover_failure: float = 0.01
    lambda_driver: float = 1e-10
    mission: float = 87600.0

    @property
    def common_coverage(self) -> str:
        """The name of the input that is the coverage against a common cause."""
        return "dc"


@dataclass(frozen=True)
class MeasuredParameters(Parameters):
    """Coverage that was measured in one channel owes much to comparison, which sees nothing of a common cause."""

    dc_common: float = 0.0

    @property
    def common_coverage(self) -> str:
        return "dc_common"


@dataclass(frozen=True)
class Quantity:
    """The limits keep every product of rates far inside the range of a float."""

    meaning: str
    unit: str
    least: float
    most: float
    zero: bool = False
    never: bool = False


QUANTITIES = {
    "lambda_d": Quantity("dangerous failure rate of one channel", "per hour", 1e-15, 1e3),
    "lambda_s": Quantity("safe failure rate of one channel", "per hour", 1e-15, 1e3, zero=True),
    "dc": Quantity("diagnostic coverage", "", 1e-15, 1, zero=True),
    "dc_common": Quantity("coverage against a common cause", "", 1e-15, 1, zero=True),
    "beta": Quantity("common-cause share of undetected faults", "", 1e-15, 1, zero=True),
    "beta_shared": Quantity("beta of two paths on one processor", "", 1e-15, 1, zero=True),
    "mttr": Quantity("mean time to repair", "h", 1e-6, 1e9, never=True),
    "test_interval": Quantity("time between periodic tests", "h", 1e-6, 1e9, never=True),
    "detection_ms": Quantity("mean time to detect a fault", "ms", 1e-3, 1e12, zero=True),
    "failover_failure": Quantity("share of failovers that stop the station", "", 1e-15, 1, zero=True),
    "lambda_driver": Quantity("rate at which the relay driver sticks on", "per hour", 1e-15, 1e3, zero=True),
    "mission": Quantity("time over which R(t) is given", "h", 1e-6, 1e9),
}


def option(name: str) -> str:
    """That which gives an input its value."""
    return "--common-campaign" if name == "dc_common" else "--" + name.replace("_", "-")


def checked(name: str, value: float) -> float:
    quantity = QUANTITIES[name]
    number = real(value, option(name))
    if quantity.least <= number <= quantity.most or (quantity.never and number == math.inf):
        return number
    if quantity.zero and number == 0:
        return 0.0
    span = f"from {quantity.least:g} to {quantity.most:g} {quantity.unit}".strip()
    fix = f"Give {'0, or ' * quantity.zero}a {'number' if quantity.unit else 'fraction'} {span}"
    fix += ", or inf for never" * quantity.never + (": 90% is 0.9." if not quantity.unit else ".")
    raise InputError(option(name), f"the {quantity.meaning} cannot be {quoted(str(value))}. {fix}")


def exact(value: float) -> Fraction:
    """The decimal that the user wrote, so that 1 - 0.999999999 is 1e-9 and not a rounding error."""
    return Fraction(repr(value))
