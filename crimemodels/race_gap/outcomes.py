"""What an equilibrium implies, for each group and for the country (Tables 4 and 5)."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.grids import mass_below
from crimemodels.numerics.linear import dot
from crimemodels.race_gap.choice import Choice, Situation
from crimemodels.race_gap.equilibrium import Equilibrium
from crimemodels.race_gap.markets import situation_of
from crimemodels.race_gap.parameters import PERIODS_A_YEAR, Economy

NOTICEABLE_LOOT = 0.00189  # Table 4 counts a man as offending if he steals this much, about $50
GROUP = np.dtype(
    [
        (name, "f8")
        for name in (
            *("population_share", "income", "mean_assets", "debt_share", "crime_rate"),
            *("employed_crime", "offending_employed", "offending_unemployed"),
        )
    ]
)


class Outcomes(NamedTuple):
    """Each is declared in ``Solution``."""

    crime_rate: float
    arrest_ratio: float
    crime_rate_white: float
    crime_rate_black: float
    interest_rate: float
    annual_interest_rate: float
    capital: float
    mean_income: float
    debt_share_white: float
    debt_share_black: float
    inmates_dropout: float
    inmates_college: float
    inmates_employed: float
    inmates_black: float


@borrowing
def _is_counted(economy: Economy, situation: Situation, choice: Choice) -> bool:
    stolen = situation.loot * choice.crimes if economy.count_at_full_loot else choice.loot
    return stolen >= NOTICEABLE_LOOT


@kernel
def by_group(economy: Economy, found: Equilibrium) -> np.ndarray:
    groups: np.ndarray = np.zeros(6, GROUP)
    for index, plan in enumerate(found.plans):
        group, mass, assets = groups[index], found.mass[index], plan.outlook.assets
        situation = situation_of(economy, found.prices, index)
        (working, idle), (pay, benefit) = situation.chances, situation.incomes
        group.population_share = economy.population_shares[index]
        group.income = working * pay + idle * benefit + found.prices.premium
        group.mean_assets, group.debt_share = dot(mass, assets), mass_below(assets, mass, 0.0)
        for node in range(mass.size):
            employed, unemployed = plan.choices[node, 0], plan.choices[node, 1]
            group.employed_crime += mass[node] * working * employed.crimes
            group.crime_rate += mass[node] * (working * employed.crimes + idle * unemployed.crimes)
            group.offending_employed += mass[node] * _is_counted(economy, situation, employed)
            group.offending_unemployed += mass[node] * _is_counted(economy, situation, unemployed)
    return groups


@kernel
def wealth_by_race(groups: np.ndarray) -> tuple[float, float]:
    """White men's mean assets, and Black men's."""
    men, assets = np.zeros(2), np.zeros(2)
    for index, group in enumerate(groups):
        men[index // 3] += group.population_share
        assets[index // 3] += group.population_share * group.mean_assets
    return assets[0] / men[0], assets[1] / men[1]


@kernel
def _ratio(part: float, whole: float) -> float:
    return part / whole if whole > 0 else np.nan


@kernel
def outcomes_of(economy: Economy, found: Equilibrium) -> Outcomes:
    """Every crime carries the same risk of arrest, so shares of inmates are shares of crimes."""
    men, crimes, debtors, by_schooling, employed = (
        np.zeros(2), np.zeros(2), np.zeros(2), np.zeros(3), 0.0
    )  # fmt: skip
    for index, group in enumerate(by_group(economy, found)):
        race, schooling = divmod(index, 3)
        men[race] += group.population_share
        crimes[race] += group.population_share * group.crime_rate
        debtors[race] += group.population_share * group.debt_share
        by_schooling[schooling] += group.population_share * group.crime_rate
        employed += group.population_share * group.employed_crime
    total, prices = crimes[0] + crimes[1], found.prices
    return Outcomes(
        crime_rate=total,
        arrest_ratio=_ratio(crimes[1] / men[1], crimes[0] / men[0]),
        crime_rate_white=crimes[0] / men[0],
        crime_rate_black=crimes[1] / men[1],
        interest_rate=prices.interest_rate,
        annual_interest_rate=(1 + prices.interest_rate) ** PERIODS_A_YEAR - 1,
        capital=prices.capital,
        mean_income=prices.mean_income,
        debt_share_white=debtors[0] / men[0],
        debt_share_black=debtors[1] / men[1],
        inmates_dropout=_ratio(by_schooling[0], total),
        inmates_college=_ratio(by_schooling[2], total),
        inmates_employed=_ratio(employed, total),
        inmates_black=_ratio(crimes[1], total),
    )


@kernel
def mass_at_ceiling(economy: Economy, mass: Array) -> float:
    total = 0.0
    for group in range(6):
        total += economy.population_shares[group] * mass[group, -1]
    return total
