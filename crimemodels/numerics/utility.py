"""Utility with constant relative risk aversion, which is the logarithm at one."""

import math

from crimemodels.core.jit import kernel


@kernel
def utility(consumption: float, risk_aversion: float) -> float:
    """(c^(1-σ) - 1) / (1 - σ)."""
    if risk_aversion == 1:
        return math.log(consumption)
    return math.expm1((1 - risk_aversion) * math.log(consumption)) / (1 - risk_aversion)


@kernel
def marginal_utility(consumption: float, risk_aversion: float) -> float:
    if risk_aversion == 1:
        return 1 / consumption
    return 1 / consumption**2 if risk_aversion == 2 else consumption**-risk_aversion


@kernel
def consumption_at(marginal: float, risk_aversion: float) -> float:
    """The consumption that has this marginal utility."""
    if risk_aversion == 1:
        return 1 / marginal
    return 1 / math.sqrt(marginal) if risk_aversion == 2 else marginal ** (-1 / risk_aversion)
