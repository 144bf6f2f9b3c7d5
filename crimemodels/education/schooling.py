"""The choice of schooling at 16.

School is riskless, so nobody learns anything by waiting, and high school and college make one
choice among three. A small logit shock keeps enrolment smooth in prices.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.lives import Prices, Rules
from crimemodels.education.parameters import Economy
from crimemodels.education.people import (
    ABILITY_SHARES,
    ALIVE,
    CAREERS,
    EFFICIENCY,
    HIGH_SCHOOL_YEARS,
    SCHOOL_YEARS,
    WORKING_YEARS,
    career_of,
)


class Prospects(NamedTuple):
    """What youths weigh, besides the rules' values."""

    rules: Rules
    tastes: Array  # by ability and schooling: the discounted utility of being at school
    windfalls: Array  # by career: wealth that stands in for a small change in its wage
    noise: float


class Youths(NamedTuple):
    """By inheritance: their mass, and the share of them who are offered the subsidy."""

    mass: Array
    offered: Array


@kernel
def school_weights(economy: Economy) -> tuple[float, float]:
    """The discounted years spent in high school, and in college."""
    high_school, college = 0.0, 0.0
    for age in range(SCHOOL_YEARS[-1]):
        weight = economy.discount_factor ** float(age) * ALIVE[age]
        high_school += weight * (age < HIGH_SCHOOL_YEARS)
        college += weight * (age >= HIGH_SCHOOL_YEARS)
    return high_school, college


@kernel
def tastes_of(economy: Economy, yearly: Array) -> Array:
    """From the eight yearly tastes of Table 36 to the utility of each whole education."""
    tastes, (high_school, college) = np.zeros((4, 3)), school_weights(economy)
    for ability in range(4):
        tastes[ability, 1] = high_school * yearly[ability]
        tastes[ability, 2] = tastes[ability, 1] + college * yearly[4 + ability]
    return tastes


@kernel
def lifetime_pay(prices: Prices) -> Array:
    """The present value at 16 of each career's pay, for someone who is always at work."""
    present = np.zeros(CAREERS)
    for career in range(CAREERS):
        discounted_wage = prices.wages[career // 4]
        for age in range(WORKING_YEARS):
            discounted_wage /= prices.gross_return
            if age >= SCHOOL_YEARS[career // 4]:
                present[career] += discounted_wage * EFFICIENCY[career, age]
    return present


@kernel
def youths_of(economy: Economy, mass: Array) -> Youths:
    """The poorest qualify, and a lottery picks among them."""
    offered, poorer = np.zeros(mass.size), 0.0
    for node in range(mass.size):
        share = (economy.eligible_share - poorer) / max(mass[node], 1e-300)
        share = 1.0 if economy.eligible_share == 1 else min(max(share, 0.0), 1.0)
        offered[node], poorer = share * economy.offered_share, poorer + mass[node]
    return Youths(mass, offered)


@kernel
def _appeal(
    prospects: Prospects, ability: int, schooling: int, subsidised: int, node: int
) -> float:
    rules, career = prospects.rules, career_of(schooling, ability)
    value = rules.value_at_16[career, subsidised, node] + prospects.tastes[ability, schooling]
    return value + rules.marginal_at_16[career, subsidised, node] * prospects.windfalls[career]


@kernel
def choose_schooling(prospects: Prospects, ability: int, subsidised: int, node: int) -> tuple:
    """The chances of dropping out, of finishing high school, and of going on to college."""
    dropout = _appeal(prospects, ability, 0, subsidised, node)
    high_school = _appeal(prospects, ability, 1, subsidised, node)
    college = _appeal(prospects, ability, 2, subsidised, node)
    best, noise = max(dropout, high_school, college), prospects.noise
    dropout = math.exp((dropout - best) / noise)
    high_school, college = (
        math.exp((high_school - best) / noise),
        math.exp((college - best) / noise),
    )
    total = dropout + high_school + college
    return dropout / total, high_school / total, college / total


@kernel
def enrol(prospects: Prospects, youths: Youths) -> Array:
    """The mass of youths by ability, schooling, whether offered the subsidy, and inheritance."""
    enrolled = np.zeros((4, 3, 2, youths.mass.size))
    for node, mass in enumerate(youths.mass):
        for offered, share in enumerate((1 - youths.offered[node], youths.offered[node])):
            if mass * share > 0:
                for ability in range(4):
                    people = mass * share * ABILITY_SHARES[ability]
                    chances = choose_schooling(prospects, ability, offered, node)
                    for level, chance in enumerate(chances):
                        enrolled[ability, level, offered, node] = people * chance
    return enrolled


@kernel
def by_career(enrolled: Array) -> Array:
    """Pool the college graduates, whose ability no longer matters."""
    entrants = np.zeros((CAREERS, 2, enrolled.shape[3]))
    for ability in range(4):
        for schooling in range(3):
            target = entrants[career_of(schooling, ability)].ravel()
            for index, mass in enumerate(enrolled[ability, schooling].ravel()):
                target[index] += mass
    return entrants
