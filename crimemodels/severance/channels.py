"""Why welfare moves: from no severance, change one part of households' budgets at a time."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into, dot
from crimemodels.severance.careers import time_spent
from crimemodels.severance.contracts import (
    Budgets,
    Contracts,
    benefit_wages_of,
    budgets_of,
    contracts_at,
    poorest_state,
)
from crimemodels.severance.equilibrium import (
    NOT_FOUND,
    TOLERANCE,
    Equilibrium,
    require_solved,
    respond,
)
from crimemodels.severance.households import lifetime_utility
from crimemodels.severance.parameters import Economy
from crimemodels.severance.welfare import SUMMARY_SIZE, summarise

CHANNELS = ("insurance", "wage_tilt", "benefit_link", "interest_rate")
INSURANCE, WAGE_TILT, BENEFIT_LINK, INTEREST_RATE = range(len(CHANNELS))


@kernel
def _fairly_insured(economy: Economy, old_rate: float, paid: Contracts) -> Contracts:
    """The same severance, funded by a flat levy on competitive wages that is fair to a newborn."""
    discount = economy.survival_probability / (1 + old_rate)
    periods, wages = time_spent(economy, discount), paid.competitive.copy()
    cost = discount * economy.separation_probability * dot(periods, paid.severance)
    for state in range(wages.size):
        wages[state] *= 1 - cost / dot(periods, paid.competitive)
    return Contracts(paid.competitive, wages, paid.severance)


@kernel
def _budgets_after(channel: int, economy: Economy, rate: float, shares: Array) -> Budgets:
    """Households' budgets once this channel, and those before it, are at work."""
    paid = contracts_at(economy, rate)
    benefit_wages = benefit_wages_of(economy, paid) if channel >= BENEFIT_LINK else paid.competitive
    if channel < WAGE_TILT:
        paid = _fairly_insured(economy, rate, paid)
    return budgets_of(economy, rate, shares, paid, benefit_wages)


@kernel
def welfare_by_step(economy: Economy, old: Equilibrium, new: Equilibrium) -> Array:
    """The summary of welfare without severance, and then after each channel, by row.

    Households are solved again at every step, the last included, so the steps reach the new
    equilibrium's welfare only if the channels are all that changes. The people of ``old`` and
    ``new`` serve as first guesses, and are overwritten.
    """
    steps = np.empty((len(CHANNELS) + 1, SUMMARY_SIZE))
    copy_into(steps[0], summarise(economy, old.people, lifetime_utility(economy, old.people)))
    for channel in range(len(CHANNELS)):
        start = new if channel == INTEREST_RATE else old
        budgets = _budgets_after(channel, economy, start.interest_rate, old.shares)
        require_solved(poorest_state(budgets))
        if not respond(economy, budgets, start.people, start.arrivals, TOLERANCE):
            require_solved(NOT_FOUND)
        values = lifetime_utility(economy, start.people)
        copy_into(steps[channel + 1], summarise(economy, start.people, values))
    return steps
