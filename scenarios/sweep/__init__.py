"""Every relay flipped at every cycle, in one unprotected channel."""

from scenarios.sweep.run import run_sweep

__all__ = ["run_sweep"]
