"""The simplified formulas of IEC 61508-6, annex B, and the SIL bands."""

import math

from scenarios.reliability.parameters import Parameters, exact
from scenarios.reliability.result import Iec

IEC_NAMES = {"1oo1": "1oo1", "2oo2": "1oo2", "2oo3": "2oo3"}
BANDS = {"SIL 4": (1e-9, 1e-8), "SIL 3": (1e-8, 1e-7), "SIL 2": (1e-7, 1e-6), "SIL 1": (1e-6, 1e-5)}


def sil_band(rate: float) -> str:
    # A rate of exactly 1e-7 must not slip into the better band by its last bit.
    rate = float(f"{rate:.12e}")
    inside = (name for name, (low, high) in BANDS.items() if low <= rate < high)
    return next(inside, "under 1e-9" if rate < 1e-9 else "no SIL")


def iec_figures(architecture: str, given: Parameters) -> Iec:
    name = IEC_NAMES.get(architecture)
    if name is None:
        return Iec(None, None, None, None)
    pfh: float | None
    pfh, pfd = _formulas(name, given)
    if pfd is None or pfd > 1:
        # Far outside the approximation. The PFH of one channel does not rest on it.
        pfh, pfd = pfh if name == "1oo1" else None, None
    return Iec(name, pfh, pfd, None if pfh is None else sil_band(pfh))


def _formulas(name: str, given: Parameters) -> tuple[float, float | None]:
    rate, dc, beta = exact(given.lambda_d), exact(given.dc), exact(given.beta)
    du, dd = (1 - dc) * rate, dc * rate
    if math.inf in (given.mttr, given.test_interval):
        return float(du), None
    mttr, interval = exact(given.mttr), exact(given.test_interval)
    t_ce = (1 - dc) * (interval / 2 + mttr) + dc * mttr
    t_ge = (1 - dc) * (interval / 3 + mttr) + dc * mttr
    if name == "1oo1":
        return float(du), float(rate * t_ce)
    orders = 2 if name == "1oo2" else 6
    independent = (1 - beta / 2) * dd + (1 - beta) * du
    common = exact(getattr(given, given.common_coverage))
    common_du, common_dd = beta * (1 - common) * rate, beta / 2 * common * rate
    pfh = orders * independent * (1 - beta) * du * t_ce + common_du
    pfd = orders * independent**2 * t_ce * t_ge + common_dd * mttr + common_du * (interval / 2 + mttr)
    return float(pfh), float(pfd)
