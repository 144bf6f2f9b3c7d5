"""A cohort of dishonest people, followed from 18 to 65 (Appendix B).

In a stationary economy one cohort's life is also a snapshot of all ages. We carry *cumulative*
distributions, so the offenders below any earnings level are just min(F(w), F(cut-off)).
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into
from crimemodels.punishment.choice import (
    Punishment,
    crimes_per_offender,
    prison_risk,
    release_probability,
)
from crimemodels.punishment.earnings import Grid, mass_below
from crimemodels.punishment.parameters import AGES, Economy


class Cohort(NamedTuple):
    """People in thousands, by age."""

    offenders: Array
    prisoners: Array
    tempted: Array  # the free and the jailed who are below the yardstick cut-offs
    crimes: float  # of all ages together
    free: Array  # the cumulative distribution of the free by age, if it was asked for


@kernel
def live(
    economy: Economy, grid: Grid, cutoffs: Array, actual: Punishment, yardstick: Array, keep: bool
) -> Cohort:
    """Choices follow ``cutoffs``, while arrests and releases follow ``actual``."""
    size = grid.earnings.size
    risk, release = prison_risk(economy, actual), release_probability(actual)
    free, jailed, scarred = grid.entrants.copy(), np.zeros(size), np.empty(size)
    offenders, prisoners, tempted = np.empty(AGES), np.empty(AGES), np.empty(AGES)
    free_by_age = np.empty((AGES if keep else 0, size))
    all_offenders = 0.0

    for age in range(AGES):
        offending = mass_below(free, grid, cutoffs[age])
        offenders[age], prisoners[age] = offending, jailed[-1]
        all_offenders += offending
        tempted[age] = mass_below(free, grid, yardstick[age])
        tempted[age] += mass_below(jailed, grid, yardstick[age])
        if keep:
            copy_into(free_by_age[age], free)
        mass_after_scar(jailed, grid.scar[age] / grid.spacing, scarred)
        arrest_and_release(free, jailed, scarred, offending, (risk, release))

    crimes = crimes_per_offender(economy, actual.detection) * all_offenders
    return Cohort(offenders, prisoners, tempted, crimes, free_by_age)


@kernel
def arrest_and_release(
    free: Array, jailed: Array, scarred: Array, offending: float, chances: tuple[float, float]
) -> None:
    """Move a cohort on by a year. ``scarred`` is where that year leaves this year's prisoners."""
    risk, release = chances
    for node in range(free.size):
        sentenced = risk * (offending if offending < free[node] else free[node])
        free[node] += release * scarred[node] - sentenced
        jailed[node] = (1 - release) * scarred[node] + sentenced


@kernel
def mass_after_scar(cumulative: Array, slide: float, scarred: Array) -> None:
    """Whoever is now below a node was, before the prison year, below one ``slide`` nodes up."""
    nodes = min(int(slide), cumulative.size - 1)
    weight = slide - nodes
    lower, upper = cumulative[nodes:], cumulative[nodes + 1 :]
    for node in range(upper.size):
        scarred[node] = (1 - weight) * lower[node] + weight * upper[node]
    for node in range(upper.size, cumulative.size):
        scarred[node] = cumulative[-1]


@kernel
def sum_over_offenders(quantity: Array, free: Array, offending: float) -> float:
    """The total of a quantity over the ``offending`` poorest of the free."""
    counted = min(free[0], offending)
    total = counted * quantity[0]
    for node in range(1, free.size):
        if counted >= offending:
            break
        below = min(free[node], offending)
        total += (below - counted) * 0.5 * (quantity[node - 1] + quantity[node])
        counted = below
    return total


@kernel
def ever_imprisoned(economy: Economy, grid: Grid, cutoffs: Array, actual: Punishment) -> float:
    """The share of dishonest people who go to prison at least once."""
    never = grid.entrants.copy()
    risk = prison_risk(economy, actual)
    for age in range(AGES - 1):  # an arrest at 65 is followed by release
        offending = mass_below(never, grid, cutoffs[age])
        for node in range(never.size):
            never[node] -= risk * (offending if offending < never[node] else never[node])
    return 1 - never[-1] / grid.entrants[-1]
