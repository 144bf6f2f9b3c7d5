"""``solve_city``: every equilibrium of one city."""

import dataclasses
import functools

import numpy as np
import pandas as pd

from crimemodels.core.display import Report
from crimemodels.core.errors import require_known
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameter
from crimemodels.police.cities import City, as_city, check_shares, vector_under
from crimemodels.police.government import chosen_police, government_loss
from crimemodels.police.market import Market, best_response, blend, weigh
from crimemodels.police.nation import MEANS, draw_nation, market_in, means_in, populate
from crimemodels.police.parameters import Economy, Params, as_economy
from crimemodels.police.solution import Means

FORCE = Parameter(4.7, "s", "per 1,000", "Police", "Table 4", "[0, 1000]")
STAIRCASE_POINTS = 30  # between one candidate and the next


class CitySolution(Means):
    """One city, with outcomes averaged over its equilibria.

    Attributes
    ----------
    equilibria : DataFrame
        Every equilibrium, by rising crime, with its probability. A single row may be one in which
        the marginal group splits; ``diagnostics["split"]`` says so.
    candidates : DataFrame
        Each crime rate that some force supports, and the interval of forces that does.
    staircase : DataFrame
        The ``actual`` crime rate if everybody acts on an ``expected`` one.
    government_loss : float
        Equation 9 at this force; infinite with no police.
    city : City
    """

    city: City
    government_loss: float
    _equilibria: Array
    _market: Market

    @functools.cached_property
    def equilibria(self) -> pd.DataFrame:
        return pd.DataFrame(self._equilibria, columns=["probability", *MEANS])

    @functools.cached_property
    def candidates(self) -> pd.DataFrame:
        table = pd.DataFrame(self._market.candidates[:-1]).rename(columns={"crime": "crime_rate"})
        table = table[["crime_rate", "least_police", "most_police"]].rename_axis("groups")
        return table.query("least_police < most_police")

    @functools.cached_property
    def staircase(self) -> pd.DataFrame:
        expected, actual = staircase(as_economy(self.params), self._market, self.police_per_1000)
        return pd.DataFrame({"expected": expected, "actual": actual})

    def _report(self) -> Report:
        count = len(self._equilibria)
        notes = [
            f"City: {self.city._provenance()}",
            f"The mean over {count} equilibria." if count > 1 else "There is one equilibrium.",
        ]
        return dataclasses.replace(super()._report(), notes=notes)


@kernel
def market_of(economy: Economy, city: Array) -> Market:
    check_shares(city)
    nation = draw_nation(city.copy().reshape(1, city.size), 1, 0, True)
    return market_in(economy, populate(economy, nation), 0, 0)


@kernel
def equilibria_of(economy: Economy, market: Market, police: float) -> Array:
    """A row for each equilibrium: its probability, then the outcomes named in MEANS."""
    rows, row = np.empty((weigh(economy, market, police), 6)), 0
    for candidate in market.candidates[:-1]:
        if candidate.least_police <= police < candidate.most_police:
            rows[row, 0] = candidate.probability
            for column, value in enumerate(means_in(candidate, police)):
                rows[row, column + 1] = value
            row += 1
    if row == 0:
        rows[0, 0] = 1.0
        for column, value in enumerate(means_in(market.candidates[-1], police)):
            rows[0, column + 1] = value
    return rows


@kernel
def staircase(economy: Economy, market: Market, police: float) -> tuple[Array, Array]:
    """The best response to each crime rate, reached by adding offenders in order of reluctance."""
    candidates = market.candidates
    size = (candidates.size - 2) * STAIRCASE_POINTS
    expected, actual, state = np.empty(size), np.empty(size), candidates[-1]
    for point in range(size):
        count, step = divmod(point, STAIRCASE_POINTS)
        blend(economy, market.place, candidates, count, step / STAIRCASE_POINTS)
        expected[point] = state.crime
        actual[point] = candidates[best_response(market, state, state.difficulty, police)].crime
    return expected, actual


def solve_city(
    params: Params | None = None,
    /,
    *,
    city: City | str = "mean",
    police_per_1000: float | None = None,
    **changes: object,
) -> CitySolution:
    """All the equilibria of one city.

    Parameters
    ----------
    city : City or str
        Or the name of one: ``"mean"``, ``"philadelphia"`` or ``"phoenix"``.
    police_per_1000 : float, optional
        A fixed force. By default the city chooses. ``police_multiplier`` scales either.
    **changes
        To any parameter, or to any of the city's shares and shocks.
    """
    for name in changes:
        require_known(name, Params.declared | City.declared, "parameter")
    local = {name: changes.pop(name) for name in changes.keys() & City.declared}
    params, city = Params._resolve(params, changes), as_city(city).replace(**local)
    if police_per_1000 is not None:
        police_per_1000 = FORCE.checked("police_per_1000", police_per_1000)

    economy = as_economy(params)
    market = market_of(economy, vector_under(params, city))
    police = chosen_police(economy, market) if police_per_1000 is None else police_per_1000
    police *= params.police_multiplier
    rows = equilibria_of(economy, market, police)
    means = dict(zip(MEANS, rows[:, 0] @ rows[:, 1:], strict=True))
    return CitySolution(
        params,
        means | {"police_per_1000": police},
        {"equilibria": len(rows), "split": bool(market.candidates[-1]["probability"])},
        city=city,
        government_loss=government_loss(economy, market, police),
        _equilibria=rows,
        _market=market,
    )
