"""``solve``: the equilibrium as a reader sees it."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.ceiling import warn_if_crowded
from crimemodels.core.display import PERCENT, Format
from crimemodels.core.jit import Array, kernel, uncompiled
from crimemodels.core.results import Result, outcome
from crimemodels.race_gap.equilibrium import solved
from crimemodels.race_gap.outcomes import by_group, mass_at_ceiling, outcomes_of, wealth_by_race
from crimemodels.race_gap.parameters import GROUPS, Params, read_economy

PER_THOUSAND, SHARE = Format("{} per 1,000 men", 2, 1000), Format("{}%", 1, 100)
NO_CRIME = "nobody commits a crime"
WRONG_WEALTH_GAP = (
    "Black men are richer than white men here. That is false of the United States, where the "
    "paper reports that white households held about five times as much."
)
STATES = ("employed", "unemployed")
RULES = [f"{rule}_{state}" for state in STATES for rule in ("crimes", "consumption", "saving")]


class Solution(Result[Params]):
    """A stationary equilibrium.

    Attributes
    ----------
    groups : DataFrame
        By group: income, wealth, crime, and the shares who steal more than about $50.
    profiles : DataFrame
        By group and level of ``assets``: the ``mass`` of the group there, and its crimes,
        consumption and saving when employed and when unemployed.
    prices : dict
        The wage, both tax rates, the premium and firms' productivity, beside the interest rate,
        capital and mean income.
    wealth : dict
        The mean assets of ``white`` and of ``black`` men.
    """

    # fmt: off
    crime_rate: float = outcome(
        r"\pi_v", "per man and period", "Property crimes", "Definition 1", PER_THOUSAND)
    arrest_ratio: float = outcome(
        "", "ratio", "Arrests per Black man over arrests per white man", "Table 5", Format(),
        "no white man commits a crime")
    crime_rate_white: float = outcome(
        "", "per man and period", "Crimes by white men", "Section 6", PER_THOUSAND)
    crime_rate_black: float = outcome(
        "", "per man and period", "Crimes by Black men", "Section 6", PER_THOUSAND)
    interest_rate: float = outcome(
        "r", "per period", "Interest over 12.3 months", "Equation 1", Format("{}%", 4, 100))
    annual_interest_rate: float = outcome("", "a year", "The same for a year", "Section 5", PERCENT)
    capital: float = outcome("K", "goods", "Capital per man", "Definition 1", Format("{}", 3))
    mean_income: float = outcome(
        r"\bar y", "goods", "Mean pay and benefits, after tax", "Definition 1", Format("{}", 4))
    debt_share_white: float = outcome("", "fraction", "White men in debt", "Table 3", SHARE)
    debt_share_black: float = outcome("", "fraction", "Black men in debt", "Table 3", SHARE)
    inmates_dropout: float = outcome(
        "", "fraction", "Inmates who are dropouts", "Table 5", SHARE, NO_CRIME)
    inmates_college: float = outcome(
        "", "fraction", "Inmates with a degree", "Table 5", SHARE, NO_CRIME)
    inmates_employed: float = outcome(
        "", "fraction", "Inmates who had a job", "Table 5", SHARE, NO_CRIME)
    inmates_black: float = outcome(
        "", "fraction", "Inmates who are Black", "Table 5", SHARE, NO_CRIME)
    # fmt: on

    prices: dict[str, float]
    _groups: np.ndarray
    _profiles: Array

    @property
    def wealth(self) -> dict[str, float]:
        white, black = uncompiled(wealth_by_race)(self._groups.view(np.recarray))
        return {"white": float(white), "black": float(black)}

    def _notes(self) -> list[str]:
        notes = super()._notes()
        if self.params.interest_shortfall:
            white, black = self.wealth.values()
            notes.append(
                "The interest rate is held, so men's assets need not equal capital: white men hold "
                f"{Format('{}', 2)(white)} each, and Black men {Format('{}', 2)(black)}."
            )
            notes += [WRONG_WEALTH_GAP] * (black > white + 1e-6)
        return notes

    @functools.cached_property
    def groups(self) -> pd.DataFrame:
        table = pd.DataFrame(self._groups, index=pd.Index(GROUPS, name="group"))
        return table.drop(columns="employed_crime")

    @functools.cached_property
    def profiles(self) -> pd.DataFrame:
        columns = ["assets", "mass", *RULES]
        tables = [pd.DataFrame(rows, columns=columns) for rows in self._profiles]
        return pd.concat([table.set_index("assets") for table in tables], keys=GROUPS).rename_axis(
            ["group", "assets"]
        )


@kernel
def _solve(values: Array) -> tuple[Any, ...]:
    economy = read_economy(values)
    found = solved(economy)
    profiles = np.empty((6, found.mass.shape[1], 2 + 6))
    for group, plan in enumerate(found.plans):
        for node, row in enumerate(profiles[group]):
            row[0], row[1] = plan.outlook.assets[node], found.mass[group, node]
            for state, choice in enumerate(plan.choices[node]):
                for rule, value in enumerate((choice.crimes, choice.consumption, choice.saving)):
                    row[2 + 3 * state + rule] = value
    checks = found.error, mass_at_ceiling(economy, found.mass)
    return outcomes_of(economy, found), found.prices, by_group(economy, found), profiles, checks


def solve(params: Params | None = None, /, **changes: object) -> Solution:
    """The stationary general equilibrium, with any changes applied.

    Examples
    --------
    ``solve(preset("inferred"))`` is the economy that the book teaches from, ``solve()`` our concave
    version, and ``solve(preset("printed"))`` the paper's model.
    """
    params = Params._resolve(params, changes)
    outcomes, prices, groups, profiles, (error, at_ceiling) = _solve(params._vector())
    warn_if_crowded(at_ceiling)
    return Solution(
        params,
        outcomes._asdict(),
        {"market_error": error, "mass_at_ceiling": at_ceiling},
        prices=prices._asdict(),
        _groups=groups,
        _profiles=profiles,
    )
