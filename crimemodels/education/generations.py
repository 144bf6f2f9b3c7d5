"""The economy at one guess of prices, and how far that guess is from an equilibrium."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education import markets
from crimemodels.education.cohort import Census, Setting, follow, inheritances, zero_of
from crimemodels.education.enrolment import SchoolMarket, clear_skills, match_shares, ratios_at
from crimemodels.education.lives import Rules, new_rules, solve_lives
from crimemodels.education.markets import Accounts, accounts_of, can_repay, prices_at
from crimemodels.education.parameters import FIRST_TASTE, TAX, Economy, read_economy
from crimemodels.education.people import CAREERS, EFFICIENCY, WORKING_YEARS
from crimemodels.education.schooling import (
    Prospects,
    by_career,
    enrol,
    lifetime_pay,
    tastes_of,
    youths_of,
)
from crimemodels.numerics.broyden import Search, start_search
from crimemodels.numerics.grids import moved_mass, stretched_grid
from crimemodels.numerics.linear import copy_into

GRID_SCALE, LONGEST_STEP, MOST_GENERATIONS = 0.7, 0.3, 60


class Closure(NamedTuple):
    """What adjusts. By default it is prices and loot, at a given tax."""

    spending: float  # government consumption to hold; NaN in the benchmark
    instrument: int  # the place among the values of whatever then balances the budget
    fixed_prices: bool
    shares: Array  # enrolment to impose by moving the tastes for school; usually empty


class State(NamedTuple):
    """An economy being solved. It is overwritten in place, and so is the next starting point."""

    search: Search
    rules: Rules
    inherited: Array
    labour_each: Array
    tastes: Array


class Outcome(NamedTuple):
    """The economy at the search's point, and how far that is from an equilibrium."""

    economy: Economy
    enrolled: Array
    census: Census
    accounts: Accounts
    errors: Array


@kernel
def at_given_tax() -> Closure:
    return Closure(np.nan, TAX, False, np.empty((0, 3)))


@kernel
def _grid(economy: Economy, size: int) -> Array:
    """Evenly spaced debts, and then zero and ever wider steps."""
    grid = np.empty(size)
    zero = zero_of(grid)
    for node in range(zero):
        grid[node] = economy.borrowing_limit * (1 - node / zero)
    copy_into(grid[zero:], stretched_grid(0.0, economy.asset_ceiling, size - zero, GRID_SCALE))
    return grid


@kernel
def new_state(values: Array, point: Array, size: int) -> State:
    economy, labour_each = read_economy(values), np.empty(CAREERS)
    grid, inherited = _grid(economy, size), np.zeros(size)
    inherited[zero_of(grid) :].fill(1 / (size - zero_of(grid)))
    for career in range(CAREERS):
        labour_each[career] = 0.9 * EFFICIENCY[career].sum()
    search = start_search(point, np.zeros((6, 6)), LONGEST_STEP)
    tastes = tastes_of(economy, values[FIRST_TASTE:])
    return State(search, new_rules(grid), inherited, labour_each, tastes)


@kernel
def refined(values: Array, state: State, size: int) -> State:
    """A copy on a grid of another size."""
    search = start_search(state.search.point, state.search.slopes, LONGEST_STEP)
    grid = _grid(read_economy(values), size)
    inherited = moved_mass(state.inherited, state.rules.grid, 1.0, grid)
    return State(search, new_rules(grid), inherited, state.labour_each.copy(), state.tastes.copy())


@kernel
def _learn_from(state: State, entrants: Array, census: Census) -> float:
    """Update inheritances and labour per entrant, and say how far they moved."""
    heirs, change, poorer = inheritances(state.rules.grid, census.estates), 0.0, 0.0
    for node in range(heirs.size):
        poorer += heirs[node] - state.inherited[node]
        change = max(change, abs(poorer))
    copy_into(state.inherited, heirs)
    for career in range(CAREERS):
        labour, people = 0.0, entrants[career].sum()
        for age in range(WORKING_YEARS):
            labour += census.work[career, age].labour
        if people > 1e-6:
            change = max(change, people * abs(labour / people / state.labour_each[career] - 1))
            state.labour_each[career] = labour / people
    return change


@kernel
def _errors(economy: Economy, closure: Closure, point: Array, accounts: Accounts) -> Array:
    """What each unknown turned out to be, less what was assumed."""
    errors, labour = np.zeros(6), accounts.labour
    if not closure.fixed_prices:
        dropouts, graduates = math.log(labour[0] / labour[1]), math.log(labour[2] / labour[1])
        combined = labour[1] * math.exp(markets.combined_labour(economy, dropouts, graduates))
        errors[0] = accounts.capital / combined / math.exp(point[0]) - 1
        errors[1], errors[2] = dropouts - point[1], graduates - point[2]
    earnings = (1 - economy.labour_tax) * accounts.wage_bill / accounts.at_liberty
    errors[3] = accounts.offenders / accounts.at_liberty - point[3]
    errors[4] = math.log(earnings) - point[4]
    if not np.isnan(closure.spending):
        errors[5] = 10 * (accounts.government_consumption - closure.spending) / accounts.wage_bill
    return errors


@kernel
def evaluate(values: Array, closure: Closure, state: State, tolerance: float) -> Outcome:
    """Solve lives at the search's point, and follow generations until inheritances settle."""
    point, rules, values = state.search.point, state.rules, values.copy()
    if not np.isnan(closure.spending):
        values[closure.instrument] = point[markets.INSTRUMENT]
    economy = read_economy(values)
    copy_into(rules.grid, _grid(economy, rules.grid.size))
    prices, ratios = prices_at(economy, point), ratios_at(point)
    solve_lives(economy, prices, rules)
    if not closure.shares.size:
        copy_into(state.tastes.ravel(), tastes_of(economy, values[FIRST_TASTE:]).ravel())
    prospects = Prospects(rules, state.tastes, np.zeros(CAREERS), economy.school_noise)
    pay, generations, change = lifetime_pay(prices), 0, np.inf
    while True:
        youths = youths_of(economy, state.inherited)
        market = SchoolMarket(
            economy, point, prospects, youths, pay, state.labour_each, closure.shares
        )
        if closure.shares.size:
            match_shares(market)
        elif not closure.fixed_prices:
            ratios = clear_skills(market, ratios)
        enrolled = enrol(prospects, youths)
        entrants = by_career(enrolled)
        census = follow(Setting(economy, prices, rules, rules.conduct), entrants)
        change, generations = _learn_from(state, entrants, census), generations + 1
        if not change > tolerance or generations == MOST_GENERATIONS:
            break
    accounts = accounts_of(economy, point, rules.grid, census)
    errors = _errors(economy, closure, point, accounts)
    if change > tolerance or not can_repay(economy, prices):
        errors.fill(np.nan)
    return Outcome(economy, enrolled, census, accounts, errors)
