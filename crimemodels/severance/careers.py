"""Age, tenure and unemployment (Sections 4.2.3 and 4.2.5). None of it depends on prices.

The 132 states run through the 11 ages. Within each come the unemployed, and then the 11 tenures. So
every move is to a later state, apart from losing a job and losing a step of age.
"""

import math

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import solve_linear
from crimemodels.severance.parameters import Economy

LEVELS, PER_AGE, STATES = 11, 12, 132
UNEMPLOYED, NEW_HIRE = 0, 1  # places within an age
FIRST_AGE, AGE_STEP, TENURE_STEP = 20, 4, 2  # in years
PEAK = 7  # beyond this level a step back would raise pay, so skills are not lost there
REGRESSION_PERIODS = 6.5  # a year, in Table 4.2's regression


@kernel
def efficiency(economy: Economy, state: int) -> float:
    """Table 4.2's fitted earnings. The unemployed produce nothing."""
    level, place = divmod(state, PER_AGE)
    age = REGRESSION_PERIODS * (FIRST_AGE + AGE_STEP * level)
    tenure = REGRESSION_PERIODS * TENURE_STEP * (place - NEW_HIRE)
    log_pay = 0.25533 + age * (0.04747 + age * (economy.age_curvature + age * 9.47e-8))
    log_pay += tenure * (0.00395 + tenure * (-1e-5 + tenure * 1.83e-8))
    return economy.efficiency_scale * math.exp(log_pay) * (place != UNEMPLOYED)


@kernel
def prospects(economy: Economy, state: int) -> tuple:
    """A survivor's chance of staying put and of dismissal, and three (state, chance) pairs."""
    level, place = divmod(state, PER_AGE)
    if place == UNEMPLOYED:
        hired = economy.job_finding_probability
        rusty = (1 - hired) * economy.skill_loss_probability * (0 < level <= PEAK)
        moves = (state + NEW_HIRE, hired), (max(state - PER_AGE, 0), rusty), (state, 0.0)
        return 1 - hired - rusty, 0.0, moves
    kept = 1 - economy.separation_probability
    ages = economy.ageing_probability * (level < LEVELS - 1)
    climbs = economy.tenure_probability * (place < PER_AGE - 1)
    last = STATES - 1
    moves = (
        (min(state + 1, last), kept * (1 - ages) * climbs),
        (min(state + PER_AGE, last), kept * ages * (1 - climbs)),
        (min(state + PER_AGE + 1, last), kept * ages * climbs),
    )
    return kept * (1 - ages) * (1 - climbs), 1 - kept, moves


@kernel
def time_spent(economy: Economy, discount: float) -> Array:
    """The periods that a newborn expects to spend in each state, with this discount on each."""
    system, birth = np.eye(STATES), np.zeros(STATES)
    for state in range(STATES):
        stays, dismissed, moves = prospects(economy, state)
        system[state, state] -= discount * stays
        system[state - state % PER_AGE, state] -= discount * dismissed
        for other, chance in moves:
            system[other, state] -= discount * chance
    birth[0] = 1.0
    return solve_linear(system, birth)


@kernel
def population(economy: Economy) -> Array:
    """The share of people in each state."""
    shares = time_spent(economy, economy.survival_probability)
    for state in range(STATES):
        shares[state] *= 1 - economy.survival_probability
    return shares
