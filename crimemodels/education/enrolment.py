"""Two ways to steady enrolment, which jumps when a wage moves by as little as 1%.

In equilibrium we first let skill prices clear approximately, valuing a change in a career's wage as
a windfall. The cohort is then never far from its final shape, and the correction vanishes at the
solution. In calibration we instead move the tastes for school until enrolment matches the data.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.markets import DROPOUTS, GRADUATES, INTENSITY, gross_wages, skill_prices
from crimemodels.education.parameters import Economy
from crimemodels.education.people import CAREERS, career_of
from crimemodels.education.schooling import Prospects, Youths, enrol
from crimemodels.numerics.newton import newton

TINY = 1e-300


class SchoolMarket(NamedTuple):
    """What stays fixed while enrolment is steadied."""

    economy: Economy
    point: Array
    prospects: Prospects
    youths: Youths
    lifetime_pay: Array  # by career
    labour_each: Array  # a lifetime's labour per entrant, by career
    shares: Array  # the data's, by ability and schooling; empty unless calibrating


@kernel
def _skill_errors(ratios: Array, market: SchoolMarket) -> Array:
    """The log ratios of labour that the wages at these ratios would call forth, less the ratios."""
    old = gross_wages(market.economy, market.point)
    new = skill_prices(market.economy, market.point[INTENSITY], ratios[0], ratios[1])
    for career in range(CAREERS):
        rise = math.log(new[career // 4] / old[career // 4])
        market.prospects.windfalls[career] = rise * market.lifetime_pay[career]
    enrolled, labour, errors = enrol(market.prospects, market.youths), np.full(3, TINY), np.empty(2)
    for ability in range(4):
        for schooling in range(3):
            each = market.labour_each[career_of(schooling, ability)]
            labour[schooling] += each * enrolled[ability, schooling].sum()
    errors[0] = math.log(labour[0] / labour[1]) - ratios[0]
    errors[1] = math.log(labour[2] / labour[1]) - ratios[1]
    return errors


@kernel
def clear_skills(market: SchoolMarket, ratios: Array) -> Array:
    """The two log ratios of labour that clear the market. Sets the prospects' windfalls."""
    ratios = newton(_skill_errors, market, ratios)
    _skill_errors(ratios, market)
    return ratios


@kernel
def _share_errors(tastes: Array, market: SchoolMarket) -> Array:
    """Errors in the log odds against dropping out. A level that nobody takes keeps its taste."""
    for index, taste in enumerate(tastes):
        ability, level = divmod(index, 2)
        if market.shares[ability, 1 + level] > 0:
            market.prospects.tastes[ability, 1 + level] = taste
    enrolled, errors = enrol(market.prospects, market.youths), np.empty(8)
    for index, taste in enumerate(tastes):
        ability, level = divmod(index, 2)
        wanted = market.shares[ability, 1 + level] / market.shares[ability, 0]
        odds = (enrolled[ability, 1 + level].sum() + TINY) / (enrolled[ability, 0].sum() + TINY)
        kept = market.prospects.tastes[ability, 1 + level]
        errors[index] = math.log(odds / wanted) if wanted > 0 else taste - kept
    return errors


@kernel
def match_shares(market: SchoolMarket) -> None:
    """Set the prospects' tastes so that each ability group enrols as in the data."""
    start = np.empty(8)
    for index in range(8):
        start[index] = market.prospects.tastes[index // 2, 1 + index % 2]
    _share_errors(newton(_share_errors, market, start), market)


@kernel
def ratios_at(point: Array) -> Array:
    return point[DROPOUTS : GRADUATES + 1].copy()
