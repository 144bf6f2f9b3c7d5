"""A cohort, followed forwards from 16. In a steady state it is also the whole population."""

import math
from typing import Any, NamedTuple

import numpy as np

from crimemodels.addiction import crime
from crimemodels.addiction.lives import (
    FIRST_AGE,
    GROUPS,
    RECKLESS,
    UNEMPLOYED,
    WAGES,
    YEARS,
    Prices,
    Rules,
    draw_chances,
    draw_count,
    share_of,
    unemployment,
)
from crimemodels.addiction.parameters import DOLLARS_A_MONTH, Economy
from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.grids import add_mass, locate

NOBODY = 1e-14
# Sums over the free men of one age. `repeaters` use again after using last year without arrest, out
# of `last_users`. The last three are the years in prison that their arrests lead to.
TALLY = np.dtype(
    [
        (name, "f8")
        for name in (
            *("free", "unemployed", "users", "unemployed_users", "last_users", "repeaters"),
            *("thefts", "users_thefts", "use", "sales", "wages", "lost_wages"),
            *("users_sales", "reckless", "reckless_thefts", "reckless_sales"),
            *("for_sale", "for_theft", "for_use"),
        )
    ]
)
# Arrested users' spending, in dollars a month, is kept on a grid that is even in logs.
LEAST_SPENDING, SPENDING_STEP, SPENDING_POINTS = 20.0, 0.05, 150


class Census(NamedTuple):
    """The population, which has mass one."""

    free: Array  # by group, age and habit
    used: Array  # the part of it that used last year
    ages: np.ndarray  # a TALLY for each age
    spending: Array


class Setting(NamedTuple):
    """What moves a cohort on. The rules may have been made for other risks of arrest."""

    economy: Economy
    prices: Prices
    rules: Rules
    theft_risk_then: float
    sale_risk_then: float


@borrowing
def _count_inmates(
    tally: Any, year: int, mass: float, use: float, theft: float, sale: float
) -> None:
    """Inmates are classed by their worst offence: selling, then theft, then use."""
    first, second = 1.0 * (year + 1 < YEARS), 1.0 * (year + 2 < YEARS)
    tally.for_sale += mass * sale * (first + second * crime.second_year_chance(use, theft, 1.0))
    mass *= 1 - sale
    tally.for_theft += mass * theft * (first + second * crime.second_year_chance(use, 1.0, 0.0))
    tally.for_use += mass * (1 - theft) * use * (first + second * crime.USE)


@kernel
def _live_year(setting: Setting, census: Census, group: int, year: int, node: int) -> tuple:
    """Tally the men with one habit, and move on the free. Returns the arrested, by sentence."""
    economy, rules, tally = setting.economy, setting.rules, census.ages[year]
    men, used = census.free[group, year, node], census.used[group, year, node]
    free_next, used_next = census.free[group, year + 1], census.used[group, year + 1]
    idle = unemployment(economy, group, year, rules.habits[node])
    arrested, long_stay, users = 0.0, 0.0, 0.0
    chances = draw_chances(economy, group, year, rules.habits[node])
    for draw in range(draw_count(economy)):
        state = (group, year, node, draw)
        for choice in rules.choices[state][: rules.counts[state]]:
            mass = men * chances[draw] * choice.chance
            thefts, sales = (
                choice.theft / setting.theft_risk_then,
                choice.sale / setting.sale_risk_then,
            )
            use = min(economy.use_arrest_probability * choice.use, 1.0)
            theft = min(economy.theft_arrest_probability * thefts, 1.0)
            sale = min(economy.sale_arrest_probability * sales, 1.0)
            stays_free = mass * (1 - use) * (1 - theft) * (1 - sale)
            add_mass(free_next, choice.habit, stays_free)
            arrested += mass - stays_free
            long_stay += mass * crime.second_year_chance(use, theft, sale)
            _count_inmates(tally, year, mass, use, theft, sale)
            tally.thefts += mass * thefts
            tally.sales += mass * sales
            if draw & RECKLESS:
                tally.reckless += mass
                tally.reckless_thefts += mass * thefts
                tally.reckless_sales += mass * sales
            if choice.use > 0:
                add_mass(used_next, choice.habit, stays_free)
                users += mass
                tally.unemployed_users += mass * (draw & UNEMPLOYED)
                tally.users_thefts += mass * thefts
                tally.users_sales += mass * sales
                tally.use += mass * choice.use
                dollars = DOLLARS_A_MONTH * setting.prices.street_price * choice.use
                place = math.log(max(dollars / LEAST_SPENDING, 1.0)) / SPENDING_STEP
                add_mass(census.spending, min(place, SPENDING_POINTS - 1), mass - stays_free)
    wages = men * economy.wage_scale * WAGES[group % 3, year]
    tally.free, tally.unemployed = tally.free + men, tally.unemployed + men * idle
    tally.wages, tally.lost_wages = (
        tally.wages + wages * (1 - idle),
        tally.lost_wages + wages * idle,
    )
    tally.users, tally.last_users = tally.users + users, tally.last_users + used
    tally.repeaters += used * users / men
    return arrested - long_stay, long_stay


@kernel
def newcomers(economy: Economy, size: int) -> Array:
    """Nobody has a habit at 16."""
    entrants = np.zeros((GROUPS, size))
    for group in range(GROUPS):
        entrants[group, 0] = share_of(economy, group) / YEARS
    return entrants


@kernel
def follow(setting: Setting, entrants: Array) -> Census:
    """Follow the men of 16, who are given by group and habit."""
    economy, habits = setting.economy, setting.rules.habits
    shape, kept = (GROUPS, YEARS + 3, habits.size), 1 - economy.habit_depreciation
    census = Census(
        np.zeros(shape), np.zeros(shape), np.zeros(YEARS, TALLY), np.zeros(SPENDING_POINTS)
    )
    for group in range(GROUPS):
        free = census.free[group]
        for node in range(habits.size):
            free[0, node] = entrants[group, node]
        for year in range(YEARS):
            for node in range(habits.size):
                if free[year, node] > NOBODY:
                    for extra, mass in enumerate(_live_year(setting, census, group, year, node)):
                        habit, away = habits[node] * kept ** (2 + extra), 2 + extra
                        cell, fraction = locate(habits, habit, min(node, habits.size - 2))
                        add_mass(free[year + away], cell + fraction, mass * (1 - economy.treatment))
                        free[year + away, 0] += mass * economy.treatment
    return census


@kernel
def setting_of(economy: Economy, prices: Prices, rules: Rules) -> Setting:
    risks = economy.theft_arrest_probability, economy.sale_arrest_probability
    return Setting(economy, prices, rules, *risks)


@kernel
def total(by_age: Array, first: int, last: int) -> float:
    """The sum of one field of the tallies, over a range of ages."""
    found = 0.0
    for age in range(first, last + 1):
        found += by_age[age - FIRST_AGE]
    return found


@kernel
def overall(by_age: Array) -> float:
    return total(by_age, FIRST_AGE, FIRST_AGE + YEARS - 1)
