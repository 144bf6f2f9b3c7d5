"""The model's counterparts of the data's moments (Section 3.2)."""

import math

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.punishment.channels import neighbours, state_under
from crimemodels.punishment.choice import Punishment, choose, crimes_per_offender
from crimemodels.punishment.earnings import Grid
from crimemodels.punishment.equilibrium import policy_of
from crimemodels.punishment.parameters import AGES, Economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.population import live, sum_over_offenders

# Positions among the first stage's moments, after the shares of the 15 age groups.
AGE_GROUPS = 15
CRIMES, PRISONERS, VALUE_OF_FREEDOM, OFFENDING = range(AGE_GROUPS, AGE_GROUPS + 4)
SINGLE_YEARS = 7  # ages 18 to 24 are a group each; five-year groups follow, up to 64


@kernel
def first_stage_moments(economy: Economy, grid: Grid, detection: float) -> Array:
    """The 19 moments. They need p but not the police technology. NaN if nobody offends."""
    punishment = Punishment(detection, economy.sentence_years)
    cutoffs, value_of_freedom = choose(economy, grid, punishment, True)
    cohort = live(economy, grid, cutoffs, punishment, cutoffs, True)
    offenders = cohort.crimes / crimes_per_offender(economy, detection)

    moments = np.zeros(OFFENDING + 1)
    for age in range(AGES):
        offending = cohort.offenders[age]
        if age < AGES - 1:
            # Every offender runs the same risk, so shares of arrests are shares of offenders.
            group = age if age < SINGLE_YEARS else SINGLE_YEARS + (age - SINGLE_YEARS) // 5
            moments[group] += offending / (offenders - cohort.offenders[-1])
        moments[PRISONERS] += cohort.prisoners[age]
        at_stake = sum_over_offenders(value_of_freedom[age], cohort.free[age], offending)
        moments[VALUE_OF_FREEDOM] += at_stake / offenders
    moments[CRIMES] = cohort.crimes
    youngest = (cohort.offenders[0] + cohort.offenders[1]) / (2 * economy.cohort_size)
    moments[OFFENDING] = -math.expm1(-economy.opportunities) * youngest  # at least one opportunity
    return moments


def police_elasticity(economy: Economy, grid: Grid, crimes: float) -> float:
    """The percentage change in equilibrium crime for one percent more police spending."""
    low, high, distance = neighbours(policy_of(economy), True)
    change = state_under(economy, grid, high).crimes - state_under(economy, grid, low).crimes
    return change / distance * economy.police_spending / crimes


def prisoner_elasticity(economy: Economy, detection: float, crimes: float, jailed: float) -> float:
    """The paper's approximation (Appendix D.2.3): one prisoner fewer is one offender more."""
    rate = crimes_per_offender(economy, detection)
    # Those extra crimes also load the police, so that each offender lasts a little longer.
    more, fewer = (
        crimes_per_offender(economy, detection_achieved(economy, economy.police_spending, caseload))
        for caseload in (1.01 * crimes, 0.99 * crimes)
    )
    return -(rate + (more - fewer) / 0.02) * jailed / crimes
