"""``solve``: the equilibrium, and welfare against no severance, as a reader sees them."""

import functools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from crimemodels.core.ceiling import warn_if_crowded
from crimemodels.core.display import PERCENT, Format
from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.core.results import Result, outcome
from crimemodels.severance import careers, welfare
from crimemodels.severance.equilibrium import Equilibrium, find_equilibrium, require_solved
from crimemodels.severance.households import lifetime_utility
from crimemodels.severance.outcomes import allocation_of, mass_at_ceiling, wealth_by_age
from crimemodels.severance.parameters import Params, read_economy

GOODS, SHARE, LOG_POINTS = Format("{}", 3), Format("{}%", 1, 100), Format("{} log points", 2, 100)
AGES = pd.Index(careers.FIRST_AGE + careers.AGE_STEP * np.arange(careers.LEVELS), name="age")
TENURES = pd.Index(careers.TENURE_STEP * np.arange(careers.LEVELS), name="tenure")
WEALTH = Parameter(0.0, "", "goods", "Assets", "", "[0, 100]")


class Solved(NamedTuple):
    """An equilibrium with its lifetime utilities."""

    found: Equilibrium
    values: Array
    summary: Array


class Solution(Result[Params]):
    """A stationary equilibrium, and welfare against the same economy without severance.

    ``log_welfare`` is negative for a loss. ``compensation`` is the same comparison seen from the
    economy with severance, exp(-log_welfare) - 1, and so is positive for a loss.

    Attributes
    ----------
    ages : DataFrame
        By age level: the share of people, their mean wealth, and their ``log_welfare``.
    wages : DataFrame
        By age level and years of tenure.
    """

    # fmt: off
    log_welfare: float = outcome(
        "", "log points", "Log consumption equivalent, for the population", "Ours", LOG_POINTS)
    compensation: float = outcome(
        "", "fraction", "Extra consumption that would make up for severance", "Table 4.5", PERCENT)
    output: float = outcome("Y", "per period", "Output per person", "Table 4.3", GOODS)
    mutual_fund: float = outcome("F", "goods", "Assets of the firms' fund", "Equation 4.6", GOODS)
    interest_rate: float = outcome(
        "r", "per period", "Interest over two months", "Equation 4.7", Format("{}%", 4, 100))
    annual_interest_rate: float = outcome("", "a year", "The same for a year", "Table 4.1", PERCENT)
    newborn_log_welfare: float = outcome(
        "", "log points", "Log consumption equivalent, for the newborn", "Ours", LOG_POINTS)
    capital: float = outcome("K", "goods", "Wealth, with the fund", "Definition 3", Format())
    investment_share: float = outcome("", "fraction", "Investment over output", "Table 4.3", SHARE)
    labour_share: float = outcome("", "fraction", "Wages over output", "Table 4.3", SHARE)
    severance_paid: float = outcome("", "per period", "Severance per worker", "Table 4.3", GOODS)
    profits: float = outcome("", "per period", "Profits before severance", "Table 4.3", GOODS)
    tax: float = outcome("l", "per period", "Each worker's tax for benefits", "Table 4.3", GOODS)
    borrowing_limit: float = outcome("-d", "goods", "Lowest assets", "Table 4.3", GOODS)
    constrained_share: float = outcome("", "fraction", "People at that limit", "Table 4.3", SHARE)
    unemployment_rate: float = outcome("", "fraction", "People out of work", "Definition 3", SHARE)
    # fmt: on

    _own: Solved
    _benchmark: Solved

    @functools.cached_property
    def ages(self) -> pd.DataFrame:
        gains = (self._own.summary - self._benchmark.summary)[welfare.FIRST_LEVEL :]
        shares = self._own.found.shares.reshape(careers.LEVELS, -1).sum(axis=1)
        columns = {"share": shares, "wealth": wealth_by_age(self._own.found), "log_welfare": gains}
        return pd.DataFrame(columns, index=AGES)

    @functools.cached_property
    def wages(self) -> pd.DataFrame:
        return by_age_and_tenure(self._own.found.paid.wages)

    def welfare_by_wealth(self, wealth: Iterable[float] = (0, 10, 30, 100)) -> pd.DataFrame:
        """``log_welfare`` by age (rows), for people with the same assets (columns) in both cases.

        Tenure and unemployment are averaged over. Those with tenure thus hold a claim to severance
        that they have not had to save for.
        """
        if not isinstance(wealth, Iterable):
            raise ParameterError(f"wealth must be a list of levels of assets, not {wealth!r}.")
        levels = [WEALTH.checked("A level of wealth", level) for level in wealth]
        equivalent = functools.partial(welfare.log_equivalent, read_economy(self.params._vector()))
        shares, tables = self._own.found.shares.reshape(careers.LEVELS, -1, 1), []
        for found, values, _ in (self._own, self._benchmark):
            at_levels = np.array([np.interp(levels, found.people.grid, row) for row in values])
            means = (shares * at_levels.reshape(*shares.shape[:2], -1)).sum(axis=1) / shares.sum(
                axis=1
            )
            tables.append(
                pd.DataFrame(means, AGES, pd.Index(levels, name="wealth")).map(equivalent)
            )
        return tables[0] - tables[1]


def by_age_and_tenure(by_state: Array) -> pd.DataFrame:
    return pd.DataFrame(by_state.reshape(careers.LEVELS, -1)[:, careers.NEW_HIRE :], AGES, TENURES)


def equilibrium_of(params: Params) -> Equilibrium:
    """The equilibrium, or an error that names the state in which income is not positive."""
    found = find_equilibrium(read_economy(params._vector()))
    try:
        require_solved(found.status)
    except ParameterError as error:
        level, place = divmod(found.status, careers.PER_AGE)
        who = f"with {TENURES[place - 1]} years of tenure" if place else "out of work"
        budgets = found.budgets
        income = budgets.incomes[found.status] + (budgets.gross_return - 1) * min(budgets.limit, 0)
        raise ParameterError(
            f"At age {AGES[level]} {who}, income at the limit would be {income:.3g}. {error}"
        ) from None
    return found


def _solved(params: Params) -> Solved:
    found, economy = equilibrium_of(params), read_economy(params._vector())
    values = lifetime_utility(economy, found.people)
    return Solved(found, values, welfare.summarise(economy, found.people, values))


@functools.lru_cache(maxsize=2)
def _benchmark(params: Params) -> Solved:
    return _solved(params)


def solve(params: Params | None = None, /, **changes: object) -> Solution:
    """The stationary equilibrium, with any changes applied.

    Examples
    --------
    ``solve(severance_months=6).log_welfare`` compares six months of severance with none.
    """
    params = Params._resolve(params, changes)
    own = _solved(params)
    benchmark = _benchmark(params.replace(severance_months=0)) if params.severance_months else own
    gains, at_ceiling = own.summary - benchmark.summary, mass_at_ceiling(own.found)
    warn_if_crowded(at_ceiling)
    measures = {
        "log_welfare": gains[welfare.EVERYBODY],
        "compensation": welfare.compensation(gains[welfare.EVERYBODY]),
        "newborn_log_welfare": gains[welfare.NEWBORN],
    }
    return Solution(
        params,
        allocation_of(read_economy(params._vector()), own.found)._asdict() | measures,
        {"market_error": abs(own.found.error), "mass_at_ceiling": at_ceiling},
        _own=own,
        _benchmark=benchmark,
    )
