"""Why welfare moves: from no severance, change one part of households' budgets at a time."""

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import dot
from crimemodels.severance.careers import time_spent
from crimemodels.severance.contracts import Contracts, budgets_of, contracts_at, poorest_state
from crimemodels.severance.equilibrium import NOT_FOUND, TOLERANCE, require_solved, respond
from crimemodels.severance.households import People, lifetime_utility
from crimemodels.severance.parameters import Economy
from crimemodels.severance.welfare import summarise

CHANNELS = ("insurance", "wage_tilt", "benefit_link", "interest_rate")
AT_THE_OLD_RATE = 3  # the steps that come before the market clears again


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
def welfare_after(
    step: int, economy: Economy, old_rate: float, shares: Array, start: tuple[People, Array]
) -> Array:
    """The summary of welfare after one of the first three channels. ``start`` is overwritten."""
    people, arrivals = start
    paid = contracts_at(economy, old_rate)
    benefit_wages = paid.wages if step == 2 else paid.competitive
    if step == 0:
        paid = _fairly_insured(economy, old_rate, paid)
    budgets = budgets_of(economy, old_rate, shares, paid, benefit_wages)
    require_solved(poorest_state(budgets))
    if not respond(economy, budgets, people, arrivals, TOLERANCE):
        require_solved(NOT_FOUND)
    return summarise(economy, people, lifetime_utility(economy, people))
