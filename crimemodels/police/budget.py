"""Sharing extra police among cities (Section 6.2). A city's first draw is the truth about it."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.knapsack import Menus, best_plan, priced_plan
from crimemodels.numerics.linear import copy_into, dot
from crimemodels.numerics.sorting import ascending
from crimemodels.police.cities import POPULATION
from crimemodels.police.government import chosen_police, next_step
from crimemodels.police.market import expected_crime, weigh
from crimemodels.police.nation import Nation, Society, market_in, means_in, populate
from crimemodels.police.parameters import Economy

RULES = ("exact", "observables", "uniform", "by_crime", "by_arrests", "by_gdp")
FEW_CITIES = 10
NUDGE = 1 + 1e-12  # so that rounding cannot leave a city just short of the step it paid for


class Shares(NamedTuple):
    """Each rule's result, by city."""

    police: Array  # before
    crime: Array  # before
    extra: Array  # by rule and city, per 1,000
    crime_after: Array  # by rule and city


@kernel
def _steps(economy: Economy, society: Society, city: int, first: int, end: int) -> Array:
    """Rows of (extra police, fall in expected crime), at each step in any of these draws."""
    steps, count = np.empty((2, 64 * (end - first))), 0
    for draw in range(first, end):
        market = market_in(economy, society, city, draw)
        start = economy.police_multiplier * chosen_police(economy, market)
        police, crime = next_step(market, start), expected_crime(economy, market, start)
        while police < np.inf:
            if count == steps.shape[1]:
                full, steps = steps, np.empty((2, 2 * count))
                copy_into(steps[0], full[0])
                copy_into(steps[1], full[1])
            lower = expected_crime(economy, market, police * NUDGE)
            steps[0, count] = police * NUDGE - start
            steps[1, count] = (crime - lower) / (end - first)
            police, crime, count = next_step(market, police), lower, count + 1
    return steps[:, :count].copy()


@kernel
def build_menus(economy: Economy, society: Society, first: int, end: int) -> Menus:
    """What each city could buy: extra officers against the change in its number of crimes."""
    sizes = society.nation.cities[:, POPULATION]
    all_steps = [_steps(economy, society, city, first, end) for city in range(sizes.size)]
    most = sizes.size
    for steps in all_steps:
        most += steps.shape[1]
    starts, costs, harms = np.zeros(sizes.size + 1, np.int64), np.zeros(most), np.zeros(most)
    for city, steps in enumerate(all_steps):
        count, change = starts[city] + 1, 0.0
        for step in ascending(steps[0]):
            change -= sizes[city] * steps[1, step]
            if change < harms[count - 1]:
                costs[count], harms[count] = sizes[city] * steps[0, step], change
                count += 1
        starts[city + 1] = count
    return Menus(starts, costs[: starts[-1]], harms[: starts[-1]])


@kernel
def _in_proportion(extra: Array, sizes: Array, officers: float) -> None:
    """Scale the extra police per head so that they use up the budget."""
    factor = officers / dot(extra, sizes)
    for city in range(extra.size):
        extra[city] *= factor


@kernel
def share_budget(economy: Economy, nation: Nation, budget: float) -> Shares:
    """Apply each of RULES to a budget that is a share of all the police there are now."""
    society, sizes = populate(economy, nation), nation.cities[:, POPULATION].copy()
    police, crime = np.empty(sizes.size), np.zeros(sizes.size)
    extra, crime_after = np.empty((len(RULES), sizes.size)), np.empty((len(RULES), sizes.size))
    for city in range(sizes.size):
        market = market_in(economy, society, city, 0)
        police[city] = economy.police_multiplier * chosen_police(economy, market)
        weigh(economy, market, police[city])
        arrests, output = 0.0, 0.0
        for state in market.candidates:
            means = means_in(state, police[city])
            crime[city] += state.probability * means[0]
            arrests += state.probability * means[1]
            output += state.probability * means[2] * means[3]
        extra[2, city], extra[3, city] = police[city], crime[city]
        extra[4, city], extra[5, city] = 1 / max(arrests, 1e-12), 1 / output

    officers = budget * dot(police, sizes)
    known = build_menus(economy, society, 0, 1)
    guessed = build_menus(economy, society, 1, nation.shocks.shape[1])
    exact = best_plan(known, officers)
    # Averaged over draws the steps are tiny, so with many cities a price does all but as well.
    few = sizes.size <= FEW_CITIES
    blind = best_plan(guessed, officers) if few else priced_plan(guessed, officers).plan
    for city in range(sizes.size):
        extra[0, city] = known.costs[exact[city]] / sizes[city]
        extra[1, city] = guessed.costs[blind[city]] / sizes[city]
    for rule in range(2, len(RULES)):
        _in_proportion(extra[rule], sizes, officers)

    for city in range(sizes.size):
        market = market_in(economy, society, city, 0)
        for rule in range(len(RULES)):
            crime_after[rule, city] = expected_crime(
                economy, market, police[city] + extra[rule, city]
            )
    return Shares(police, crime, extra, crime_after)
