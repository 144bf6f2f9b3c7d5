"""``solve``: the equilibrium as a reader sees it."""

import functools
from collections.abc import Mapping

import numpy as np
import pandas as pd

from crimemodels.addiction.equilibrium import (
    Equilibrium,
    error_of,
    find_equilibrium,
    in_force,
    require_solved,
)
from crimemodels.addiction.lives import (
    FIRST_AGE,
    RECKLESS,
    SCHOOLING,
    UNEMPLOYED,
    YEARS,
    Rules,
    new_rules,
)
from crimemodels.addiction.markets import Outcome, evaluate
from crimemodels.addiction.outcomes import PATH, one_path, outcomes_of
from crimemodels.addiction.parameters import Economy, Params, preset, read_economy
from crimemodels.core.display import PERCENT, Format
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.core.results import Result, outcome

COLLAPSE_NOTE = (
    "Collapsed: the baseline's kind of equilibrium ends on the way to these settings. This is "
    "another, with far more use and a far higher tax."
)
AGE = Parameter(16, "", "", "Age", "", "[16, 65]")
SHOCK = Parameter(2.0, "", "standard deviations", "A year's taste shock", "", "[-5, 5]")
AGES = pd.RangeIndex(FIRST_AGE, FIRST_AGE + YEARS, name="age")


class Solution(Result[Params]):
    """A stationary equilibrium, for men aged 16 to 65.

    Attributes
    ----------
    ages : DataFrame
        By age: prevalence, unemployment, and thefts and sales per free man.
    offenders : DataFrame
        The shares of free men, thefts and sales that belong to users, and to men in a reckless
        year. A man can be both. A share of nothing is blank.
    """

    # fmt: off
    crime_rate: float = outcome(
        r"\pi_v", "per man and year", "Thefts", "Section 2.5.2", PERCENT)
    street_price: float = outcome(
        "p", "per 100 g", "Price of drugs", "Definition 1", Format("{}", 4), "there are no drugs")
    prevalence: float = outcome("", "fraction", "Free men who use", "Table 2.10", PERCENT)
    users_theft_share: float = outcome(
        "", "fraction", "Thefts that users commit", "Ours", Format("{}%", 1, 100), "nobody steals")
    prisoners: float = outcome("", "fraction", "Men in prison", "Definition 1", PERCENT)
    unemployment_rate: float = outcome("", "fraction", "Free men with no job", "Table 2.4", PERCENT)
    unemployment_tax: float = outcome(
        r"\tau_U", "fraction", "Tax that pays for benefits", "Definition 1", PERCENT)
    mean_income: float = outcome(
        r"\bar y", "a year", "Legal income per man", "Definition 1", Format("{}", 3))
    collapsed: bool = outcome(
        "", "", "1 if the baseline's branch of equilibria has ended", "Ours", Format("{}", 0))
    # fmt: on

    _point: Array
    _ages: np.ndarray

    def _in_full(self) -> tuple[Economy, Rules, Outcome]:
        """Everybody's choices, which are too large to keep."""
        economy = read_economy(in_force(self.params._vector()))
        rules = new_rules(economy)
        return economy, rules, evaluate(economy, self._point, rules)

    @functools.cached_property
    def ages(self) -> pd.DataFrame:
        names = {
            "users": "prevalence",
            "unemployed": "unemployment",
            "thefts": "thefts",
            "sales": "sales",
        }
        table = pd.DataFrame(self._ages, index=AGES)
        return table[list(names)].div(table["free"], axis=0).rename(columns=names)

    @functools.cached_property
    def offenders(self) -> pd.DataFrame:
        totals = pd.DataFrame(self._ages).sum()
        rows = {
            who: totals[[who, f"{who}_thefts", f"{who}_sales"]].to_numpy()
            for who in ("users", "reckless")
        }
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["men", "thefts", "sales"])
        return table / totals[["free", "thefts", "sales"]].to_numpy()

    def path(
        self,
        shocks: Mapping[int, float],
        schooling: str = "dropout",
        unemployed: bool = False,
        reckless: bool = False,
    ) -> pd.DataFrame:
        """The life of one susceptible man who is never arrested.

        ``shocks`` gives his taste shock at some ages, in standard deviations. At the others it is
        zero. ``chance_of_use`` is the chance that he would use, before he learns the shock. He
        turns out to be ``unemployed``, or ``reckless``, in every year or in none.
        """
        require_known(schooling, SCHOOLING, "schooling")
        if not isinstance(shocks, Mapping):
            raise ParameterError(f"shocks must be a dict such as {{20: 2.0}}, not {shocks!r}.")
        if reckless and self.params.reckless_share == 0:
            raise ParameterError("Nobody is reckless in this economy: its reckless_share is 0.")
        yearly = np.zeros(YEARS)
        for age, shock in shocks.items():
            yearly[AGE.checked("An age", age) - FIRST_AGE] = SHOCK.checked("A shock", shock)
        economy, rules, _ = self._in_full()
        draw = UNEMPLOYED * bool(unemployed) + RECKLESS * bool(reckless)
        rows = one_path(economy, rules, SCHOOLING.index(schooling), draw, yearly)
        return pd.DataFrame(rows.T, index=AGES, columns=list(PATH))

    def _notes(self) -> list[str]:
        return super()._notes() + [COLLAPSE_NOTE] * self.collapsed


def _from_nothing(params: Params) -> Equilibrium:
    found = find_equilibrium(params._vector(), params._vector(), np.empty(0))
    require_solved(found.status)
    return found


@functools.cache
def _baseline_point(name: str) -> Array:
    return _from_nothing(preset(name)).point


def equilibrium_of(params: Params) -> Equilibrium:
    """The equilibrium that is connected to the preset's, or else the one beyond it."""
    baseline = preset(params.preset)
    if params == baseline:
        return _from_nothing(params)
    found = find_equilibrium(params._vector(), baseline._vector(), _baseline_point(params.preset))
    require_solved(found.status)
    return found


def solve(params: Params | None = None, /, **changes: object) -> Solution:
    """The stationary equilibrium, with any changes applied.

    There can be several. We follow the preset's own along a straight line to these parameters. If
    it ends on the way, the result is the one beyond, and ``collapsed`` is true.
    """
    params = Params._resolve(params, changes)
    found = equilibrium_of(params)
    outcomes = outcomes_of(read_economy(params._vector()), found)
    return Solution(
        params,
        outcomes._asdict(),
        {"market_error": error_of(found), "collapsed": bool(outcomes.collapsed)},
        collapsed=bool(outcomes.collapsed),
        _point=found.point,
        _ages=found.outcome.census.ages,
    )
