"""What an equilibrium implies (Table 4.3)."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import dot
from crimemodels.severance.careers import LEVELS, PER_AGE, STATES, UNEMPLOYED
from crimemodels.severance.contracts import mutual_fund
from crimemodels.severance.equilibrium import Equilibrium, capital_demand
from crimemodels.severance.parameters import PERIODS_A_YEAR, Economy


class Allocation(NamedTuple):
    """Each is declared in ``Solution``."""

    output: float
    mutual_fund: float
    interest_rate: float
    annual_interest_rate: float
    capital: float
    investment_share: float
    labour_share: float
    severance_paid: float
    profits: float
    tax: float
    borrowing_limit: float
    constrained_share: float
    unemployment_rate: float


@kernel
def allocation_of(economy: Economy, found: Equilibrium) -> Allocation:
    rate, shares, paid, people = found.interest_rate, found.shares, found.paid, found.people
    marginal_products, wages = dot(shares, paid.competitive), dot(shares, paid.wages)
    output, capital = (
        marginal_products / (1 - economy.capital_share),
        capital_demand(economy, rate, shares, paid),
    )
    unemployed, constrained = 0.0, 0.0
    for state in range(STATES):
        unemployed += shares[state] * (state % PER_AGE == UNEMPLOYED)
        for node, mass in enumerate(people.mass[state]):
            constrained += mass * (
                people.saving.cells[state, node] + people.saving.fractions[state, node] == 0
            )
    return Allocation(
        output=output,
        mutual_fund=mutual_fund(economy, rate, shares, paid),
        interest_rate=rate,
        annual_interest_rate=(1 + rate) ** float(PERIODS_A_YEAR) - 1,
        capital=capital,
        investment_share=economy.depreciation * capital / output,
        labour_share=wages / output,
        severance_paid=economy.separation_probability
        * dot(shares, paid.severance)
        / (1 - unemployed),
        profits=marginal_products - wages,
        tax=found.budgets.tax,
        borrowing_limit=found.budgets.limit,
        constrained_share=constrained,
        unemployment_rate=unemployed,
    )


@kernel
def wealth_by_age(found: Equilibrium) -> Array:
    wealth = np.zeros(LEVELS)
    for state in range(STATES):
        wealth[state // PER_AGE] += dot(found.people.mass[state], found.people.grid)
    for level in range(LEVELS):
        wealth[level] /= found.shares[level * PER_AGE : (level + 1) * PER_AGE].sum()
    return wealth


@kernel
def mass_at_ceiling(found: Equilibrium) -> float:
    return found.people.mass[:, -1].sum()
