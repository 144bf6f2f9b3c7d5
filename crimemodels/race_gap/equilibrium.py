"""The stationary equilibrium: the interest rate, the justice tax and the premium (Definition 1).

With an ``interest_shortfall`` the rate is given, as in a small open economy, and foreigners own
whatever capital the men do not.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.broyden import Search, is_solved, start_search
from crimemodels.numerics.grids import interpolate, stretched_grid
from crimemodels.numerics.linear import copy_into, dot
from crimemodels.race_gap.choice import Situation
from crimemodels.race_gap.corners import courts_jail, outruns_certainty
from crimemodels.race_gap.markets import (
    Prices,
    borrowing_limit,
    can_repay,
    labour_supply,
    prices_at,
    public_spending,
    situation_of,
)
from crimemodels.race_gap.parameters import Economy
from crimemodels.race_gap.saving import Plan, new_plan, perfect
from crimemodels.race_gap.wealth import wealth_distribution

SOLVED, CANNOT_REPAY, NO_PLAN, TOO_LITTLE_SAVING, NOT_FOUND, COURTS_JAIL, OVER_CERTAIN = range(7)
TOLERANCE, COARSE_TOLERANCE, COARSE_POINTS, MOST_STEPS = 1e-6, 1e-3, 60, 60
GRID_SCALE = 0.4  # the grid is nearly even within this distance of the borrowing limit
# The unknowns are the log odds of the interest rate's distance below 1/β - 1, and then public
# spending and theft in percent. The first moves the log of asset supply about one for one.
START, LEAST_LOG_ODDS = np.array([-8.0, 0.0, 0.0]), -20.0
FIRST_SLOPES = -np.eye(3)


class Equilibrium(NamedTuple):
    """Prices, and each group's plan and distribution. Valid only if ``status`` is SOLVED."""

    prices: Prices
    plans: list[Plan]
    mass: Array  # by group and level of assets; each group's adds up to one
    error: float
    status: int


@kernel
def mean_crime(situation: Situation, plan: Plan, mass: Array) -> tuple[float, float]:
    """Crimes and loot per man."""
    crimes, loot = 0.0, 0.0
    for node in range(mass.size):
        for state, choice in enumerate(plan.choices[node]):
            crimes += mass[node] * situation.chances[state] * choice.crimes
            loot += mass[node] * situation.chances[state] * choice.loot
    return crimes, loot


@kernel
def _prices(economy: Economy, point: Array) -> Prices:
    # Saving is unbounded as r nears 1/β - 1, and firms' demand as it nears -δ.
    highest = 1 / economy.discount_factor - 1
    distance = (highest + economy.depreciation) / (1 + math.exp(-point[0]))
    if economy.interest_shortfall > 0:
        distance = economy.interest_shortfall
    return prices_at(economy, highest - distance, point[1] / 100, point[2] / 100)


@kernel
def _market_errors(economy: Economy, point: Array, plans: list[Plan], mass: Array) -> Array:
    """Solve each group at these prices. NaN if one cannot be solved."""
    prices = _prices(economy, point)
    assets, debt_capacity, crime_rate, stolen = 0.0, 0.0, 0.0, 0.0
    for group, plan in enumerate(plans):
        situation, grid = situation_of(economy, prices, group), plan.outlook.assets
        if not (can_repay(situation, grid[0]) and perfect(situation, plan)):
            plans[group] = _first_plan(economy, prices, group, grid.size)
            return np.full(3, np.nan)
        copy_into(mass[group], wealth_distribution(situation, plan, plan))
        crimes, loot = mean_crime(situation, plan, mass[group])
        share = economy.population_shares[group]
        assets += share * dot(mass[group], grid)
        debt_capacity -= share * grid[0]
        crime_rate += share * crimes
        stolen += share * loot
    wages, errors = prices.wage * labour_supply(economy)[0], np.empty(3)
    errors[0] = math.log(max(assets + debt_capacity, 1e-9) / (prices.capital + debt_capacity))
    if economy.interest_shortfall > 0:
        errors[0] = 0.0
    errors[1] = 100 * public_spending(economy, crime_rate) / wages - point[1]
    errors[2] = 100 * stolen / prices.mean_income - point[2]
    return errors


@kernel
def _first_plan(economy: Economy, prices: Prices, group: int, size: int) -> Plan:
    """Guess that a man consumes his interest and mean income, or less when near the limit."""
    situation, limit = situation_of(economy, prices, group), borrowing_limit(economy, group)
    assets, guess = stretched_grid(limit, economy.asset_ceiling, size, GRID_SCALE), np.empty(size)
    (employed, unemployed), chance = situation.incomes, situation.chances[1]
    for node, level in enumerate(assets):
        caution = chance * abs(employed - unemployed) / (1 + 4 * (level - limit))
        income = (1 - chance) * employed + chance * unemployed - caution
        guess[node] = max(income + max(prices.interest_rate, 0.01) * level, 0.01 * abs(employed))
    return new_plan(assets, guess)


@kernel
def why_no_plan(keeps_saving: bool) -> int:
    """Newton's method needs a concave value function. How that fails depends on the jail rule."""
    return COURTS_JAIL if keeps_saving else NO_PLAN


@kernel
def status_of(situation: Situation, plan: Plan) -> int:
    """SOLVED, unless a plan that meets its first-order conditions is still no answer."""
    if courts_jail(situation, plan):
        return COURTS_JAIL
    return OVER_CERTAIN if outruns_certainty(situation, plan) else SOLVED


@kernel
def _clear_markets(
    economy: Economy, search: Search, plans: list[Plan], tolerance: float
) -> Equilibrium:
    mass, status, failures = np.zeros((6, plans[0].outlook.assets.size)), NOT_FOUND, 0
    errors = np.zeros(3)
    for step in range(MOST_STEPS):
        errors = _market_errors(economy, search.point, plans, mass)
        failures += not np.isfinite(errors[0])
        if failures > min(step, 6):
            status = why_no_plan(economy.jailed_keep_saving > 0)
        elif search.point[0] < LEAST_LOG_ODDS and errors[0] < 0:
            status = TOO_LITTLE_SAVING
        elif is_solved(search, errors, tolerance):
            status = SOLVED
        elif not search.slopes[0, 0] < -1e-3:
            search.slopes[0, 0] = -1e-3
        if status != NOT_FOUND:
            break
    prices = _prices(economy, search.point)
    for group, plan in enumerate(plans):
        if status == SOLVED:
            status = status_of(situation_of(economy, prices, group), plan)
    return Equilibrium(prices, plans, mass, math.sqrt(dot(errors, errors)), status)


@kernel
def find_equilibrium(economy: Economy) -> Equilibrium:
    """Search on a coarse grid, and then on finer ones."""
    size, prices = int(economy.grid_points), _prices(economy, START.copy())
    plans = [_first_plan(economy, prices, group, COARSE_POINTS) for group in range(6)]
    for group in range(6):
        if not can_repay(situation_of(economy, prices, group), borrowing_limit(economy, group)):
            return Equilibrium(prices, plans, np.zeros((6, 1)), np.nan, CANNOT_REPAY)
    search = start_search(START.copy(), FIRST_SLOPES.copy(), 1.5)
    points = COARSE_POINTS
    while points != size:
        tolerance = COARSE_TOLERANCE if points == COARSE_POINTS else 10 * TOLERANCE
        if _clear_markets(economy, search, plans, tolerance).status != SOLVED:
            search = start_search(START.copy(), FIRST_SLOPES.copy(), 1.5)
        points = size if size <= 12 * points else 5 * points
        for group, (coarse, _) in enumerate(plans):
            assets = stretched_grid(coarse.assets[0], economy.asset_ceiling, points, GRID_SCALE)
            plans[group] = new_plan(assets, interpolate(assets, coarse.assets, coarse.consumption))
        search.anchor_errors.fill(np.nan)
    return _clear_markets(economy, search, plans, TOLERANCE)


@kernel
def require_solved(status: int) -> None:
    if status == CANNOT_REPAY:
        raise ParameterError(
            "A man at the borrowing limit could not pay his interest out of his lowest income. "
            "Bring borrowing_limit_white or borrowing_limit_black nearer zero, or raise "
            "replacement_rate."
        )
    if status == NO_PLAN:
        raise ConvergenceError(
            "No equilibrium was found: crime pays so well, or prison is so mild, that some men "
            "have no well-behaved saving plan or cannot pay for their insurance against theft."
        )
    if status == TOO_LITTLE_SAVING:
        raise ConvergenceError(
            "There is no equilibrium on this grid: men hold less capital than firms want at any "
            "interest rate. Crime may be keeping them poor, or they may face too little risk to "
            "save against. If a few hold nearly everything, a higher asset_ceiling can help."
        )
    if status == COURTS_JAIL:
        raise ConvergenceError(
            "No equilibrium was found: the poorest men would court jail on purpose, saving all "
            "their income and living on loot or prison food. That can pay when the jailed keep "
            "their saving (jailed_keep_saving), if loot is nearly linear or some men very poor."
        )
    if status == OVER_CERTAIN:
        raise ParameterError(
            "Some men underrate the risk so far that their true chance of jail would exceed one. "
            "Lower arrest_probability, or raise awareness."
        )
    if status == NOT_FOUND:
        raise ConvergenceError(
            "No equilibrium was found. Near the edge of a poverty trap, wealth and crime can jump "
            "with the smallest change in the interest rate."
        )


@kernel
def solved(economy: Economy) -> Equilibrium:
    """The equilibrium, or an error that says why there is none."""
    found = find_equilibrium(economy)
    require_solved(found.status)
    return found
