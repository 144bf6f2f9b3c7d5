"""A solved economy's people, as tables."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.education.generations import Outcome, State
from crimemodels.education.markets import prices_at
from crimemodels.education.outcomes import prospect_of, working_lives
from crimemodels.education.people import ABILITY, EFFICIENCY, FIRST_AGE, SCHOOLING, WORKING_YEARS

INHERITANCE = Parameter(0.0, "", "goods", "Wealth at 16", "Section 4", "[0, 20]")
SCHOOLING_OF_CAREER = np.array([0, 0, 0, 0, 1, 1, 1, 1, 2])
AGES = pd.RangeIndex(FIRST_AGE, FIRST_AGE + WORKING_YEARS, name="age")


def summary(state: State, outcome: Outcome, picked: Array) -> dict[str, float]:
    """The lives of some youths. ``picked`` is a mask on ``outcome.enrolled``."""
    enrolled, risk = outcome.enrolled * picked, outcome.economy.arrest_probability
    work, prices = (
        working_lives(state, outcome, enrolled),
        prices_at(outcome.economy, state.search.point),
    )
    wages, share = np.array(prices.wages)[SCHOOLING_OF_CAREER], enrolled.sum()
    workers, offenders = work["workers"].sum(), work["offenders"].sum()
    at_liberty = workers - risk * offenders - work["detained"].sum()
    full_year_pay = wages[:, None] * EFFICIENCY
    with np.errstate(invalid="ignore", divide="ignore"):  # an empty group has blank means
        earnings = wages @ work["labour"].sum(axis=1) / at_liberty
        return {
            "share": share,
            "years_at_work": workers / share,
            "crime_rate": offenders / workers,
            "earnings": earnings,
            "income": earnings + (prices.gross_return - 1) * work["assets"].sum() / workers,
            "wage": (full_year_pay * work["workers"]).sum() / workers,
            "offenders_wage": (full_year_pay * work["offenders"]).sum() / offenders,
            "inheritance": (enrolled @ state.rules.grid).sum() / share,
            "ability_score": ABILITY @ enrolled.sum(axis=(1, 2, 3)) / share,
        }


def only(
    ability: object = slice(None), schooling: object = slice(None), offered: object = slice(None)
) -> Array:
    """A mask for ``summary``."""
    mask = np.zeros((4, 3, 2, 1))
    mask[ability, schooling, offered] = 1  # type: ignore[index]
    return mask


def groups(state: State, outcome: Outcome) -> pd.DataFrame:
    rows = {
        (name, ability + 1): summary(state, outcome, only(ability, level))
        for level, name in enumerate(SCHOOLING)
        for ability in range(4)
    }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["schooling", "ability"])
    return table[["share", "crime_rate", "earnings", "inheritance"]]


def ages(outcome: Outcome) -> pd.DataFrame:
    offenders, workers = (
        pd.DataFrame(outcome.census.work[field]).groupby(SCHOOLING_OF_CAREER).sum().T
        for field in ("offenders", "workers")
    )
    return (offenders / workers).set_axis(SCHOOLING, axis=1).set_axis(AGES)


def young_dropout_crime(outcome: Outcome) -> float:
    """The crime rate of dropouts aged 20 to 23."""
    young = outcome.census.work[SCHOOLING_OF_CAREER == 0, 20 - FIRST_AGE : 24 - FIRST_AGE]
    return young["offenders"].sum() / young["workers"].sum()


def thefts_by_age(outcome: Outcome) -> pd.Series:
    thefts = pd.Series(outcome.census.work["offenders"].sum(axis=0), AGES, name="share")
    return thefts / thefts.sum()


def lives(state: State, outcome: Outcome, inheritances: Iterable[float]) -> pd.DataFrame:
    if not isinstance(inheritances, Iterable):
        raise ParameterError(f"inheritances must be a list of sums, not {inheritances!r}.")
    columns = [*SCHOOLING, *(f"crime_if_{level}" for level in SCHOOLING), "crime_rate"]
    rows = {}
    for inheritance in inheritances:
        found = prospect_of(state, outcome, INHERITANCE.checked("An inheritance", inheritance))
        for ability, row in enumerate(np.hstack([found.chances, found.lifetime_crime]), start=1):
            rows[ability, inheritance] = row
    index = pd.MultiIndex.from_tuples(rows, names=["ability", "inheritance"])
    return pd.DataFrame(list(rows.values()), index, columns).sort_index()
