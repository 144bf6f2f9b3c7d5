"""Legal earnings over life, and the grid on which the model is solved.

We follow a person's *base earnings* w / Γ_t: what they would have earned at 18. Working leaves
base earnings unchanged, and a year in prison multiplies them by θ / γ_t. On a grid that is evenly
spaced in logs, prison therefore slides everybody down by the same number of nodes.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.normal import normal_cdf
from crimemodels.numerics.roots import descend_to_root
from crimemodels.punishment.parameters import AGES, BILLIONS, Economy

SDS_BELOW, SDS_ABOVE = 4.0, 5.5
ROOM_FOR_SCARS = 3.5  # log points below the poorest entrants, for those whom prison drags down
MOST_BOOST = math.exp(2)  # beyond this η, targeted schooling would reverse people's ranks


class Grid(NamedTuple):
    """Everything about earnings that policy towards crime does not move."""

    earnings: Array  # base earnings at each node
    spacing: float  # between nodes, in logs
    entrants: Array  # dishonest 18-year-olds at or below each node
    growth: Array  # Γ_t, from 18 to 66
    scar: Array  # log(γ_t / θ): the fall in log base earnings from a prison year at age t
    schooling_boost: float  # η


@kernel
def build_grid(economy: Economy) -> Grid:
    """Lay out the nodes, the age profile Γ_t = exp(g₁t + g₂t²) and the entering cohort."""
    growth, scar = np.ones(AGES + 1), np.zeros(AGES)
    for age in range(AGES):
        log_factor = economy.earnings_growth + economy.earnings_curvature * (2 * age + 1)
        growth[age + 1] = growth[age] * math.exp(log_factor)
        if economy.scarring:
            scar[age] = log_factor - math.log(economy.prison_productivity_factor)

    size = int(economy.grid_points)
    mean, deviation = economy.log_earnings_mean, economy.log_earnings_sd
    lowest = mean - SDS_BELOW * deviation - ROOM_FOR_SCARS
    spacing = (mean + SDS_ABOVE * deviation - lowest) / (size - 1)
    boost = schooling_boost(economy, growth)
    dishonest = economy.dishonest_share * economy.cohort_size
    earnings, entrants = np.empty(size), np.empty(size)
    for node in range(size):
        log_earnings = lowest + node * spacing
        earnings[node] = math.exp(log_earnings)
        if boost > 0:
            log_earnings = _log_before_schooling(log_earnings, boost, economy.schooling_targeting)
        entrants[node] = dishonest * normal_cdf((log_earnings - mean) / deviation)
    return Grid(earnings, spacing, entrants, growth, scar, boost)


@kernel
def schooling_boost(economy: Economy, growth: Array) -> float:
    """Schooling turns earnings w into w (1 + η exp(-ψw)). This is η (Appendix F.1).

    It makes the present value of a whole cohort's extra earnings equal e (1 + r).
    """
    if economy.schooling_spending == 0:
        return 0.0
    lifetime = economy.terminal_multiplier * economy.discount_factor**AGES * growth[AGES]
    for age in range(AGES):
        lifetime += economy.discount_factor**age * growth[age]

    reach, step = 0.0, 0.05  # E[w exp(-ψw)]; the trapezium rule excels under a normal density
    for index in range(-200, 201):
        score = index * step
        earnings = math.exp(economy.log_earnings_mean + economy.log_earnings_sd * score)
        density = math.exp(-0.5 * score * score) / math.sqrt(2 * math.pi)
        reach += step * density * earnings * math.exp(-economy.schooling_targeting * earnings)

    extra_earnings = economy.schooling_spending * (1 + economy.schooling_return) / BILLIONS
    boost = extra_earnings / (economy.cohort_size * reach * lifetime)
    if economy.schooling_targeting > 0 and not boost < MOST_BOOST:
        raise ParameterError(
            "So much schooling_spending aimed at so few people would lift the poorest past the "
            "less poor, which the model rules out. Lower it, or lower schooling_targeting."
        )
    return boost


@kernel
def _schooling_gap(log_before: float, context: tuple[float, float, float]) -> float:
    log_after, boost, targeting = context
    return log_before + math.log1p(boost * math.exp(-targeting * math.exp(log_before))) - log_after


@kernel
def _log_before_schooling(log_after: float, boost: float, targeting: float) -> float:
    lowest = log_after - math.log1p(boost) - 1.0
    return descend_to_root(_schooling_gap, (log_after, boost, targeting), lowest, log_after, 1e-13)[
        0
    ]


@kernel
def mass_below(cumulative: Array, grid: Grid, base_earnings: float) -> float:
    """Read a cumulative distribution between its nodes."""
    if base_earnings <= grid.earnings[0]:
        return cumulative[0] * base_earnings / grid.earnings[0]
    if base_earnings >= grid.earnings[-1]:
        return cumulative[-1]
    position = math.log(base_earnings / grid.earnings[0]) / grid.spacing
    node = min(int(position), cumulative.size - 2)
    return cumulative[node] + (position - node) * (cumulative[node + 1] - cumulative[node])
