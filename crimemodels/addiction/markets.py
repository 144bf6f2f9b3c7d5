"""The street market, the two public budgets and theft insurance (Section 2.4.2)."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.addiction.cohort import Census, follow, newcomers, overall, setting_of
from crimemodels.addiction.lives import Prices, Rules, solve_lives
from crimemodels.addiction.parameters import Economy
from crimemodels.core.jit import Array, kernel

# The unknowns: the log of the dealers' margin, and then the rest of Prices.
MARGIN, UNEMPLOYMENT_TAX = 0, 1
A_TRICKLE = 1e-4  # keeps the excess supply finite when nobody sells


class Outcome(NamedTuple):
    """The economy at one guess of the unknowns, and how far that is from an equilibrium."""

    prices: Prices
    census: Census
    errors: Array


@kernel
def has_dealers(economy: Economy) -> bool:
    return economy.drugs_exist > 0 and economy.legal_price == 0


@kernel
def prices_at(economy: Economy, point: Array) -> Prices:
    price = economy.legal_price or economy.wholesale_price + math.exp(point[MARGIN])
    return Prices(
        price, economy.frozen_tax or point[UNEMPLOYMENT_TAX], point[2], point[3], point[4]
    )


@kernel
def inmates_of(census: Census) -> float:
    ages = census.ages
    return overall(ages["for_sale"]) + overall(ages["for_theft"]) + overall(ages["for_use"])


@kernel
def balancing_tax(economy: Economy, census: Census) -> float:
    """The tax on the employed that would pay for the benefits."""
    lost, earned = overall(census.ages["lost_wages"]), overall(census.ages["wages"])
    return economy.replacement_rate * lost / earned


@kernel
def first_guess(economy: Economy) -> Array:
    """Dealers appear when selling pays nearly as well as theft, for the same risk."""
    theft_pay = economy.loot_share / economy.theft_arrest_probability
    margin = 0.9 * theft_pay * economy.sale_arrest_probability
    return np.array([math.log(margin), 0.02, 0.0004, 0.002, 1.0])


@kernel
def evaluate(economy: Economy, point: Array, rules: Rules) -> Outcome:
    """Solve and follow everybody. Each error is what an unknown should be, less what it is."""
    prices = prices_at(economy, point)
    solve_lives(economy, prices, rules)
    census = follow(setting_of(economy, prices, rules), newcomers(economy, rules.habits.size))
    ages, errors = census.ages, np.zeros(5)
    wages, benefits = overall(ages["wages"]), economy.replacement_rate * overall(ages["lost_wages"])
    prisons = economy.prison_consumption * inmates_of(census)
    if has_dealers(economy):
        demand, supply = overall(ages["use"]), overall(ages["sales"])
        errors[MARGIN] = 0.1 * math.log((demand + A_TRICKLE) / (supply + A_TRICKLE))
    tax = economy.frozen_tax or balancing_tax(economy, census)
    errors[UNEMPLOYMENT_TAX] = tax - point[UNEMPLOYMENT_TAX]
    errors[2] = prisons / (wages + benefits) - prices.justice_tax
    loot = economy.loot_share * prices.mean_income * overall(ages["thefts"])
    errors[3] = loot / overall(ages["free"]) - prices.premium
    paid = (1 - prices.unemployment_tax) * wages + benefits
    errors[4] = paid - prices.justice_tax * (wages + benefits) - prices.mean_income
    return Outcome(prices, census, errors)
