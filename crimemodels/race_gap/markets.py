"""Firms, the two public budgets and theft insurance (Sections 3.5, 3.6 and 4.2)."""

from typing import NamedTuple

from crimemodels.core.jit import borrowing
from crimemodels.numerics.utility import utility
from crimemodels.race_gap.choice import Situation
from crimemodels.race_gap.parameters import ARREST_PROBABILITY_1996, DOLLARS, Economy


class Prices(NamedTuple):
    """Prices and taxes, and the capital that firms want at them."""

    interest_rate: float
    wage: float
    capital: float
    mean_income: float
    unemployment_tax: float
    justice_tax: float
    premium: float
    productivity: float


@borrowing
def labour_supply(economy: Economy) -> tuple[float, float]:
    """Efficiency units at work, and those lost to unemployment."""
    working, idle = 0.0, 0.0
    for group, share in enumerate(economy.population_shares):
        units = share * economy.hours[group] * economy.efficiency_units[group]
        working += units * (1 - economy.unemployment_rates[group])
        idle += units * economy.unemployment_rates[group]
    return working, idle


@borrowing
def prices_at(economy: Economy, interest_rate: float, justice: float, stolen: float) -> Prices:
    """``justice`` is public spending as a share of wages, and ``stolen`` of mean income."""
    working, idle = labour_supply(economy)
    share, benefits = economy.capital_share, economy.replacement_rate * idle
    rental = interest_rate + economy.depreciation
    productivity = economy.productivity
    if economy.normalise_income:
        # A financed policy's bill is left out, or productivity would pay it in place of the men.
        wage = (1 - policy_bill(economy)) / (working * (1 - justice))
        productivity = (wage / (1 - share)) ** (1 - share) * (rental / share) ** share
    intensity = (share * productivity / rental) ** (1 / (1 - share))
    wage = (1 - share) * productivity * intensity**share
    mean_income = wage * working * (1 - justice)
    return Prices(
        interest_rate=interest_rate,
        wage=wage,
        capital=intensity * working,
        mean_income=mean_income,
        unemployment_tax=benefits / working,
        justice_tax=justice * working / (working + benefits),
        premium=stolen * mean_income,
        productivity=productivity,
    )


@borrowing
def dropout_share(economy: Economy) -> float:
    return economy.population_shares[0] + economy.population_shares[3]


@borrowing
def policy_bill(economy: Economy) -> float:
    """The cost of extra police and of the subsidy, if they are financed."""
    if not economy.financed:
        return 0.0
    extra_risk = economy.arrest_probability - ARREST_PROBABILITY_1996
    police = extra_risk / economy.police_yield * 100 / DOLLARS
    return police + economy.subsidy * dropout_share(economy)


@borrowing
def public_spending(economy: Economy, crime_rate: float) -> float:
    """What the justice tax must pay for."""
    return economy.arrest_cost * economy.arrest_probability * crime_rate + policy_bill(economy)


@borrowing
def perceived_risk(economy: Economy) -> float:
    """π₀ (π / π₀)^ρ: men know the risk of 1996, π₀, but notice only part of any change."""
    unnoticed = (ARREST_PROBABILITY_1996 / economy.arrest_probability) ** (1 - economy.awareness)
    return economy.arrest_probability * unnoticed


@borrowing
def borrowing_limit(economy: Economy, group: int) -> float:
    return economy.borrowing_limit_white if group < 3 else economy.borrowing_limit_black


@borrowing
def situation_of(economy: Economy, prices: Prices, group: int) -> Situation:
    pay = prices.wage * economy.hours[group] * economy.efficiency_units[group]
    lump_sum = economy.subsidy * (group % 3 == 0) - prices.premium
    employed = (1 - prices.unemployment_tax - prices.justice_tax) * pay
    unemployed = (1 - prices.justice_tax) * economy.replacement_rate * pay
    return Situation(
        incomes=(employed + lump_sum, unemployed + lump_sum),
        chances=(1 - economy.unemployment_rates[group], economy.unemployment_rates[group]),
        gross_return=1 + prices.interest_rate,
        loot=economy.loot_share * prices.mean_income,
        curvature=economy.loot_curvature,
        arrest=economy.arrest_probability,
        perceived_risk=perceived_risk(economy),
        keeps_saving=economy.jailed_keep_saving > 0,
        prison_utility=utility(economy.prison_consumption, economy.risk_aversion),
        discount=economy.discount_factor,
        risk_aversion=economy.risk_aversion,
    )


@borrowing
def can_repay(situation: Situation, limit: float) -> bool:
    """Whether a man at the limit can pay his interest in his worse state, without stealing."""
    return min(situation.incomes) + (situation.gross_return - 1) * limit > 0
