"""The five ways in which Black men's markets differ, and each one's Shapley share of the gap.

A set of causes is a number whose bits follow the order of CAUSES.
"""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.race_gap.parameters import Params, read_economy

CAUSES = ("borrowing_limit", "efficiency", "hours", "unemployment", "education")
ALL_CAUSES = 2 ** len(CAUSES) - 1
BLACK_LIMIT = list(Params.declared).index("borrowing_limit_black")


@kernel
def keeping(values: Array, causes: int) -> Array:
    """The parameters in which Black men take white men's values, except for these causes."""
    closed = values.copy()
    economy = read_economy(closed)
    if not causes & 1:
        closed[BLACK_LIMIT] = economy.borrowing_limit_white
    for bit, six in enumerate(
        (economy.efficiency_units, economy.hours, economy.unemployment_rates)
    ):
        if not causes & (2 << bit):
            six[3], six[4], six[5] = six[0], six[1], six[2]
    if not causes & 16:
        shares = economy.population_shares
        per_white_man = (shares[3] + shares[4] + shares[5]) / (shares[0] + shares[1] + shares[2])
        for level in range(3):
            shares[3 + level] = per_white_man * shares[level]
    return closed


@kernel
def shapley_values(worth: Array, present: int) -> Array:
    """What each cause adds to ``worth[causes]``, over all orders of adding those present."""
    # k! (4 - k)! / 5!: the share of orders in which a cause comes just after a given k others.
    weights, values = (1 / 5, 1 / 20, 1 / 30, 1 / 20, 1 / 5), np.zeros(len(CAUSES))
    for others in range(ALL_CAUSES):
        count = 0
        for cause in range(values.size):
            count += (others >> cause) & 1
        for cause in range(values.size):
            if not others & (1 << cause):
                added = worth[(others | (1 << cause)) & present] - worth[others & present]
                values[cause] += weights[count] * added
    return values
