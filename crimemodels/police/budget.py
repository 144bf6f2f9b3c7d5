"""Sharing extra police among cities (Section 6.2).

A city's first draws are what is known about it: one for a synthetic city, and a weighted sample for
a reader's own. The rest stand for a planner who sees only its demographics.
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.knapsack import Menus, best_plan, good_plan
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
def _as_it_is(economy: Economy, society: Society, city: int, known: int) -> Array:
    """Police, crime, the arrest rate and output per head, averaged over the known draws."""
    found = np.zeros(4)
    for draw in range(known):
        market = market_in(economy, society, city, draw)
        police = economy.police_multiplier * chosen_police(economy, market)
        weigh(economy, market, police)
        found[0] += police / known
        for state in market.candidates:
            if state.probability > 0:
                crime, arrests, employment, wage, _ = means_in(state, police)
                for index, value in enumerate((crime, arrests, employment * wage)):
                    found[1 + index] += state.probability * value / known
    return found


@kernel
def _plan(economy: Economy, society: Society, first: int, end: int, officers: float) -> Array:
    """The extra officers for each city that cut crime most, on average over these draws."""
    menus, cities = build_menus(economy, society, first, end), society.nation.cities.shape[0]
    # Averaged over draws the steps are tiny, so with many cities a price does all but as well.
    exactly = end - first == 1 or cities <= FEW_CITIES
    plan = best_plan(menus, officers) if exactly else good_plan(menus, officers)
    extra = np.empty(cities)
    for city in range(cities):
        extra[city] = menus.costs[plan[city]] / society.nation.cities[city, POPULATION]
    return extra


@kernel
def share_budget(economy: Economy, nation: Nation, budget: float, known: int) -> Shares:
    """Apply each of RULES to a budget that is a share of all the police there are now."""
    society, sizes = populate(economy, nation), nation.cities[:, POPULATION].copy()
    police, crime = np.empty(sizes.size), np.empty(sizes.size)
    extra, crime_after = np.empty((len(RULES), sizes.size)), np.zeros((len(RULES), sizes.size))
    for city in range(sizes.size):
        now = _as_it_is(economy, society, city, known)
        police[city], crime[city], extra[2, city], extra[3, city] = now[0], now[1], now[0], now[1]
        extra[4, city], extra[5, city] = 1 / max(now[2], 1e-12), 1 / now[3]

    officers = budget * dot(police, sizes)
    for rule, (first, end) in enumerate(((0, known), (known, nation.shocks.shape[1]))):
        copy_into(extra[rule], _plan(economy, society, first, end, officers))
    for rule in range(2, len(RULES)):
        _in_proportion(extra[rule], sizes, officers)

    for city in range(sizes.size):
        for draw in range(known):
            market = market_in(economy, society, city, draw)
            before = economy.police_multiplier * chosen_police(economy, market)
            for rule in range(len(RULES)):
                after = expected_crime(economy, market, before + extra[rule, city])
                crime_after[rule, city] += after / known
    return Shares(police, crime, extra, crime_after)
