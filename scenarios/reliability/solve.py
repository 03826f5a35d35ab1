"""Solving a chain. Its rates span twenty decades, so nothing here finds a small number by subtraction."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scenarios.reliability.chain import Chain
from scenarios.reliability.result import Moment

Matrix = NDArray[np.float64]
_TERMS = 30  # enough for the longest path through a chain, and full precision after it


@dataclass(frozen=True)
class LongRun:
    hazard_rate: float
    safe_stop_rate: float
    unavailability: float
    mttf_h: float


def rate_matrix(chain: Chain) -> Matrix:
    """With a diagonal of zeros."""
    index = {name: number for number, name in enumerate(chain.states)}
    rates = np.zeros((len(index), len(index)))
    for each in chain.transitions:
        rates[index[each.source], index[each.target]] = each.rate
    return rates


def long_run(rates: Matrix) -> LongRun:
    """Per hour in service: the clock stands still between a failure and the return to the sound state.

    Per calendar hour, a station that is never repaired would seem to have no hazards at all.
    """
    stops, hazards = rates[:-2, -2], rates[:-2, -1]
    in_service = rates[:-2, :-2].copy()
    in_service[:, 0] += stops + hazards
    shares = _steady_state(in_service)
    stop, hazard, repair = float(shares @ stops), float(shares @ hazards), float(rates[-1, 0])
    return LongRun(hazard, stop, (stop + hazard) / (stop + hazard + repair), 1 / (stop + hazard))


def _steady_state(rates: Matrix) -> Matrix:
    """Grassmann-Taksar-Heyman elimination, in place. Every state must lead to state 0."""
    for last in range(len(rates) - 1, 0, -1):
        rates[:last, last] /= rates[last, :last].sum()
        rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last])
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ rates[:state, state]
    return weights / float(weights.sum())


def moment(rates: Matrix, hours: float) -> Moment:
    """Up to the first stop or hazard: a short step by a series with no negative term, then doubled by squaring."""
    rates = rates.copy()
    rates[-2:] = 0
    exits = rates.sum(axis=1)
    shift = 2 * float(exits.max())  # twice, so that nothing cancels on the diagonal
    doublings = max(0, math.frexp(shift * hours)[1])
    step = (rates + np.diag(shift - exits)) * math.ldexp(hours, -doublings)
    term = total = np.eye(len(rates))
    for order in range(1, _TERMS):
        term = term @ step / order
        total = total + term
    total = total / total.sum(axis=1, keepdims=True)
    for _ in range(doublings):
        total = total @ total
        # Otherwise the rounding error in each row's sum doubles with every squaring.
        total /= total.sum(axis=1, keepdims=True)
    row = total[0]
    return Moment(hours, min(1.0, float(row[:-2].sum())), min(1.0, float(row[-2:].sum())), float(row[-1]))
