"""The 26 moments: the data, their weights, and the model's counterparts (Tables 2.4 and 2.10)."""

import math

import numpy as np

from crimemodels.addiction.cohort import LEAST_SPENDING, SPENDING_STEP, Census, overall, total
from crimemodels.addiction.markets import inmates_of
from crimemodels.core.jit import Array, kernel

USE_AGES = ((16, 18), (19, 21), (22, 24), (25, 27), (28, 31), (32, 35), (36, 40), (41, 65))
WORK_AGES = ((16, 65), (16, 25), (26, 35), (36, 65))
PERCENTILES = (25, 40, 50, 60, 75)


def _by_age(
    name: str, ages: tuple[tuple[int, int], ...], values: tuple[float, ...]
) -> dict[str, float]:
    return {f"{name}_{low}_{high}": value for (low, high), value in zip(ages, values, strict=True)}


DATA = {
    "crime_rate": 0.046,
    **_by_age("prevalence", USE_AGES, (0.065, 0.056, 0.074, 0.039, 0.053, 0.058, 0.035, 0.004)),
    "persistence": 0.482,
    **{
        f"spending_{p}": float(sum)
        for p, sum in zip(PERCENTILES, (250, 560, 900, 1400, 2750), strict=True)
    },
    "inmates_theft": 0.526,
    "inmates_sale": 0.349,
    "inmates_use": 0.125,
    **_by_age("unemployment_users", WORK_AGES, (0.1109, 0.163, 0.1038, 0.0448)),
    **_by_age("unemployment_others", WORK_AGES, (0.0415, 0.0757, 0.0401, 0.0312)),
}
# Ours, since the thesis's own criterion uses moments that it does not print.
IMPORTANCE = dict.fromkeys(DATA, 1.0) | {"crime_rate": 5.0, "persistence": 2.0}
IMPORTANCE |= {name: 3.0 for name in DATA if name.startswith("unemployment_others")}
MOMENT_COUNT = len(DATA)


@kernel
def _percentile(spending: Array, share: float) -> float:
    """Each point's mass is spread evenly, in logs, halfway to its neighbours."""
    wanted, below = share * spending.sum(), 0.0
    for place, mass in enumerate(spending):
        if below + mass >= wanted > below:
            return LEAST_SPENDING * math.exp(
                SPENDING_STEP * (place - 0.5 + (wanted - below) / mass)
            )
        below += mass
    return np.nan


@kernel
def moments_of(census: Census) -> Array:
    """In the order of DATA."""
    ages, moments, inmates = census.ages, np.empty(MOMENT_COUNT), inmates_of(census)
    free, users, idle, idle_users = (
        ages["free"],
        ages["users"],
        ages["unemployed"],
        ages["unemployed_users"],
    )
    moments[0] = overall(ages["thefts"])
    for index, (first, last) in enumerate(USE_AGES):
        moments[1 + index] = total(users, first, last) / total(free, first, last)
    moments[9] = overall(ages["repeaters"]) / overall(ages["last_users"])
    for index, percentile in enumerate(PERCENTILES):
        moments[10 + index] = _percentile(census.spending, percentile / 100)
    moments[15], moments[16] = (
        overall(ages["for_theft"]) / inmates,
        overall(ages["for_sale"]) / inmates,
    )
    moments[17] = overall(ages["for_use"]) / inmates
    for index, (first, last) in enumerate(WORK_AGES):
        using, idle_using = total(users, first, last), total(idle_users, first, last)
        moments[18 + index] = idle_using / using
        others = max(total(free, first, last) - using, 1e-300)
        moments[22 + index] = max(total(idle, first, last) - idle_using, 0.0) / others
    return moments
