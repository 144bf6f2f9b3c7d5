"""``solve``: the nation as a reader sees it."""

import functools

import numpy as np
import pandas as pd

from crimemodels.core.display import PERCENT, Format
from crimemodels.core.errors import ParameterError
from crimemodels.core.results import Result, outcome
from crimemodels.files.sheets import Source
from crimemodels.police.cities import POPULATION, synthetic_cities
from crimemodels.police.demographics import SHARE_NAMES
from crimemodels.police.nation import FREE_TO_CHOOSE, MEANS, Nation, draw_nation, solve_nation
from crimemodels.police.own_cities import account_of, match_cities
from crimemodels.police.parameters import Params, as_economy

MOST_SOLVES = 1_000_000
WAGES = Format("${}", 0)
SEEN_COLUMNS = {
    "police_per_1000": "police_per_1000",
    "seen_crime": "crime_rate",
    "seen_arrests": "arrest_rate",
    "seen_employment": "employment_rate",
    "seen_wage": "mean_wage",
    "equilibria": "equilibria",
}


class Means(Result[Params]):
    """Outcomes averaged over equilibria, with the probabilities of the selection rule."""

    # fmt: off
    crime_rate: float = outcome(
        r"\mu", "fraction", "Share of people who offend", "Equation 7", Format("{}%", 3, 100))
    arrest_rate: float = outcome(r"\pi", "fraction", "Arrests per crime", "Equation 2", PERCENT)
    police_per_1000: float = outcome(
        "s", "per 1,000", "Police", "Section 2.6", Format("{} per 1,000"))
    employment_rate: float = outcome("", "fraction", "Share who work", "Table 4", PERCENT)
    mean_wage: float = outcome("", "$ a year", "Mean earnings of workers", "Table 4", WAGES)
    wage_sd: float = outcome("", "$ a year", "Their spread within a city", "Table 4", WAGES)
    # fmt: on


class Solution(Means):
    """Means over cities, each counted equally, and over draws of their shocks.

    Attributes
    ----------
    cities : DataFrame
        What an observer would see: one draw, and one equilibrium, for each city. For a reader's own
        cities, means over their weighted draws, beside what they report, whether the model has
        ``reached`` that, and which inputs took ``national_values``.
    draws : DataFrame
        The same for every draw, indexed by city and draw.
    """

    multiple_equilibria: float = outcome(
        "",
        "fraction",
        "Cities with more than one equilibrium",
        "Section 4.3",
        Format("{}%", 1, 100),
    )

    _outcomes: np.ndarray
    _nation: Nation
    _own: pd.DataFrame | None

    @functools.cached_property
    def draws(self) -> pd.DataFrame:
        index = pd.MultiIndex.from_product(map(range, self._outcomes.shape), names=["city", "draw"])
        seen = {name: self._outcomes[field].ravel() for field, name in SEEN_COLUMNS.items()}
        cities = pd.DataFrame(self._nation.cities[:, [*range(7), POPULATION]])
        cities = cities.set_axis([*SHARE_NAMES, "population"], axis=1).rename_axis("city")
        return pd.DataFrame(seen, index=index).astype({"equilibria": int}).join(cities)

    @functools.cached_property
    def cities(self) -> pd.DataFrame:
        if self._own is None:
            return self.draws.xs(0, level="draw")
        means = {
            name: self._outcomes[name].mean(axis=1) for name in (*MEANS[:2], "police_per_1000")
        }
        return self._own.assign(**means)

    def _notes(self) -> list[str]:
        if self._own is not None:
            return [
                f"Means over your {len(self._own)} cities.",
                *account_of(self._own, self.params),
            ]
        return [f"Means over {self.params.city_count} synthetic cities, which are not real places."]


@functools.lru_cache(maxsize=4)
def _nation(count: int, draws: int, seed: int) -> Nation:
    return draw_nation(synthetic_cities(count, seed), draws, seed, False)


def nation_of(params: Params) -> Nation:
    """The synthetic cities and their draws, which stay fixed while other parameters move."""
    if params.city_count * params.draws > MOST_SOLVES:
        raise ParameterError(f"city_count times draws must be at most {MOST_SOLVES:,}.")
    return _nation(params.city_count, params.draws, params.seed)


def solve(
    params: Params | None = None, /, *, cities: Source | None = None, **changes: object
) -> Solution:
    """A nation of cities, each choosing its police, with any changes applied.

    The cities are synthetic, unless ``cities`` is a table from ``read_cities``. Draws of their
    shocks are then weighted by how near they come to each city's crime and police, with no
    multiplier or subsidy. Any other change is weighted afresh; ``decompose`` holds the draws fixed.

    Examples
    --------
    ``solve(police_multiplier=1.2)`` gives every city 20% more police than it chose.
    """
    params = Params._resolve(params, changes)
    nation, _, own = (
        (nation_of(params), 0, None) if cities is None else match_cities(params, cities)
    )
    return solution_of(params, nation, own)


def solution_of(params: Params, nation: Nation, own: pd.DataFrame | None = None) -> Solution:
    """Solve these cities under these draws. ``own`` describes them, if they are a reader's."""
    outcomes = solve_nation(as_economy(params), nation, FREE_TO_CHOOSE)
    means = {name: outcomes[name].mean() for name in ("police_per_1000", *MEANS)}
    means["multiple_equilibria"] = (outcomes["equilibria"] > 1).mean()
    noise = np.sqrt(outcomes["crime_rate"].var(axis=1, ddof=1).mean() / outcomes.size)
    diagnostics = {"cities": "synthetic", "crime_rate_noise_at_most": float(noise)}
    if own is not None:
        diagnostics |= {"cities": "yours", "unreached": int((~own["reached"]).sum())}
    return Solution(params, means, diagnostics, _outcomes=outcomes, _nation=nation, _own=own)
