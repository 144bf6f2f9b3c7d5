"""``solve``: the equilibrium as a reader sees it."""

import functools
import warnings

import numpy as np
import pandas as pd

from crimemodels.core.display import PERCENT, Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.results import Result, outcome
from crimemodels.punishment.choice import crimes_per_offender, prison_risk
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import cutoffs_under, find_equilibrium, policy_of
from crimemodels.punishment.parameters import AGES, FIRST_AGE, Economy, Params, as_economy
from crimemodels.punishment.population import ever_imprisoned
from crimemodels.punishment.welfare import Accounts, tally, total_loss

BILLION_DOLLARS = Format("${}bn")


class Solution(Result[Params]):
    """A stationary equilibrium.

    Attributes
    ----------
    losses : dict
        The five parts of ``welfare_loss``, in $bn.
    profiles : DataFrame
        By age: the ``cutoff`` earnings ($100 a year) below which a free dishonest person offends,
        infinite if all do; and ``offenders``, ``crimes`` and ``prisoners`` in thousands.
    params, diagnostics
        The parameters, and how the solve went.
    """

    # fmt: off
    crimes: float = outcome(
        "v", "thousands a year", "Property crimes", "Definition 2.1", Format("{} million", 2, 1e-3))
    prisoners: float = outcome(
        "N^P", "thousands", "People in prison for them", "Section 2.4", Format("{} thousand", 1))
    detection_probability: float = outcome(
        "p", "fraction", "Chance that a crime is detected", "Equation 1", Format("{}%", 3, 100))
    welfare_loss: float = outcome(
        "L", "$bn a year", "Yearly cost of crime and punishment", "Section 2.6", BILLION_DOLLARS)
    security_spending: float = outcome(
        r"k + \kappa N^P", "$bn a year", "Spending on police and prisons", "Section 2.4",
        BILLION_DOLLARS)
    crimes_per_offender: float = outcome(
        "n", "a year", "Crimes per offender", "Section 2.2", Format("{} a year"))
    prison_risk: float = outcome(
        r"\bar p", "fraction", "An offender's yearly chance of prison", "Section 2.2", PERCENT)
    ever_imprisoned: float = outcome(
        "", "fraction", "Share of everybody who ever goes to prison", "Section 3.3", PERCENT)
    # fmt: on

    losses: dict[str, float]
    _by_age: dict[str, Array]

    @functools.cached_property
    def profiles(self) -> pd.DataFrame:
        ages = pd.Index(np.arange(FIRST_AGE, FIRST_AGE + AGES), name="age")
        return pd.DataFrame(self._by_age, index=ages)


@kernel
def _solve(economy: Economy) -> tuple[tuple[float, ...], Accounts, Array, tuple[float, int, float]]:
    grid = build_grid(economy)
    punishment, gap, passes = find_equilibrium(economy, grid, policy_of(economy))
    cutoffs = cutoffs_under(economy, grid, punishment)
    accounts = tally(economy, grid, cutoffs, punishment)
    outcomes = (
        accounts.crimes,
        accounts.prisoners,
        punishment.detection,
        total_loss(accounts.losses),
        accounts.losses.police + accounts.losses.prisons,
        crimes_per_offender(economy, punishment.detection),
        prison_risk(economy, punishment),
        economy.dishonest_share * ever_imprisoned(economy, grid, cutoffs, punishment),
    )
    for age in range(AGES):
        cutoffs[age] *= grid.growth[age]
    above_grid = 1 - grid.entrants[-1] / (economy.dishonest_share * economy.cohort_size)
    return outcomes, accounts, cutoffs, (gap, passes, above_grid)


def solve(params: Params | None = None, /, **changes: object) -> Solution:
    """The stationary equilibrium, at the given parameters with any changes applied.

    Examples
    --------
    ``solve()`` is the United States in 2004; ``solve(police_spending=20)`` has fewer police.
    """
    params = Params._resolve(params, changes)
    outcomes, accounts, cutoffs, (gap, passes, above_grid) = _solve(as_economy(params))
    if above_grid > 1e-5:
        warnings.warn(
            f"Schooling lifts {above_grid:.3%} of people above the top of the earnings grid, "
            "where they are not counted. Lower schooling_spending.",
            stacklevel=2,
        )
    return Solution(
        params,
        dict(zip(Solution.declared, outcomes, strict=True)),
        {"detection_gap": gap, "passes": passes, "share_above_grid": above_grid},
        losses=accounts.losses._asdict(),
        _by_age={
            "cutoff": cutoffs,
            "offenders": accounts.offenders_by_age,
            "crimes": accounts.crimes_by_age,
            "prisoners": accounts.prisoners_by_age,
        },
    )
