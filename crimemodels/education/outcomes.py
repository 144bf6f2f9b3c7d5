"""What an equilibrium implies, for the country and for single lives."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.cohort import THE_REST, WORKING_AT_16, Setting, follow, zero_of
from crimemodels.education.generations import Outcome, State
from crimemodels.education.markets import interest_rate, prices_at
from crimemodels.education.people import CAREERS, WORKING_YEARS, career_of
from crimemodels.education.schooling import Prospects, by_career, choose_schooling, youths_of
from crimemodels.numerics.grids import add_mass, locate, mass_below


class Outcomes(NamedTuple):
    """Each is declared in ``Solution``."""

    crime_rate: float
    dropout_share: float
    college_share: float
    interest_rate: float
    labour_tax: float
    mean_earnings: float
    net_output: float
    wealth_income_ratio: float
    nonpositive_wealth_share: float
    prison_spending: float
    subsidy_spending: float
    tax_revenue: float


@kernel
def outcomes_of(state: State, outcome: Outcome) -> Outcomes:
    economy, accounts, wealth = outcome.economy, outcome.accounts, outcome.census.wealth
    rate, grid, shares = interest_rate(economy, state.search.point), state.rules.grid, np.zeros(3)
    for ability in range(4):
        for schooling in range(3):
            shares[schooling] += outcome.enrolled[ability, schooling].sum()
    income = accounts.wage_bill + rate * accounts.capital
    penniless = wealth[WORKING_AT_16, zero_of(grid)] + mass_below(grid, wealth[THE_REST], 0.0)
    return Outcomes(
        crime_rate=accounts.offenders / accounts.workers,
        dropout_share=shares[0],
        college_share=shares[2],
        interest_rate=rate,
        labour_tax=economy.labour_tax,
        mean_earnings=(1 - economy.labour_tax) * accounts.wage_bill / accounts.at_liberty,
        net_output=income,
        wealth_income_ratio=accounts.capital / income,
        nonpositive_wealth_share=penniless / (wealth[WORKING_AT_16].sum() + wealth[THE_REST].sum()),
        prison_spending=accounts.prison_spending,
        subsidy_spending=accounts.subsidy_spending,
        tax_revenue=accounts.revenue,
    )


@kernel
def mass_at_ceiling(outcome: Outcome) -> float:
    return outcome.census.wealth[THE_REST, -1] / outcome.census.wealth[THE_REST].sum()


@kernel
def setting_of(state: State, outcome: Outcome) -> Setting:
    prices = prices_at(outcome.economy, state.search.point)
    return Setting(outcome.economy, prices, state.rules, state.rules.conduct)


@kernel
def working_lives(state: State, outcome: Outcome, enrolled: Array) -> np.ndarray:
    """The tallies, by career and age, of some of the youths."""
    return follow(setting_of(state, outcome), by_career(enrolled)).work


class Prospect(NamedTuple):
    """What awaits the youths of each ability who inherit one sum."""

    chances: Array  # by ability and schooling
    crime_by_age: Array  # by ability, schooling and age; NaN while at school
    lifetime_crime: Array  # by ability and schooling, and last for the schooling chosen


@kernel
def prospect_of(state: State, outcome: Outcome, inheritance: float) -> Prospect:
    economy, grid = outcome.economy, state.rules.grid
    cell, fraction = locate(grid, inheritance, 0)
    subsidised = int(youths_of(economy, state.inherited).offered[cell] >= 0.5)
    entrants = np.zeros((CAREERS, 2, grid.size))
    for career in range(CAREERS):
        add_mass(entrants[career, subsidised], cell + fraction, 1.0)
    work = follow(setting_of(state, outcome), entrants).work

    prospects = Prospects(state.rules, state.tastes, np.zeros(CAREERS), economy.school_noise)
    found = Prospect(np.empty((4, 3)), np.empty((4, 3, WORKING_YEARS)), np.empty((4, 4)))
    for ability in range(4):
        below = choose_schooling(prospects, ability, subsidised, cell)
        above = choose_schooling(prospects, ability, subsidised, cell + 1)
        expected_offences, expected_years = 0.0, 0.0
        for schooling in range(3):
            chance = below[schooling] + fraction * (above[schooling] - below[schooling])
            offences, years = 0.0, 0.0
            for age, tally in enumerate(work[career_of(schooling, ability)]):
                found.crime_by_age[ability, schooling, age] = tally.offenders / tally.workers
                offences, years = offences + tally.offenders, years + tally.workers
            found.chances[ability, schooling] = chance
            found.lifetime_crime[ability, schooling] = offences / years
            expected_offences += chance * offences
            expected_years += chance * years
        found.lifetime_crime[ability, 3] = expected_offences / expected_years
    return found
