"""What an equilibrium implies, for the country and for one man."""

from typing import NamedTuple

import numpy as np

from crimemodels.addiction.cohort import overall
from crimemodels.addiction.equilibrium import COLLAPSED, Equilibrium
from crimemodels.addiction.lives import YEARS, Rules
from crimemodels.addiction.markets import inmates_of
from crimemodels.addiction.parameters import Economy
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.grids import locate
from crimemodels.numerics.normal import normal_cdf

PATH = ("habit", "use", "thefts", "sales", "chance_of_use")


class Outcomes(NamedTuple):
    """Each is declared in ``Solution``."""

    crime_rate: float
    street_price: float
    prevalence: float
    users_theft_share: float
    prisoners: float
    unemployment_rate: float
    unemployment_tax: float
    mean_income: float
    collapsed: float


@kernel
def outcomes_of(economy: Economy, found: Equilibrium) -> Outcomes:
    prices, ages = found.outcome.prices, found.outcome.census.ages
    thefts, free = overall(ages["thefts"]), overall(ages["free"])
    return Outcomes(
        crime_rate=thefts,
        street_price=prices.street_price if economy.drugs_exist else np.nan,
        prevalence=overall(ages["users"]) / free,
        users_theft_share=overall(ages["users_thefts"]) / thefts,
        prisoners=inmates_of(found.outcome.census),
        unemployment_rate=overall(ages["unemployed"]) / free,
        unemployment_tax=prices.unemployment_tax,
        mean_income=prices.mean_income,
        collapsed=1.0 * (found.status == COLLAPSED),
    )


@kernel
def one_path(economy: Economy, rules: Rules, group: int, draw: int, shocks: Array) -> Array:
    """The rows of PATH by age, for a man never arrested. Shocks are in standard deviations."""
    path, habit = np.zeros((len(PATH), YEARS)), 0.0
    for year in range(YEARS):
        cell, fraction = locate(rules.habits, habit, 0)
        fraction, quantile = min(fraction, 1.0), normal_cdf(shocks[year])
        for node, weight in ((cell, 1 - fraction), (cell + 1, fraction)):
            state, below = (group, year, node, draw), 0.0
            for choice in rules.choices[state][: rules.counts[state] * (weight > 0)]:
                path[4, year] += weight * choice.chance * (choice.use > 0)
                if below <= quantile < below + choice.chance:
                    path[1, year] += weight * choice.use
                    path[2, year] += weight * choice.theft / economy.theft_arrest_probability
                    path[3, year] += weight * choice.sale / economy.sale_arrest_probability
                below += choice.chance
        path[0, year], habit = habit, (1 - economy.habit_depreciation) * habit + path[1, year]
    return path
