"""Welfare as a consumption equivalent (Section 4.5.3).

We turn each lifetime utility into the log of the constant consumption that would give it. The
difference between two economies is then the log of the factor on consumption that equates them.
"""

import math

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.grids import between, locate
from crimemodels.numerics.linear import dot
from crimemodels.severance.careers import LEVELS, PER_AGE
from crimemodels.severance.households import People
from crimemodels.severance.parameters import Economy

# A summary of welfare has the population's, the newborn's, and then each age's.
EVERYBODY, NEWBORN, FIRST_LEVEL = 0, 1, 2
SUMMARY_SIZE = FIRST_LEVEL + LEVELS


@kernel
def log_equivalent(economy: Economy, value: float) -> float:
    flow = value * (1 - economy.discount_factor * economy.survival_probability)
    power = 1 - economy.risk_aversion
    return flow if power == 0 else math.log1p(power * flow) / power


@kernel
def compensation(log_welfare: float) -> float:
    """The rise in consumption, with severance, that would make people as well off as without it."""
    return math.exp(-log_welfare) - 1


@kernel
def summarise(economy: Economy, people: People, values: Array) -> Array:
    """Average lifetime utility over the stationary population, for the newborn, and at each age."""
    summary, everybody = np.empty(SUMMARY_SIZE), 0.0
    for level in range(LEVELS):
        states = slice(level * PER_AGE, (level + 1) * PER_AGE)
        total = dot(people.mass[states].ravel(), values[states].ravel())
        summary[FIRST_LEVEL + level] = log_equivalent(economy, total / people.mass[states].sum())
        everybody += total
    summary[EVERYBODY] = log_equivalent(economy, everybody / people.mass.sum())
    summary[NEWBORN] = log_equivalent(economy, between(values[0], *locate(people.grid, 0.0, 0)))
    return summary
