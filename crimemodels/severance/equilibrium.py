"""The stationary equilibrium (Definition 3): one interest rate clears the market for capital."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.broyden import is_solved, start_search
from crimemodels.numerics.grids import interpolate, moved_mass, stretched_grid
from crimemodels.numerics.linear import copy_into, dot
from crimemodels.severance import contracts
from crimemodels.severance.careers import LEVELS, NEW_HIRE, PER_AGE, STATES, population
from crimemodels.severance.contracts import Budgets, Contracts, budgets_of, contracts_at
from crimemodels.severance.households import (
    GRID_SCALE,
    People,
    find_saving,
    find_wealth,
    new_people,
    prepare,
)
from crimemodels.severance.parameters import SHARE_OF_NATURAL, Economy

TOLERANCE, COARSE_TOLERANCE, COARSE_POINTS, MOST_STEPS = 1e-6, 3e-3, 40, 40
RATE_UNIT = 0.002  # a rise of this much in the interest rate roughly triples supply over demand
SOLVED, NOT_FOUND = -1, -2  # any other status is a state in which income is not positive


class Equilibrium(NamedTuple):
    """Valid only if ``status`` is SOLVED."""

    interest_rate: float
    shares: Array
    paid: Contracts
    budgets: Budgets
    people: People
    arrivals: Array  # into unemployment, by age and assets
    error: float
    status: int


@kernel
def household_assets(people: People, budgets: Budgets) -> float:
    """What people save, by their budgets. Those who die leave theirs to the annuity pool."""
    saved = 0.0
    for state in range(STATES):
        mass = people.mass[state]
        saved += budgets.gross_return * dot(mass, people.grid) + budgets.incomes[state] * mass.sum()
        saved -= dot(mass, people.consumption[state])
    return saved


@kernel
def capital_demand(economy: Economy, interest_rate: float, shares: Array, paid: Contracts) -> float:
    """Capital earns α/(1-α) of what labour does."""
    share = economy.capital_share
    return (
        share / (1 - share) * dot(shares, paid.competitive) / (interest_rate + economy.depreciation)
    )


@kernel
def respond(
    economy: Economy, budgets: Budgets, people: People, arrivals: Array, tolerance: float
) -> bool:
    """Solve for saving and wealth under these budgets. Returns whether that worked."""
    prepare(economy, budgets, people)
    saves = find_saving(economy, budgets, people, 0.05 * tolerance)
    return saves and find_wealth(economy, people, arrivals, 0.05 * tolerance)


@kernel
def on_grid(economy: Economy, people: People, arrivals: Array, size: int) -> tuple[People, Array]:
    """A starting point on a grid of another size."""
    finer, flows = new_people(size), np.empty((LEVELS, size))
    grid = stretched_grid(people.grid[0], economy.asset_ceiling, size, GRID_SCALE)
    for state in range(STATES):
        copy_into(
            finer.consumption[state], interpolate(grid, people.grid, people.consumption[state])
        )
    for level in range(LEVELS):
        old = arrivals[level * people.grid.size : (level + 1) * people.grid.size]
        copy_into(flows[level], moved_mass(old, people.grid, 1.0, grid))
    return finer, flows.ravel()


@kernel
def _lowest_rate(economy: Economy) -> float:
    """Capital must cost firms something, and a natural limit exists only if debt bears interest."""
    lowest = -0.9 * economy.depreciation
    if economy.borrowing_rule == SHARE_OF_NATURAL:
        return max(lowest, 0.99 * (economy.survival_probability - 1))
    return lowest


@kernel
def find_equilibrium(economy: Economy) -> Equilibrium:
    """Secant steps on a coarse grid, and then on the fine one. Death bounds wealth, so the rate may
    well exceed 1/β - 1.
    """
    shares, people = population(economy), new_people(COARSE_POINTS)
    guess = 1 / economy.discount_factor - 1 + 0.0008 * economy.risk_aversion
    search = start_search(np.full(1, guess / RATE_UNIT), np.ones((1, 1)), 0.5)
    arrivals, tolerance, error = np.zeros(LEVELS * COARSE_POINTS), COARSE_TOLERANCE, np.ones(1)
    steps = 0
    while True:
        rate, steps = max(RATE_UNIT * search.point[0], _lowest_rate(economy)), steps + 1
        paid = contracts_at(economy, rate)
        budgets = budgets_of(economy, rate, shares, paid, contracts.benefit_wages_of(economy, paid))
        status, accuracy = (
            contracts.poorest_state(budgets),
            max(0.003 * min(abs(error[0]), 0.1), tolerance),
        )
        if (
            status < 0
            and steps <= MOST_STEPS
            and respond(economy, budgets, people, arrivals, accuracy)
        ):
            supply = household_assets(people, budgets)
            supply += contracts.mutual_fund(economy, rate, shares, paid)
            error[0] = math.log(max(supply, 1e-6) / capital_demand(economy, rate, shares, paid))
        else:
            status = status if status >= 0 else NOT_FOUND
            return Equilibrium(rate, shares, paid, budgets, people, arrivals, np.nan, status)
        if not is_solved(search, error, tolerance):
            search.slopes[0, 0] = max(search.slopes[0, 0], 0.1)
        elif tolerance == COARSE_TOLERANCE:
            people, arrivals = on_grid(economy, people, arrivals, int(economy.grid_points))
            tolerance, error[0] = TOLERANCE, 0.01
            search.anchor_errors.fill(np.nan)
        elif accuracy <= 3 * tolerance:
            return Equilibrium(rate, shares, paid, budgets, people, arrivals, error[0], SOLVED)


@kernel
def require_solved(status: int) -> None:
    if status == NOT_FOUND:
        raise ConvergenceError(
            "No equilibrium was found: saving does not settle, perhaps because the fund alone "
            "holds more than firms can use, or the rich accumulate without limit."
        )
    if status >= 0 and status % PER_AGE == NEW_HIRE:
        raise ParameterError(
            "A new hire would have nothing to live on: prepaying this much severance, the tax and "
            "the interest at the debt limit take the whole wage. Lower severance_months, or "
            "allow less debt."
        )
    if status >= 0:
        raise ParameterError(
            "A worker's wage or benefit would not be positive, after tax and interest. Wages swing "
            "wildly if large severance follows the worker's own wage. Lower severance_months, or "
            "allow less debt."
        )
