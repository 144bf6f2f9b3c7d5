"""One person's problem: at each age, offend or not (Section 2.5, equations 2 and 3).

The lump-sum tax is paid in every state, so it affects no choice and is left out.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into, scaled
from crimemodels.punishment.earnings import Grid
from crimemodels.punishment.parameters import AGES, Economy


class Punishment(NamedTuple):
    """All that an offender needs to know about policy."""

    detection: float  # p, per crime
    sentence: float  # λ, in years


class Choices(NamedTuple):
    """The solution of the individual's problem."""

    cutoffs: Array  # by age: a free person offends if base earnings are below this
    value_of_freedom: Array  # V^F - V^P by age and node, if it was asked for


@kernel
def crimes_per_offender(economy: Economy, detection: float) -> float:
    """n(p) = (1 - exp(-νp)) / p: an offender takes each opportunity until caught."""
    if detection == 0:
        return economy.opportunities
    return -math.expm1(-economy.opportunities * detection) / detection


@kernel
def release_probability(punishment: Punishment) -> float:
    """μ = 1 / (1 + λ), each year."""
    return 1 / (1 + punishment.sentence)


@kernel
def prison_risk(economy: Economy, punishment: Punishment) -> float:
    """p̄ = (1 - μ)(1 - exp(-νp)): an offender's chance of starting next year in prison."""
    caught = -math.expm1(-economy.opportunities * punishment.detection)
    return (1 - release_probability(punishment)) * caught


@kernel
def cost_per_crime(economy: Economy, age: int) -> float:
    """d_t = c + b t."""
    return economy.crime_cost + economy.crime_cost_growth * age


@kernel
def gain_from_crime(economy: Economy, detection: float, age: int) -> float:
    """Π_t = n(p) (z (1 - p) - d_t): a detected crime yields no loot."""
    net_loot = economy.loot * (1 - detection) - cost_per_crime(economy, age)
    return crimes_per_offender(economy, detection) * net_loot


@kernel
def choose(economy: Economy, grid: Grid, belief: Punishment, keep_values: bool) -> Choices:
    """The choices of someone who expects the same punishment all their life."""
    detections = np.full(AGES, belief.detection)
    return choose_along(economy, grid, detections, belief.sentence, keep_values)


@kernel
def choose_along(
    economy: Economy, grid: Grid, detections: Array, sentence: float, keep_values: bool
) -> Choices:
    """Given the chance of detection at each age still to come, work back from 65, through

    V^F_t(w) = w + β V^F_{t+1}(γw) + max(0, Π_t - β p̄ [V^F_{t+1}(γw) - V^P_{t+1}(γw)])
    V^P_t(w) = b + β [μ V^F_{t+1}(θw) + (1 - μ) V^P_{t+1}(θw)]
    """
    earnings, size = grid.earnings, grid.earnings.size
    discount, first_age = economy.discount_factor, AGES - detections.size
    free = scaled(earnings, economy.terminal_multiplier * grid.growth[AGES])
    jailed = free.copy()  # at 66 everybody is released
    temptation, unscarred = np.empty(size), np.empty(size)
    cutoffs, value_of_freedom = np.zeros(AGES), np.empty((AGES if keep_values else 0, size))

    for age in range(AGES - 1, first_age - 1, -1):
        belief = Punishment(detections[age - first_age], sentence)
        risk, release = prison_risk(economy, belief), release_probability(belief)
        gain, growth = gain_from_crime(economy, belief.detection, age), grid.growth[age]
        for node in range(size):
            if_free, if_jailed = discount * free[node], discount * jailed[node]
            net_gain = gain - risk * (if_free - if_jailed)
            temptation[node] = net_gain
            free[node] = growth * earnings[node] + if_free + (net_gain if net_gain > 0 else 0.0)
            unscarred[node] = (
                economy.prison_consumption + release * if_free + (1 - release) * if_jailed
            )
        _value_after_scar(unscarred, grid, grid.scar[age], jailed)
        cutoffs[age] = _indifferent_earnings(temptation, earnings)
        if keep_values:
            for node in range(size):
                value_of_freedom[age, node] = free[node] - jailed[node]
    return Choices(cutoffs, value_of_freedom)


@kernel
def _value_after_scar(value: Array, grid: Grid, scar: float, scarred: Array) -> None:
    """scarred(w) = value(w exp(-scar)), linear in w between the nodes and below the first."""
    if scar == 0:
        copy_into(scarred, value)
        return
    nodes = min(int(scar / grid.spacing), value.size - 1)
    slope = (value[1] - value[0]) / (grid.earnings[1] - grid.earnings[0])
    kept = math.exp(-scar)
    for node in range(nodes + 1):
        scarred[node] = value[0] + slope * (kept * grid.earnings[node] - grid.earnings[0])

    weight = math.expm1(nodes * grid.spacing - scar) / math.expm1(-grid.spacing)
    upper, target = value[1:], scarred[nodes + 1 :]  # offset views let the loop vectorise
    for node in range(target.size):
        target[node] = weight * value[node] + (1 - weight) * upper[node]


@kernel
def _indifferent_earnings(temptation: Array, earnings: Array) -> float:
    """Where temptation, which falls with earnings, crosses zero.

    Finding the crossing between nodes makes every outcome continuous in the parameters.
    """
    low, high = 0, temptation.size - 1
    if temptation[high] > 0:
        return np.inf
    while high - low > 1:
        middle = (low + high) // 2
        if temptation[middle] > 0:
            low = middle
        else:
            high = middle
    fall = temptation[low] - temptation[high]
    if not fall > 0:
        return 0.0
    return max(0.0, earnings[low] + (earnings[high] - earnings[low]) * temptation[low] / fall)
