"""A life, solved backwards: retirement, then work and crime, then school (Section 2.2)."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.education.parameters import PRORATED, Economy
from crimemodels.education.people import (
    CAREERS,
    EFFICIENCY,
    FIRST_AGE,
    HIGH_SCHOOL_YEARS,
    LIFETIME,
    SCHOOL_YEARS,
    SURVIVAL,
    WORKING_YEARS,
)
from crimemodels.education.saving import (
    Menu,
    Worth,
    enjoy,
    menu_of,
    new_worth,
    planned_consumption,
    spend,
    worth_between,
)
from crimemodels.numerics.grids import locate
from crimemodels.numerics.linear import copy_into

FREE, RELEASED = 0, 1  # the second were arrested last year, and have a sentence to finish
DECLINE_AGE = 30  # past which the taste for crime may fall
NEVER = -16.0  # below these log odds, the chance of crime is taken as zero


class Prices(NamedTuple):
    """What people take as given. Wages are by schooling, and returns are after tax."""

    gross_return: float
    wages: tuple[float, float, float]
    loot: float
    victimisation: float


class Conduct(NamedTuple):
    """What workers do in one kind of year, by career, age and whether unemployed."""

    offend: Array  # then by assets
    saving: Array  # then by whether they steal, whether they are robbed, and assets


class Rules(NamedTuple):
    """Everybody's decisions. Saving is recorded as a position on the grid."""

    grid: Array
    conduct: tuple[Conduct, Conduct]  # free, and released; the lottery needs only the first
    arrested: Array  # where the arrested end the year
    detained: Array  # and those whom the lottery keeps for a second year
    retired: Array  # by years since retiring
    students: Array  # by career, whether subsidised, and age
    value_at_16: Array  # by career and whether subsidised, leaving out the taste for school
    marginal_at_16: Array


@kernel
def _new_conduct(size: int) -> Conduct:
    shape = (CAREERS, WORKING_YEARS, 2)
    return Conduct(np.empty((*shape, size)), np.empty((*shape, 2, 2, size)))


@kernel
def new_rules(grid: Array) -> Rules:
    size, at_16 = grid.size, (CAREERS, 2, grid.size)
    conduct = _new_conduct(size), _new_conduct(size)
    retired = np.zeros((LIFETIME - WORKING_YEARS, size))
    students = np.zeros((CAREERS, 2, SCHOOL_YEARS[-1], size))
    arrested, detained = np.zeros(size), np.zeros(size)
    value, marginal = np.zeros(at_16), np.zeros(at_16)
    return Rules(grid, conduct, arrested, detained, retired, students, value, marginal)


@kernel
def _discounted(economy: Economy, worth: Worth, age: int) -> Worth:
    future, factor = new_worth(worth.value.size), economy.discount_factor * SURVIVAL[age]
    for node in range(worth.value.size):
        future.value[node] = factor * worth.value[node]
        future.marginal[node] = factor * worth.marginal[node]
    return future


@kernel
def _safe_year(
    economy: Economy, prices: Prices, grid: Array, future: Worth, income: float, saving: Array
) -> Worth:
    """A year of school or retirement, in which nobody steals or is robbed."""
    planned, worth = planned_consumption(future, economy.risk_aversion), new_worth(grid.size)
    menu = menu_of(grid, future, planned, 1.0, economy.risk_aversion)
    spend(menu, prices.gross_return, income, 1.0, worth, saving)
    return worth


@kernel
def _retirement(economy: Economy, prices: Prices, rules: Rules) -> Worth:
    grid, worth = rules.grid, new_worth(rules.grid.size)
    for node, assets in enumerate(grid):  # at 95 there is nothing to save for
        utility, slope = enjoy(
            prices.gross_return * assets + economy.pension, economy.risk_aversion
        )
        worth.value[node], worth.marginal[node] = utility, prices.gross_return * slope
    for age in range(LIFETIME - 2, WORKING_YEARS - 1, -1):
        future, saving = _discounted(economy, worth, age), rules.retired[age - WORKING_YEARS]
        worth = _safe_year(economy, prices, grid, future, economy.pension, saving)
    return worth


@kernel
def _jail(
    prices: Prices, grid: Array, future: Worth, utility: float, loot: float, saving: Array
) -> Worth:
    """A year in jail has a fixed utility. Prisoners neither earn nor spend, and bank any loot."""
    worth, cell = new_worth(grid.size), 0
    for node, assets in enumerate(grid):
        cell, fraction = locate(grid, prices.gross_return * assets + loot, cell)
        fraction, width = min(max(fraction, 0.0), 1.0), grid[cell + 1] - grid[cell]
        value, marginal = worth_between(future, cell, fraction, width)
        worth.value[node] = utility + value
        worth.marginal[node], saving[node] = prices.gross_return * marginal, cell + fraction
    return worth


@kernel
def _before_the_lottery(
    economy: Economy, prices: Prices, rules: Rules, freed: Worth, future: Worth
) -> Worth:
    """W = (1 - f) V + f [ū + βλ V']: a share f = τ - 1 of convicts serve a whole second year."""
    worth = _jail(prices, rules.grid, future, economy.jail_utility, 0.0, rules.detained)
    goes_free = 2 - economy.sentence_years
    for node in range(rules.grid.size):
        worth.value[node] += goes_free * (freed.value[node] - worth.value[node])
        worth.marginal[node] += goes_free * (freed.marginal[node] - worth.marginal[node])
    return worth


@kernel
def _at_liberty(
    economy: Economy, prices: Prices, menu: Menu, pay: float, loot: float, saving: Array
) -> Worth:
    """Equation 11: a year out of jail, in which one may be robbed."""
    worth, gross, robbed = new_worth(menu.grid.size), prices.gross_return, prices.victimisation
    spend(menu, gross, pay + loot, 1 - robbed, worth, saving[0])
    spend(menu, gross, pay * (1 - economy.stolen_fraction) + loot, robbed, worth, saving[1])
    return worth


@borrowing
def _steal_or_not(
    economy: Economy, taste: float, honest: Worth, unseen: Worth, jailed: Worth, offend: Array
) -> None:
    """Equation 9, smoothed by a logit shock. The result overwrites the honest option."""
    risk, noise = economy.arrest_probability, economy.crime_noise
    for node in range(offend.size):
        criminal = (1 - risk) * unseen.value[node] + risk * jailed.value[node]
        gain, offend[node] = taste + criminal - honest.value[node], 0.0
        if gain > NEVER * noise:
            odds = math.exp(-abs(gain) / noise)
            offend[node] = (1.0 if gain > 0 else odds) / (1 + odds)
            honest.value[node] += max(gain, 0.0) + noise * (
                odds if odds < 1e-5 else math.log1p(odds)
            )
            slope = (1 - risk) * unseen.marginal[node] + risk * jailed.marginal[node]
            honest.marginal[node] += offend[node] * (slope - honest.marginal[node])


@kernel
def employment(economy: Economy, unemployed: int) -> tuple[float, float]:
    """The chance of this kind of year, and the share of it that is worked."""
    if unemployed:
        return economy.unemployment_incidence, economy.unemployed_labour
    return 1 - economy.unemployment_incidence, 1.0


@kernel
def kinds_of_year(economy: Economy) -> int:
    """The lottery leaves nobody with part of a year to serve, so all who work are ``FREE``."""
    return 1 if economy.sentence_lottery else 2


@kernel
def _crime_taste(economy: Economy, age: int) -> float:
    return economy.crime_taste - economy.crime_taste_decline * max(FIRST_AGE + age - DECLINE_AGE, 0)


@kernel
def _working_year(
    economy: Economy, prices: Prices, rules: Rules, career: int, age: int, next_year: tuple
) -> tuple[Worth, Worth]:
    """The value of starting this year free, and of starting it with a sentence to finish."""
    aversion, grid, taste = economy.risk_aversion, rules.grid, _crime_taste(economy, age)
    future = _discounted(economy, next_year[FREE], age)
    as_convict = _discounted(economy, next_year[RELEASED], age)
    first_year = economy.arrest_utility + economy.jail_utility
    last_months = economy.jail_utility + economy.crime_taste_lingers * taste
    jailed = _jail(prices, grid, as_convict, first_year, prices.loot, rules.arrested)
    planned = planned_consumption(future, aversion)
    this_year = new_worth(grid.size), new_worth(grid.size)
    for released in range(kinds_of_year(economy)):
        offend, saving = rules.conduct[released]
        served, total = released * (economy.sentence_years - 1), this_year[released]
        # Prorating squeezes the year's spending into the months of freedom.
        weight = (1 - served) ** (aversion if economy.release_year == PRORATED else 1.0)
        menu = menu_of(grid, future, planned, weight, aversion)
        for unemployed in range(2):
            chance, worked = employment(economy, unemployed)
            pay = prices.wages[career // 4] * EFFICIENCY[career, age] * worked * (1 - served)
            plans = saving[career, age, unemployed]
            honest = _at_liberty(economy, prices, menu, pay, 0.0, plans[0])
            unseen = _at_liberty(economy, prices, menu, pay, prices.loot, plans[1])
            _steal_or_not(economy, taste, honest, unseen, jailed, offend[career, age, unemployed])
            for node in range(grid.size):
                total.value[node] += chance * (honest.value[node] + served * last_months)
                total.marginal[node] += chance * honest.marginal[node]
    if economy.sentence_lottery:
        return this_year[FREE], _before_the_lottery(economy, prices, rules, this_year[FREE], future)
    return this_year


@kernel
def student_income(economy: Economy, age: int, subsidised: int) -> float:
    if age < HIGH_SCHOOL_YEARS:
        return subsidised * economy.high_school_subsidy - economy.high_school_fee
    return -economy.college_fee


@kernel
def solve_lives(economy: Economy, prices: Prices, rules: Rules) -> None:
    """Fill in the rules for every career."""
    retired = _retirement(economy, prices, rules)
    for career in range(CAREERS):
        first_job, worths = SCHOOL_YEARS[career // 4], (retired, retired)
        for age in range(WORKING_YEARS - 1, first_job - 1, -1):
            worths = _working_year(economy, prices, rules, career, age, worths)
        for subsidised in range(2):
            worth, plans = worths[FREE], rules.students[career, subsidised]
            for age in range(first_job - 1, -1, -1):
                future = _discounted(economy, worth, age)
                income = student_income(economy, age, subsidised)
                worth = _safe_year(economy, prices, rules.grid, future, income, plans[age])
            copy_into(rules.value_at_16[career, subsidised], worth.value)
            copy_into(rules.marginal_at_16[career, subsidised], worth.marginal)
