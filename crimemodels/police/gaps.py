"""Why one city has more crime than another: observables, or luck of equilibrium (Section 5)."""

from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.jit import Array, kernel
from crimemodels.police.government import chosen_police
from crimemodels.police.nation import Nation, draw_nation, market_in, populate
from crimemodels.police.observed import observation_of
from crimemodels.police.one_city import equilibria_of
from crimemodels.police.parameters import Economy, Params, as_economy

TRIALS, KEPT = 20_000, 100


@kernel
def _closest(equilibria: Array, police: float, observed: Array) -> tuple[int, float]:
    """The equilibrium nearest the data, by the largest proportional gap (Appendix A2)."""
    best, least = 0, np.inf
    for rank, row in enumerate(equilibria):
        distance = 0.0
        for index, value in enumerate((police, row[1], row[2], row[3] * row[4])):
            distance = max(distance, abs(value / observed[index] - 1))
        if distance < least:
            best, least = rank, distance
    return best, least


@kernel
def _crime_at_same_rank(equilibria: Array, rank: int, count: int) -> float:
    """At the same relative position; the mean of two equilibria if it lies halfway between."""
    position = (rank / (count - 1) if count > 1 else 0.5) * (equilibria.shape[0] - 1)
    below, above = int(position + 0.5 - 1e-9), int(position + 0.5 + 1e-9)
    return 0.5 * (equilibria[below, 1] + equilibria[above, 1])


@kernel
def _trials(economy: Economy, pair: Nation, observed: Array) -> Array:
    """By draw: distance from the data, then crime in the city, reranked, and in the reference."""
    society, trials = populate(economy, pair), np.zeros((pair.shocks.shape[1], 4))
    for draw, trial in enumerate(trials):
        reference_rank, reference_count = 0, 1
        for city in (1, 0):
            market = market_in(economy, society, city, draw)
            police = economy.police_multiplier * chosen_police(economy, market)
            equilibria = equilibria_of(economy, market, police)
            rank, distance = _closest(equilibria, police, observed[city])
            trial[0], trial[1 + 2 * city] = max(trial[0], distance), equilibria[rank, 1]
            if city == 1:
                reference_rank, reference_count = rank, equilibria.shape[0]
            else:
                trial[2] = _crime_at_same_rank(equilibria, reference_rank, reference_count)
    return trials


def crime_gap(
    params: Params | None = None, /, *, city: Any = "phoenix", reference: Any = "philadelphia"
) -> pd.Series:
    """Split the gap in crime between two cities into observables and equilibrium selection.

    Both cities get the *same* shocks. Of 20,000 draws we keep the 100 under which each has an
    equilibrium nearest its data. ``selection`` is the fall in the city's crime if it played the
    equilibrium of the reference's rank, and ``observables`` is the rest of the model's ``gap``.
    ``tolerance`` is the worst proportional miss of the data among the kept draws. If it is large,
    the cities differ in shocks that this split rules out, and ``gap`` may be far from ``data_gap``.

    ``city`` and ``reference`` are ``"philadelphia"``, ``"phoenix"`` or rows of ``solve().cities``.
    """
    params = Params._resolve(params, {})
    both = observation_of(city), observation_of(reference)
    observed = np.array([outcomes for _, outcomes in both])
    pair = draw_nation(np.array([it._vector() for it, _ in both]), TRIALS, params.seed, False)
    pair.shocks[1] = pair.shocks[0]
    trials = _trials(as_economy(params), pair, observed)
    kept = trials[np.argsort(trials[:, 0])[:KEPT]]
    own, reranked, other = kept[:, 1:].mean(axis=0)
    return pd.Series(
        {
            "city": own,
            "city_reranked": reranked,
            "reference": other,
            "gap": own - other,
            "observables": reranked - other,
            "selection": own - reranked,
            "data_gap": observed[0, 1] - observed[1, 1],
            "tolerance": kept[-1, 0],
        }
    )
