"""Wages, severance, benefits and the fund, at a given interest rate (Sections 4.2.6 to 4.3.1)."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import dot
from crimemodels.severance.careers import (
    NEW_HIRE,
    PER_AGE,
    STATES,
    UNEMPLOYED,
    efficiency,
    prospects,
)
from crimemodels.severance.parameters import ENTRY_WAGE, OWN_WAGE, SHARE_OF_NATURAL, Economy


class Contracts(NamedTuple):
    """By state; zero for the unemployed."""

    competitive: Array  # the marginal product of labour
    wages: Array
    severance: Array


class Budgets(NamedTuple):
    """What households take as given."""

    incomes: Array  # by state, after tax
    severance: Array
    gross_return: float  # on an annuity
    limit: float  # the lowest assets
    tax: float


@kernel
def capital_per_unit(economy: Economy, interest_rate: float) -> float:
    """Equation 4.7."""
    share = economy.capital_share
    return (share / (interest_rate + economy.depreciation)) ** (1 / (1 - share))


@kernel
def contracts_at(economy: Economy, interest_rate: float) -> Contracts:
    """A firm is worth -θ, so w = m + θ - λ/(1+r) × the θ that it expects to owe or pay next."""
    per_unit = (1 - economy.capital_share) * capital_per_unit(
        economy, interest_rate
    ) ** economy.capital_share
    discount = economy.survival_probability / (1 + interest_rate)
    competitive, wages, severance = np.zeros(STATES), np.zeros(STATES), np.zeros(STATES)
    for state in range(STATES - 1, -1, -1):
        if state % PER_AGE == UNEMPLOYED:
            continue
        stays, dismissed, moves = prospects(economy, state)
        multiple = economy.severance_months * economy.wages_per_month * (state % PER_AGE > NEW_HIRE)
        competitive[state] = wages[state] = per_unit * efficiency(economy, state)
        for other, chance in moves:
            wages[state] -= discount * chance * severance[other]
        released = multiple * (1 - discount * (stays + dismissed))  # per unit of the base
        if economy.severance_base == OWN_WAGE:
            wages[state] /= 1 - released
            severance[state] = multiple * wages[state]
        else:
            wages[state] += released * competitive[state]
            severance[state] = multiple * competitive[state]
    return Contracts(competitive, wages, severance)


@kernel
def most_debt(economy: Economy, gross_return: float, lowest_benefit: float) -> float:
    """The natural limit (Section 4.4) is the debt whose interest takes the whole lowest benefit."""
    if economy.borrowing_rule == SHARE_OF_NATURAL:
        return economy.natural_limit_share * lowest_benefit / (gross_return - 1)
    return lowest_benefit


@kernel
def benefit_wages_of(economy: Economy, paid: Contracts) -> Array:
    """The wages of which benefits are a share."""
    return paid.wages if economy.benefit_base == ENTRY_WAGE else paid.competitive


@kernel
def budgets_of(
    economy: Economy, interest_rate: float, shares: Array, paid: Contracts, benefit_wages: Array
) -> Budgets:
    """Benefits follow entry wages, a flat tax pays for them, and the least limits debt."""
    incomes, benefits, unemployed, least = paid.wages.copy(), 0.0, 0.0, np.inf
    for state in range(UNEMPLOYED, STATES, PER_AGE):
        incomes[state] = economy.replacement_rate * benefit_wages[state + NEW_HIRE]
        benefits, unemployed = benefits + shares[state] * incomes[state], unemployed + shares[state]
        least = min(least, incomes[state])
    tax = benefits / (1 - unemployed)
    for state in range(STATES):
        incomes[state] -= tax * (state % PER_AGE != UNEMPLOYED)
    gross_return = (1 + interest_rate) / economy.survival_probability
    limit = -most_debt(economy, gross_return, least)
    return Budgets(incomes, paid.severance, gross_return, limit, tax)


@kernel
def poorest_state(budgets: Budgets) -> int:
    """The first state in which someone at the limit has nothing to live on, or else -1."""
    interest = -(budgets.gross_return - 1) * min(budgets.limit, 0.0)
    for first in (NEW_HIRE, UNEMPLOYED):  # benefits follow wages, so a wage is the deeper cause
        for state in range(first, STATES):
            if (state % PER_AGE >= first) and not budgets.incomes[state] > interest:
                return state
    return -1


@kernel
def mutual_fund(economy: Economy, interest_rate: float, shares: Array, paid: Contracts) -> float:
    """The fund's assets, whose interest covers severance less profits."""
    owed, dismissed = (
        dot(shares, paid.severance),
        economy.survival_probability * economy.separation_probability,
    )
    return owed * (1 + dismissed) / (1 + interest_rate)


@kernel
def job_values(economy: Economy, interest_rate: float, paid: Contracts) -> tuple[Array, Array]:
    """From each state of a job: the present values of its wages and of its severance."""
    discount = economy.survival_probability / (1 + interest_rate)
    wages, severance = np.zeros(STATES), np.zeros(STATES)
    for state in range(STATES - 1, -1, -1):
        if state % PER_AGE != UNEMPLOYED:
            stays, dismissed, moves = prospects(economy, state)
            wage, payment = paid.wages[state], discount * dismissed * paid.severance[state]
            for other, chance in moves:
                wage += discount * chance * wages[other]
                payment += discount * chance * severance[other]
            wages[state], severance[state] = (
                wage / (1 - discount * stays),
                payment / (1 - discount * stays),
            )
    return wages, severance
