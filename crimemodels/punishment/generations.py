"""Everybody alive, followed year by year from the old steady state, while punishment changes.

Year 0 begins with the announcement. Each cohort meets a different run of years at each age, so each
has its own cut-offs. Tables here are by year and age, and a cohort moves along their diagonals.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into
from crimemodels.punishment.choice import (
    Punishment,
    choose_along,
    cost_per_crime,
    crimes_per_offender,
    prison_risk,
    release_probability,
)
from crimemodels.punishment.earnings import Grid, mass_below
from crimemodels.punishment.equilibrium import cutoffs_under
from crimemodels.punishment.parameters import AGES, BILLIONS, Economy
from crimemodels.punishment.population import (
    arrest_and_release,
    mass_after_scar,
    sum_over_offenders,
)

FREE, JAILED = 0, 1
PRISONERS_EARNINGS, EARNINGS_LOST = 0, 1


class Regime(NamedTuple):
    """Punishment from year 0 on. The last chance of detection lasts for ever."""

    detections: Array
    sentence: float


class World(NamedTuple):
    """The economy, and its people when the news arrives."""

    economy: Economy
    grid: Grid
    people: Array  # by age: the cumulative distributions of the free and the jailed
    ledgers: Array  # by age: prisoners' base earnings, and the base earnings destroyed so far


class Years(NamedTuple):
    """By year, in thousands."""

    crimes: Array
    tempted: Array  # the free and the jailed who are below the yardstick cut-offs
    prisoners: Array
    losses: Array  # all but police spending, in $bn, if they were asked for


@kernel
def _settle_accounts(world: World, age: int, cohort: Array, ledger: Array, year: tuple) -> float:
    """This year's loss from a cohort's prisoners, past and present. It also updates the ledger."""
    economy, grid, (offending, risk, release) = world.economy, world.grid, year
    earnings, kept = ledger[PRISONERS_EARNINGS], math.exp(-grid.scar[age])
    loss = (economy.prisoner_cost - economy.prison_consumption) * cohort[JAILED, -1]
    loss += grid.growth[age] * (earnings + ledger[EARNINGS_LOST])
    at_risk = sum_over_offenders(grid.earnings, cohort[FREE], offending)
    ledger[PRISONERS_EARNINGS] = (1 - release) * kept * earnings + risk * at_risk
    ledger[EARNINGS_LOST] += (1 - kept) * earnings
    if age == AGES - 1:
        loss += economy.terminal_multiplier * grid.growth[AGES] * ledger[EARNINGS_LOST]
    return loss


@kernel
def steady_world(economy: Economy, grid: Grid, old: Punishment) -> World:
    """In a steady state, one cohort's life is a snapshot of all ages."""
    world = World(economy, grid, np.zeros((AGES, 2, grid.earnings.size)), np.zeros((AGES, 2)))
    cutoffs, scarred = cutoffs_under(economy, grid, old), np.empty(grid.earnings.size)
    chances = prison_risk(economy, old), release_probability(old)
    copy_into(world.people[0, FREE], grid.entrants)
    for age in range(AGES - 1):
        cohort, ledger = world.people[age + 1], world.ledgers[age + 1]
        copy_into(cohort.ravel(), world.people[age].ravel())
        copy_into(ledger, world.ledgers[age])
        offending = mass_below(cohort[FREE], grid, cutoffs[age])
        _settle_accounts(world, age, cohort, ledger, (offending, *chances))
        mass_after_scar(cohort[JAILED], grid.scar[age] / grid.spacing, scarred)
        arrest_and_release(cohort[FREE], cohort[JAILED], scarred, offending, chances)
    return world


@kernel
def foreseen_cutoffs(world: World, belief: Regime) -> Array:
    """Cut-offs by year and age, when everybody foresees this regime."""
    years = belief.detections.size
    cutoffs, detections = np.empty((years, AGES)), np.empty(AGES)
    for born in range(1 - AGES, years):
        first = max(-born, 0)
        for age in range(first, AGES):
            detections[age] = belief.detections[min(born + age, years - 1)]
        own = choose_along(world.economy, world.grid, detections[first:], belief.sentence, False)
        for age in range(first, min(AGES, years - born)):
            cutoffs[born + age, age] = own.cutoffs[age]
    return cutoffs


@kernel
def live_through(world: World, cutoffs: Array, actual: Regime, yardstick: Array) -> Years:
    """Choices follow ``cutoffs``, and arrests and releases follow ``actual``, even for those who
    are already in prison. With a ``yardstick`` it counts the tempted, and otherwise the losses.
    """
    economy, grid, years = world.economy, world.grid, actual.detections.size
    found = Years(np.zeros(years), np.zeros(years), np.zeros(years), np.zeros(years))
    scarred = np.empty(grid.earnings.size)
    for born in range(1 - AGES, years):
        first = max(-born, 0)
        cohort, ledger = world.people[first].copy(), world.ledgers[first].copy()
        free, jailed = cohort[FREE], cohort[JAILED]
        for age in range(first, min(AGES, years - born)):
            year = born + age
            now = Punishment(actual.detections[year], actual.sentence)
            chances = prison_risk(economy, now), release_probability(now)
            offending = mass_below(free, grid, cutoffs[year, age])
            crimes = offending * crimes_per_offender(economy, now.detection)
            found.crimes[year] += crimes
            found.prisoners[year] += jailed[-1]
            if yardstick.size:
                found.tempted[year] += mass_below(free, grid, yardstick[year, age])
                found.tempted[year] += mass_below(jailed, grid, yardstick[year, age])
            else:
                loss = crimes * (economy.victim_harm + cost_per_crime(economy, age))
                loss += _settle_accounts(world, age, cohort, ledger, (offending, *chances))
                found.losses[year] += BILLIONS * loss
            mass_after_scar(jailed, grid.scar[age] / grid.spacing, scarred)
            arrest_and_release(free, jailed, scarred, offending, chances)
    return found
