"""``allocate``: the best use of a national police budget, beside rules of thumb."""

import dataclasses
from collections.abc import Sequence

import numpy as np
import pandas as pd

from crimemodels.core.display import PERCENT, Report, Shown
from crimemodels.core.errors import ParameterError
from crimemodels.core.parameters import Parameter
from crimemodels.files.sheets import Source
from crimemodels.police.budget import RULES, share_budget
from crimemodels.police.cities import POPULATION, City, as_city, vector_under
from crimemodels.police.nation import Nation, draw_nation
from crimemodels.police.own_cities import account_of, match_cities
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.solution import nation_of

BUDGET = Parameter(
    0.2, "", "fraction", "Extra police, as a share of all now", "Section 6", "[0, 10]"
)
CAVEAT = (
    "The exact rule knows where each city's steps are. They come from the model's discrete types, "
    "so its gain is no estimate of what a real policy could do."
)


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Allocation(Shown):
    """A budget shared out by each rule.

    Attributes
    ----------
    table : DataFrame
        By rule: the national ``crime_rate``, weighted by population, its proportional ``change``,
        and the share of the budget ``spent``.
    cities : DataFrame
        By city: population, police and crime rate before, and each rule's extra police per 1,000.
    """

    params: Params
    table: pd.DataFrame
    cities: pd.DataFrame
    _notes: Sequence[str] = ()

    def _report(self) -> Report:
        rows = [
            (rule, PERCENT(row.crime_rate), PERCENT(row.change, signed=True))
            for rule, row in self.table.iterrows()
        ]
        table = pd.DataFrame(rows, columns=["rule", "crime rate", "change"])
        return Report(self.params._provenance(), table, [CAVEAT, *self._notes])


def allocate(
    params: Params | None = None,
    /,
    *,
    budget: float = 0.2,
    cities: Sequence[City | str] | Source | None = None,
    **changes: object,
) -> Allocation:
    """Share extra police among cities so as to cut expected crime, by six rules.

    ``exact`` is the optimum of a planner who knows every city's shocks, and ``observables`` of one
    who knows only its demographics. ``uniform`` scales every force alike. The last three give
    police per head in proportion to crime, and inversely to the arrest rate and to output per head.

    Parameters
    ----------
    budget : float
        The extra police, as a share of all the police that the cities have now.
    cities : DataFrame or list, optional
        A table from ``read_cities``, or a list of cities or their names. By default the synthetic
        nation, as in ``solve().cities``. A table's shocks are unknown, so ``exact`` then does best
        on average over each city's weighted draws, and every rule is judged by that average.
    """
    params = Params._resolve(params, changes)
    budget = BUDGET.checked("budget", budget)
    if params.police_multiplier == 0:
        raise ParameterError("With police_multiplier at 0 there are no police to size a budget by.")
    known, own = 1, None
    if isinstance(cities, list | tuple | None):
        nation = nation_of(params) if cities is None else _given(cities, params)
    else:
        known, (nation, unweighted, own) = params.draws, match_cities(params, cities)
        nation = nation._replace(shocks=np.hstack([nation.shocks, unweighted]))
    police, crime, extra, after = share_budget(as_economy(params), nation, budget, known)

    sizes = nation.cities[:, POPULATION]
    table = pd.DataFrame({"crime_rate": after @ sizes / sizes.sum()}, pd.Index(RULES, name="rule"))
    table["change"] = (after - crime) @ sizes / (crime @ sizes)
    table["spent"] = extra @ sizes / (budget * police @ sizes) if budget else 1.0
    before = {"population": sizes, "police_per_1000": police, "crime_rate": crime}
    by_city = pd.DataFrame(before | dict(zip(RULES, extra, strict=True))).rename_axis("city")
    if own is None:
        return Allocation(params, table, by_city)
    named = own[["state", "city", "reached", "national_values"]].join(by_city)
    return Allocation(params, table, named, account_of(own, params))


def _given(cities: Sequence[City | str], params: Params) -> Nation:
    if not 1 <= len(cities) <= 1000:
        raise ParameterError("cities must be a list of 1 to 1,000 cities, such as ['phoenix'].")
    rows = np.array([vector_under(params, as_city(city)) for city in cities])
    return draw_nation(rows, params.draws, params.seed, True)
