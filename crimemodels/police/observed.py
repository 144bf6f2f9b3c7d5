"""``fit_city``: the shocks under which a city does what it was observed to do (Section 6.2)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy

from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.police.cities import SHOCK_NAMES, City, as_city
from crimemodels.police.demographics import SHARE_NAMES
from crimemodels.police.nation import FREE_TO_CHOOSE, Nation, draw_nation, solve_nation
from crimemodels.police.parameters import Params, as_economy

# Table 14's data: police per 1,000, crime rate, arrest rate and output per head.
OBSERVED = {
    "philadelphia": (4.66, 0.0491, 0.2205, 33_297.0),
    "phoenix": (5.01, 0.0692, 0.1403, 28_807.0),
}
OUTCOMES = ("police_per_1000", "crime_rate", "arrest_rate", "employment_rate", "mean_wage")
POSITIVE = Parameter(1.0, "", "", "", "", "(0, 1e7]")
TRIALS, SEARCHES = 4000, 4


def observation_of(city: Any) -> tuple[City, tuple[float, ...]]:
    """A city, and its police, crime rate, arrest rate and output per head."""
    if isinstance(city, str):
        require_known(city, OBSERVED, "city")
        return as_city(city), OBSERVED[city]
    if not isinstance(city, Mapping | pd.Series) or any(name not in city for name in OUTCOMES):
        raise ParameterError(
            "An observed city is 'philadelphia', 'phoenix', or a row like those of "
            f"solve().cities, with its shares and {', '.join(OUTCOMES)}."
        )
    police, crime, arrests, employment, wage = (
        POSITIVE.checked(name, city[name]) for name in OUTCOMES
    )
    shares = City(**{name: city[name] for name in (*SHARE_NAMES, "population") if name in city})
    return shares, (police, crime, arrests, employment * wage)


def _gaps(params: Params, nation: Nation, observed: tuple[float, ...]) -> Array:
    """By draw of the nation's one city, the proportional misses of its four outcomes."""
    found = solve_nation(as_economy(params), nation, FREE_TO_CHOOSE)[0]
    police, crime, arrests, employment, wage = (found[name] for name in OUTCOMES)
    return np.column_stack([police, crime, arrests, employment * wage]) / observed - 1


def _best_draws(params: Params, city: City, observed: tuple[float, ...]) -> Array:
    """Of many draws of the paper's four shocks, the few that come nearest the data."""
    nation = draw_nation(city._vector()[None], TRIALS, params.seed, False)
    misfit = (_gaps(params, nation, observed) ** 2).sum(axis=1)
    best = nation.shocks[0][np.argsort(misfit)[:SEARCHES]]
    leisure = nation.leisure_levels[best["leisure_level"]]
    return np.column_stack([best["productivity"], best["efficiency"], leisure, best["cost"]])


def fit_city(params: Params | None = None, /, *, city: Any = "philadelphia") -> City:
    """The city with the four shocks that bring its outcomes nearest to its data.

    It minimises the squared proportional gaps in police, crime, arrests and output per head, with
    no multiplier or subsidy. The gaps jump as the city moves between thresholds, so local searches
    start from the best of many draws. A range of ``cost_shock`` picks the same threshold and fits
    equally well. ``crime_shock`` stays at zero, since four outcomes cannot reveal five shocks.

    ``city`` is ``"philadelphia"``, ``"phoenix"`` or a row of ``solve().cities``.
    """
    as_observed = {"police_multiplier": 1, "hiring_subsidy": 0, "crime_shock_sd": 0}
    params, (known, observed) = Params._resolve(params, as_observed), observation_of(city)

    def with_shocks(shocks: Array) -> City:
        return known.replace(**dict(zip(SHOCK_NAMES, shocks, strict=True)))

    def gaps(shocks: Array) -> Array:
        alone = draw_nation(with_shocks(shocks)._vector()[None], 1, 0, True)
        return _gaps(params, alone, observed)[0]

    bounds = City.declared["cost_shock"].bounds
    searches = [
        scipy.optimize.least_squares(gaps, start, bounds=bounds, max_nfev=30)
        for start in _best_draws(params, known, observed).clip(*bounds)
    ]
    return with_shocks(min(searches, key=lambda search: search.cost).x)
