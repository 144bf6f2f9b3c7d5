"""The model's counterparts of the data's moments (Tables 4 and 6)."""

import math

import numpy as np

from crimemodels.core.jit import Array, kernel

NATIONAL_MEANS = ("crime_rate", "arrest_rate", "police_per_1000", "employment_rate", "mean_wage")
SEEN = ("crime", "arrest", "police", "employment", "wage")  # the same, as one city shows them
CRIME, POLICE = 0, 2


@kernel
def national_means(outcomes: np.ndarray) -> Array:
    """Means over cities, draws and equilibria, with every city counted equally."""
    means = np.zeros(5)
    for found in outcomes.ravel():
        values = (
            found.crime_rate,
            found.arrest_rate,
            found.police_per_1000,
            found.employment_rate,
            found.mean_wage,
        )
        for index, value in enumerate(values):
            means[index] += value / outcomes.size
    return means


@kernel
def seen_covariance(outcomes: np.ndarray) -> Array:
    """The covariance across cities of what an observer sees: one equilibrium in each."""
    means, products = np.zeros(5), np.zeros((5, 5))
    for found in outcomes.ravel():
        seen = (
            found.seen_crime,
            found.seen_arrests,
            found.police_per_1000,
            found.seen_employment,
            found.seen_wage,
        )
        for row, first in enumerate(seen):
            means[row] += first / outcomes.size
            for column, second in enumerate(seen):
                products[row, column] += first * second / outcomes.size
    for row in range(5):
        for column in range(5):
            products[row, column] -= means[row] * means[column]
    return products


@kernel
def correlation(covariance: Array, first: int, second: int) -> float:
    """NaN if either outcome is the same in every city."""
    variances = covariance[first, first] * covariance[second, second]
    return covariance[first, second] / math.sqrt(variances) if variances > 1e-20 else np.nan
