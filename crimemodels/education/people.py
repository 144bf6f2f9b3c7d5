"""Survival, ability and earning power by age. Ages are counted from 16."""

import numpy as np

from crimemodels.core.jit import kernel

FIRST_AGE, WORKING_YEARS, LIFETIME = 16, 50, 80
SCHOOLING = ("dropout", "high_school", "college")
SCHOOL_YEARS, HIGH_SCHOOL_YEARS = (0, 2, 5), 2

# The US life tables for 1989-91, at 16 and every fifth age. Pooling the sexes and interpolating in
# logs are our approximations.
_SURVIVORS = (
    *(1, 0.9964, 0.9908, 0.9847, 0.9771, 0.9674, 0.9549, 0.9367, 0.9091),
    *(0.8670, 0.8054, 0.7217, 0.6099, 0.4730, 0.3168, 0.1684, 0.0615),
)
_ALIVE = np.exp(np.interp(np.arange(16, 96), [16, *range(20, 96, 5)], np.log(_SURVIVORS)))
ALIVE = np.append(_ALIVE, 0.0)
SURVIVAL = ALIVE[1:] / ALIVE[:-1]

# The shares are Section 4's. The scores are ours, fitted to the means in Tables 10 and 24.
ABILITY = np.array([0.44, 0.73, 1.02, 1.31])
ABILITY_SHARES = np.array([0.017, 0.066, 0.48, 0.44]) / 1.003

# Table 1, by schooling: the constant, and the slopes on ability, age and its square.
WAGE_EQUATIONS = np.array(
    [
        [0.2185943, 0.3271764, 0.0951891, -0.0011132],
        [0.5775383, 0.3332425, 0.0787976, -0.0008399],
        [-0.1005019, 0.0387147, 0.1396539, -0.0014817],
    ]
)
INTERCEPTS = (0.0, 0.159, -1.164)  # Table 5

# A career is a level of schooling with an ability. Ability does not raise a college graduate's pay
# (footnote 32), so all graduates share the last career.
CAREERS = 9


def _efficiency(career: int) -> np.ndarray:
    schooling, ages = career // 4, FIRST_AGE + np.arange(WORKING_YEARS)
    _, per_point, per_year, per_square = WAGE_EQUATIONS[schooling]
    talent = per_point * ABILITY[career % 4] * (schooling < 2)
    return np.exp(INTERCEPTS[schooling] + talent + per_year * ages + per_square * ages**2)


EFFICIENCY = np.array([_efficiency(career) for career in range(CAREERS)])


@kernel
def career_of(schooling: int, ability: int) -> int:
    return min(4 * schooling + ability, CAREERS - 1)
