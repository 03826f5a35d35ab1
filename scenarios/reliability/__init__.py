"""Hazard rate and availability of the architectures, by the IEC 61508 formulas and by Markov models."""

from scenarios.reliability.assess import assess_reliability
from scenarios.reliability.result import Assessment

__all__ = ["Assessment", "assess_reliability"]
