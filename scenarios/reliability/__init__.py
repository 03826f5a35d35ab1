"""Hazard rate and availability of the architectures, by the IEC 61508 formulas and by Markov models."""

from scenarios.reliability.assess import assess_reliability

__all__ = ["assess_reliability"]
