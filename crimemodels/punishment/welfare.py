"""What crime and its punishment cost society each year (Section 2.6)."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import scaled
from crimemodels.punishment.choice import (
    Punishment,
    cost_per_crime,
    crimes_per_offender,
    prison_risk,
    release_probability,
)
from crimemodels.punishment.earnings import Grid
from crimemodels.punishment.parameters import AGES, BILLIONS, Economy
from crimemodels.punishment.police import spending_needed
from crimemodels.punishment.population import live, sum_over_offenders


class Losses(NamedTuple):
    """The five parts of the welfare loss, in $bn. Loot only changes hands, so it is not one."""

    police: float
    prisons: float
    crime: float  # victims' harm and offenders' costs
    freedom: float  # what prisoners would have earned, less what prison is worth to them
    human_capital: float  # earning power destroyed by prison


class Accounts(NamedTuple):
    """The economy under one punishment."""

    crimes: float
    prisoners: float
    losses: Losses
    idle_earnings: float  # what prisoners would earn if released, in $bn
    crimes_by_age: Array
    offenders_by_age: Array
    prisoners_by_age: Array


@kernel
def total_loss(losses: Losses) -> float:
    return losses.police + losses.prisons + losses.crime + losses.freedom + losses.human_capital


@kernel
def tally(economy: Economy, grid: Grid, cutoffs: Array, punishment: Punishment) -> Accounts:
    """Follow a cohort and add up the losses. Police cost what this detection rate needs."""
    cohort = live(economy, grid, cutoffs, punishment, cutoffs, True)
    crimes_by_age = scaled(cohort.offenders, crimes_per_offender(economy, punishment.detection))
    risk, release = prison_risk(economy, punishment), release_probability(punishment)
    career_left = _career_left(economy, grid)

    prisoners, harm, idle, destroyed = 0.0, 0.0, 0.0, 0.0
    jailed_earnings = 0.0  # the sum of prisoners' base earnings
    for age in range(AGES):
        prisoners += cohort.prisoners[age]
        harm += crimes_by_age[age] * (economy.victim_harm + cost_per_crime(economy, age))
        idle += jailed_earnings * grid.growth[age]
        kept = math.exp(-grid.scar[age])
        destroyed += jailed_earnings * (1 - kept) * career_left[age]
        at_risk = sum_over_offenders(grid.earnings, cohort.free[age], cohort.offenders[age])
        jailed_earnings = (1 - release) * kept * jailed_earnings + risk * at_risk

    losses = Losses(
        police=spending_needed(economy, punishment.detection, cohort.crimes),
        prisons=BILLIONS * economy.prisoner_cost * prisoners,
        crime=BILLIONS * harm,
        freedom=BILLIONS * (idle - economy.prison_consumption * prisoners),
        human_capital=BILLIONS * destroyed,
    )
    return Accounts(
        cohort.crimes,
        prisoners,
        losses,
        BILLIONS * idle,
        crimes_by_age,
        cohort.offenders,
        cohort.prisoners,
    )


@kernel
def _career_left(economy: Economy, grid: Grid) -> Array:
    """Earnings still to come after each age, per unit of base earnings."""
    career_left = np.empty(AGES)
    career_left[-1] = economy.terminal_multiplier * grid.growth[AGES]
    for age in range(AGES - 2, -1, -1):
        career_left[age] = career_left[age + 1] + grid.growth[age + 1]
    return career_left
