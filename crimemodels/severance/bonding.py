"""Wages at a given interest rate, and what a job is worth to a new hire (Section 4.5.1)."""

import pandas as pd

from crimemodels.core.parameters import Parameter
from crimemodels.severance.careers import NEW_HIRE, PER_AGE
from crimemodels.severance.contracts import contracts_at, job_values
from crimemodels.severance.parameters import Params, read_economy
from crimemodels.severance.solution import AGES, by_age_and_tenure

INTEREST = Parameter(0.005, "r", "per period", "A fixed interest rate", "Ours", "[0, 0.05]")


def wage_schedule(
    params: Params | None = None, /, *, interest_rate: float = 0.005, **changes: object
) -> pd.DataFrame:
    """Wages by age and tenure at a fixed interest rate. Unlike in ``solve``, any sign will do."""
    economy = read_economy(Params._resolve(params, changes)._vector())
    return by_age_and_tenure(
        contracts_at(economy, INTEREST.checked("interest_rate", interest_rate)).wages
    )


def new_hires(
    params: Params | None = None, /, *, interest_rate: float = 0.005, **changes: object
) -> pd.DataFrame:
    """By age: the entry wage, and the present values of wages, severance and ``total``."""
    economy = read_economy(Params._resolve(params, changes)._vector())
    rate = INTEREST.checked("interest_rate", interest_rate)
    paid = contracts_at(economy, rate)
    wages, severance = job_values(economy, rate, paid)
    columns = {
        "entry_wage": paid.wages,
        "wages": wages,
        "severance": severance,
        "total": wages + severance,
    }
    return pd.DataFrame({name: column[NEW_HIRE::PER_AGE] for name, column in columns.items()}, AGES)
