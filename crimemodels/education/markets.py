"""Firms and the government (Sections 2.1 and 2.3)."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.cohort import Census
from crimemodels.education.lives import Prices
from crimemodels.education.parameters import Economy
from crimemodels.education.people import ALIVE, CAREERS, EFFICIENCY, SCHOOL_YEARS, WORKING_YEARS
from crimemodels.numerics.linear import dot

SKILL_SHARES = (0.24, 0.41, 0.35)  # Section 3.5
PENSIONERS = ALIVE[WORKING_YEARS:].sum()
# The unknowns of an equilibrium. The first is ln K/H, and the next two are the logs of dropouts'
# and graduates' labour over high-school labour. The last is whatever balances the budget.
INTENSITY, DROPOUTS, GRADUATES, VICTIMISATION, LOG_EARNINGS, INSTRUMENT = range(6)


class Accounts(NamedTuple):
    """National sums, for cohorts of mass one."""

    workers: float
    offenders: float
    at_liberty: float
    labour: Array  # by schooling
    wage_bill: float
    capital: float
    revenue: float
    prison_spending: float
    subsidy_spending: float
    government_consumption: float


@kernel
def combined_labour(economy: Economy, dropouts: float, graduates: float) -> float:
    """Equation 4: ln H, given the logs of the other two kinds of labour per high-school unit."""
    power, (low, middle, high) = economy.substitution, SKILL_SHARES
    total = low * math.exp(power * dropouts) + middle + high * math.exp(power * graduates)
    return math.log(total) / power


@kernel
def skill_prices(economy: Economy, intensity: float, dropouts: float, graduates: float) -> tuple:
    """Equation 13: the marginal product of each kind of labour."""
    share, total = economy.capital_share, combined_labour(economy, dropouts, graduates)
    per_unit = (1 - share) * economy.productivity * math.exp(share * intensity)
    scarcity = 1 - economy.substitution
    return (
        per_unit * SKILL_SHARES[0] * math.exp(scarcity * (total - dropouts)),
        per_unit * SKILL_SHARES[1] * math.exp(scarcity * total),
        per_unit * SKILL_SHARES[2] * math.exp(scarcity * (total - graduates)),
    )


@kernel
def gross_wages(economy: Economy, point: Array) -> tuple:
    return skill_prices(economy, point[INTENSITY], point[DROPOUTS], point[GRADUATES])


@kernel
def interest_rate(economy: Economy, point: Array) -> float:
    """Equation 12, before tax."""
    share = economy.capital_share
    rental = share * economy.productivity * math.exp((share - 1) * point[INTENSITY])
    return rental - economy.depreciation


@kernel
def prices_at(economy: Economy, point: Array) -> Prices:
    (low, middle, high), kept = gross_wages(economy, point), 1 - economy.labour_tax
    return Prices(
        gross_return=1 + (1 - economy.capital_tax) * interest_rate(economy, point),
        wages=(kept * low, kept * middle, kept * high),
        loot=economy.stolen_fraction * math.exp(point[LOG_EARNINGS]),
        victimisation=min(max(point[VICTIMISATION], 0.0), 1.0),
    )


@kernel
def can_repay(economy: Economy, prices: Prices) -> bool:
    """Whether a worker at the limit can pay the interest after the worst possible luck."""
    out_of_jail = 1.0 if economy.sentence_lottery else 2 - economy.sentence_years
    worst = economy.unemployed_labour * (1 - economy.stolen_fraction) * out_of_jail
    interest = -(prices.gross_return - 1) * economy.borrowing_limit
    for career in range(CAREERS):
        for efficiency in EFFICIENCY[career, SCHOOL_YEARS[career // 4] :]:
            if not worst * prices.wages[career // 4] * efficiency > interest:
                return False
    return True


@kernel
def accounts_of(economy: Economy, point: Array, grid: Array, census: Census) -> Accounts:
    """Equation 15 leaves government consumption as what remains of the revenue."""
    workers, offenders, detained = 0.0, 0.0, 0.0
    labour, wage_bill, capital = np.zeros(3), 0.0, 0.0
    for career in range(CAREERS):
        for tally in census.work[career]:
            workers, offenders = workers + tally.workers, offenders + tally.offenders
            detained += tally.detained
            labour[career // 4] += tally.labour
    for schooling, wage in enumerate(gross_wages(economy, point)):
        wage_bill += wage * labour[schooling]
    for row in range(3):
        capital += dot(census.wealth[row], grid)
    arrests = economy.arrest_probability * offenders
    revenue = economy.labour_tax * wage_bill
    revenue += economy.capital_tax * interest_rate(economy, point) * capital
    prisoners = arrests + detained if economy.sentence_lottery else economy.sentence_years * arrests
    prisons = economy.prison_cost * prisoners
    subsidies = economy.high_school_subsidy * census.subsidised.sum()
    left = revenue - prisons - subsidies - economy.pension * PENSIONERS
    return Accounts(
        workers, offenders, workers - arrests - detained, labour, wage_bill, capital, revenue,
        prisons, subsidies, left,
    )  # fmt: skip
