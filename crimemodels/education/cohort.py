"""A cohort, followed forwards from 16. In a steady state it is also the whole population."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.education.lives import (
    FREE,
    RELEASED,
    Conduct,
    Prices,
    Rules,
    employment,
    kinds_of_year,
)
from crimemodels.education.parameters import Economy
from crimemodels.education.people import (
    ALIVE,
    CAREERS,
    EFFICIENCY,
    HIGH_SCHOOL_YEARS,
    LIFETIME,
    SCHOOL_YEARS,
    WORKING_YEARS,
)
from crimemodels.numerics.grids import add_mass, moved_mass
from crimemodels.numerics.linear import dot

NOBODY = 1e-15
TALLY = np.dtype(
    [
        ("workers", "f8"),  # everybody of working age who has left school, prisoners included
        ("offenders", "f8"),
        ("detained", "f8"),  # prisoners in their second year
        ("prevented", "f8"),  # how many of those would steal if they were free
        ("labour", "f8"),  # in efficiency units
        ("assets", "f8"),
    ]
)
STUDYING, WORKING_AT_16, THE_REST = range(3)


class Census(NamedTuple):
    """Sums over everybody alive."""

    work: np.ndarray  # a TALLY for each career and age
    wealth: Array  # the mass at each level of assets, in the three rows named above
    estates: Array  # the same for those who die this year
    subsidised: Array  # students who draw the subsidy, by career


class Setting(NamedTuple):
    """What moves a cohort on. Crime is counted by ``counted``, which is usually its own conduct."""

    economy: Economy
    prices: Prices
    rules: Rules
    counted: tuple[Conduct, Conduct]


@borrowing
def _add(total: Array, weight: float, mass: Array) -> None:
    for node in range(total.size):
        total[node] += weight * mass[node]


@kernel
def _safe_year(census: Census, row: int, age: int, mass: Array, saving: Array) -> Array:
    after = np.zeros(mass.size)
    for node in range(mass.size):
        add_mass(after, saving[node], mass[node])
    _add(census.wealth[row], ALIVE[age], mass)
    _add(census.estates, ALIVE[age] - ALIVE[age + 1], after)
    return after


@borrowing
def _move_workers(
    setting: Setting, mass: Array, offend: Array, saving: Array, after: Array
) -> None:
    risk, robbed = setting.economy.arrest_probability, setting.prices.victimisation
    free, arrested = after[FREE], after[RELEASED]
    for node in range(mass.size):
        if mass[node] > NOBODY:
            thieves = mass[node] * offend[node]
            add_mass(free, saving[0, 0, node], (mass[node] - thieves) * (1 - robbed))
            add_mass(free, saving[0, 1, node], (mass[node] - thieves) * robbed)
            if thieves > 0:
                add_mass(free, saving[1, 0, node], thieves * (1 - risk) * (1 - robbed))
                add_mass(free, saving[1, 1, node], thieves * (1 - risk) * robbed)
                add_mass(arrested, setting.rules.arrested[node], thieves * risk)


@kernel
def _draw_sentences(
    setting: Setting, census: Census, career: int, age: int, mass: Array, after: Array
) -> None:
    """Free some of last year's convicts. The rest neither earn, spend, steal nor are robbed."""
    tally, convicts = census.work[career, age], mass[RELEASED]
    for node in range(convicts.size):
        freed = (2 - setting.economy.sentence_years) * convicts[node]
        mass[FREE, node] += freed
        convicts[node] -= freed
        add_mass(after[FREE], setting.rules.detained[node], convicts[node])
    tally.detained = ALIVE[age] * convicts.sum()
    tally.workers += tally.detained
    for unemployed in range(2):
        chance, _ = employment(setting.economy, unemployed)
        offend = setting.counted[FREE].offend[career, age, unemployed]
        tally.prevented += ALIVE[age] * chance * dot(convicts, offend)


@kernel
def _working_year(setting: Setting, census: Census, career: int, age: int, mass: Array) -> Array:
    """``mass`` is by whether released and assets, and counts the dead as if they had survived."""
    economy, tally = setting.economy, census.work[career, age]
    after, some = np.zeros(mass.shape), np.empty(mass.shape[1])
    if economy.sentence_lottery:
        _draw_sentences(setting, census, career, age, mass, after)
    for released in range(kinds_of_year(economy)):
        offend, saving = setting.rules.conduct[released]
        efficiency = EFFICIENCY[career, age] * (1 - released * (economy.sentence_years - 1))
        for unemployed in range(2):
            chance, worked = employment(economy, unemployed)
            people, state = 0.0, (career, age, unemployed)
            for node in range(some.size):
                some[node] = chance * mass[released, node]
                people += ALIVE[age] * some[node]
            offenders = ALIVE[age] * dot(some, setting.counted[released].offend[state])
            tally.workers += people
            tally.offenders += offenders
            tally.labour += (people - economy.arrest_probability * offenders) * efficiency * worked
            _move_workers(setting, some, offend[state], saving[state], after)
    for released in range(2):
        tally.assets += ALIVE[age] * dot(mass[released], setting.rules.grid)
        _add(census.wealth[THE_REST if age else WORKING_AT_16], ALIVE[age], mass[released])
        _add(census.estates, ALIVE[age] - ALIVE[age + 1], after[released])
    return after


@kernel
def follow(setting: Setting, entrants: Array) -> Census:
    """Follow youths, who are given by career, whether subsidised, and inheritance."""
    rules, size = setting.rules, entrants.shape[2]
    work = np.zeros((CAREERS, WORKING_YEARS), TALLY)
    census = Census(work, np.zeros((3, size)), np.zeros(size), np.zeros(CAREERS))
    retired = np.zeros(size)
    for career in range(CAREERS):
        first_job, mass = SCHOOL_YEARS[career // 4], np.zeros((2, size))
        for subsidised in range(2):
            youths = entrants[career, subsidised]
            for age in range(first_job):
                if subsidised and age < HIGH_SCHOOL_YEARS:
                    census.subsidised[career] += ALIVE[age] * youths.sum()
                saving = rules.students[career, subsidised, age]
                youths = _safe_year(census, STUDYING, age, youths, saving)
            _add(mass[FREE], 1.0, youths)
        if mass.sum() > 0:
            for age in range(first_job, WORKING_YEARS):
                mass = _working_year(setting, census, career, age, mass)
        for released in range(2):
            _add(retired, 1.0, mass[released])
    for age in range(WORKING_YEARS, LIFETIME - 1):
        retired = _safe_year(census, THE_REST, age, retired, rules.retired[age - WORKING_YEARS])
    _add(census.wealth[THE_REST], ALIVE[LIFETIME - 1], retired)
    return census


@kernel
def inheritances(grid: Array, estates: Array) -> Array:
    """Each youth gets one estate. Debts are cancelled, and other estates shrink to cover them."""
    heirs, net, positive = estates.copy(), dot(estates, grid), 0.0
    for node, assets in enumerate(grid):
        if assets > 0:
            positive += assets * estates[node]
        else:
            heirs[node] = 0.0
    heirs[zero_of(grid)] = 1 - heirs.sum()  # this includes those who spent everything at 95
    return moved_mass(heirs, grid, max(net, 0.0) / max(positive, 1e-300), grid)


@kernel
def zero_of(grid: Array) -> int:
    """The place of zero on the grid. The points below it are debts."""
    return 3 * grid.size // 10
