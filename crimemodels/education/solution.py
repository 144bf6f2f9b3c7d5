"""``solve``: the equilibrium as a reader sees it."""

import functools
from collections.abc import Iterable

import numpy as np
import pandas as pd

from crimemodels.core.ceiling import warn_if_crowded
from crimemodels.core.display import PERCENT, Format
from crimemodels.core.jit import Array
from crimemodels.core.results import Result, outcome
from crimemodels.education import equilibrium, tables
from crimemodels.education.channels import SETTLED, restored
from crimemodels.education.equilibrium import holding_spending, solve_equilibrium
from crimemodels.education.generations import Closure, Outcome, State, at_given_tax, evaluate
from crimemodels.education.markets import prices_at
from crimemodels.education.outcomes import mass_at_ceiling, outcomes_of
from crimemodels.education.parameters import BENCHMARK_POLICY, POLICY, Params
from crimemodels.education.people import SCHOOLING

GOODS, SHARE = Format("{}", 3), Format("{}%", 1, 100)


class Solution(Result[Params]):
    """A stationary equilibrium. Sums are for cohorts of mass one.

    Attributes
    ----------
    groups : DataFrame
        By schooling and ability group: the share of a cohort, crime, earnings and inheritance.
    ages : DataFrame
        The crime rate of workers by age, for each level of schooling.
    thefts_by_age : Series
        The share of all thefts that people of each age commit.
    inheritances : Series
        The share of youths who inherit each sum.
    prices : dict
        The wage of each level of schooling and the return on saving, after tax, with the loot and
        the chance of being robbed.
    """

    # fmt: off
    crime_rate: float = outcome(
        "", "a year", "Share of the labour force who steal", "Equation 16", Format("{}%", 3, 100))
    dropout_share: float = outcome("", "fraction", "Youths who leave at 16", "Table 8", SHARE)
    college_share: float = outcome("", "fraction", "Youths who finish college", "Table 8", SHARE)
    interest_rate: float = outcome(
        r"\hat r", "a year", "Interest before tax", "Equation 12", PERCENT)
    labour_tax: float = outcome(
        "t_l", "fraction", "The tax that balances the budget", "Equation 15", Format("{}%", 3, 100))
    mean_earnings: float = outcome(
        r"\bar y", "goods a year", "Mean earnings after tax", "Equation 17", GOODS)
    net_output: float = outcome(
        "", "goods a year", "Wages and interest", "Section 5.1", Format("{}", 2))
    wealth_income_ratio: float = outcome(
        "", "years", "Wealth over net output", "Section 4", Format())
    nonpositive_wealth_share: float = outcome(
        "", "fraction", "People out of school with no wealth", "Section 4", SHARE)
    prison_spending: float = outcome("M", "goods a year", "Cost of prisons", "Equation 15", GOODS)
    subsidy_spending: float = outcome(
        "", "goods a year", "Cost of the subsidy", "Equation 15", GOODS)
    tax_revenue: float = outcome("", "goods a year", "Both taxes", "Equation 15", Format("{}", 2))
    # fmt: on

    prices: dict[str, float]
    _record: Array
    _inherited: Array
    _enrolled: Array

    def _state(self) -> State:
        return restored(self.params._vector(), self._record, self._inherited)

    def _held(self) -> Closure:
        return holding_spending(self._record, True)

    def _in_full(self) -> tuple[State, Outcome]:
        """Everybody's decisions, which are too large to keep."""
        state = self._state()
        return state, evaluate(self.params._vector(), self._held(), state, SETTLED)

    @functools.cached_property
    def groups(self) -> pd.DataFrame:
        return tables.groups(*self._in_full())

    @functools.cached_property
    def ages(self) -> pd.DataFrame:
        return tables.ages(self._in_full()[1])

    @functools.cached_property
    def thefts_by_age(self) -> pd.Series:
        return tables.thefts_by_age(self._in_full()[1])

    @functools.cached_property
    def inheritances(self) -> pd.Series:
        grid = pd.Index(self._state().rules.grid, name="inheritance")
        return pd.Series(self._inherited, grid, name="share").loc[0:]

    def lives(self, inheritances: Iterable[float] = (0, 1, 2, 4, 8, 16)) -> pd.DataFrame:
        """By ability group and inheritance: the chance of each schooling, and crime over a life.

        ``crime_rate`` averages over the schooling chosen. The columns ``crime_if_...`` impose one.
        """
        return tables.lives(*self._in_full(), inheritances)


def solved(params: Params, closure: Closure, start: Array) -> Solution:
    state, found = solve_equilibrium(params._vector(), closure, start)
    prices = prices_at(found.economy, state.search.point)._asdict()
    wages = dict(zip((f"wage_{level}" for level in SCHOOLING), prices.pop("wages"), strict=True))
    return Solution(
        params,
        outcomes_of(state, found)._asdict(),
        {
            "market_error": float(np.linalg.norm(found.errors)),
            "mass_at_ceiling": mass_at_ceiling(found),
        },
        prices=wages | prices,
        _record=equilibrium.as_benchmark(state, found),
        _inherited=state.inherited,
        _enrolled=found.enrolled,
    )


def without_reform(params: Params) -> Params:
    return params.replace(**dict(zip(POLICY, BENCHMARK_POLICY, strict=True)), equilibrium="general")


_RECORDS: dict[Params, Array] = {}  # of recent benchmarks


def _benchmark(params: Params) -> Solution:
    solution = solved(params, at_given_tax(), equilibrium.first_guess(params._vector()))
    if len(_RECORDS) > 100:
        _RECORDS.clear()
    _RECORDS[without_reform(params)] = solution._record
    return solution


def benchmark_record(params: Params) -> Array:
    """The benchmark's unknowns, spending and crime, which every policy in that economy shares."""
    record = _RECORDS.get(base := without_reform(params))
    return (_benchmark(base)._record if record is None else record).copy()


def solve(params: Params | None = None, /, **changes: object) -> Solution:
    """The stationary equilibrium, with any changes applied.

    The benchmark is the economy with the preset's policy, at the given ``labour_tax``. Any other
    policy keeps the benchmark's government consumption, and the tax adjusts. With
    ``equilibrium="partial"`` it also keeps the benchmark's interest rate and skill prices.
    """
    params = Params._resolve(params, changes)
    if params.replace(equilibrium="general") == without_reform(params):
        solution = _benchmark(params)
    else:
        record = benchmark_record(params)
        solution = solved(params, holding_spending(record, params.equilibrium == "partial"), record)
    warn_if_crowded(solution.diagnostics["mass_at_ceiling"])
    return solution
