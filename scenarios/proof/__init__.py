"""Proving a station, and showing by a run what cannot be proved. The names below are public."""

from scenarios.proof.run import prove

__all__ = ["prove"]
