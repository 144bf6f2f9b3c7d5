"""A reader's cities in the model's terms, and the draws of their shocks that resemble them.

We cannot see a city's shocks. So we try the same fixed draws in every city, weight each by how near
it comes to the crime and police that the city reports, and keep a sample in those proportions.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array
from crimemodels.estimation.progress import progress_bar
from crimemodels.files.sheets import Source
from crimemodels.police.cities import CITY_SIZE, MEAN_POPULATION, POPULATION
from crimemodels.police.demographics import MEAN_SHARES, SHARE_NAMES, cells_from
from crimemodels.police.nation import FREE_TO_CHOOSE, Nation, draw_nation, solve_nation
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.reading import OFFENCES, read_cities

# Our assumptions, for the step from census shares to the model's. The second and last are the means
# of 604 American cities in the American Community Survey of 2019.
AGED_16_OR_17, AGED_18_TO_64, SOME_HIGH_SCHOOL = 0.026, 0.631, 0.062
POOL, BANDWIDTH, REACH, AT_A_TIME = 240, 0.1, 0.25, 200  # the middle two are gaps in logs
REPORTED = ("crime_rate", "police_per_1000")
MOST_KEPT = 1_000_000


class Matched(NamedTuple):
    """Cities with their weighted draws."""

    nation: Nation
    unweighted: np.ndarray  # as many draws again, for a planner who sees only demographics
    table: pd.DataFrame


def _shares(cities: pd.DataFrame, working_age: pd.Series) -> pd.DataFrame:
    """The model's own shares where they are given, and otherwise what the census ones suggest."""
    young = (AGED_16_OR_17 + cities["share_18_24"] * 8 / 7) / working_age
    suggested = {
        "young_share": young.clip(upper=0.95),
        "dropout_share": cities["share_some_high_school"] - SOME_HIGH_SCHOOL + MEAN_SHARES[0],
        "degree_share": cities["share_college"] * (1 - young.fillna(MEAN_SHARES[2])).clip(lower=0),
    }
    return cities.reindex(columns=list(SHARE_NAMES)).fillna(pd.DataFrame(suggested))


def in_model_terms(source: Source) -> pd.DataFrame:
    """By city: its names, shares, thousands aged 16 to 64, reported rates, and what was assumed."""
    cities = read_cities(source)
    working_age = cities["share_18_64"].fillna(AGED_18_TO_64) + AGED_16_OR_17
    people, shares = cities["population"] * working_age, _shares(cities, working_age)
    crimes = cities[list(OFFENCES)].sum(axis=1, skipna=False)
    crimes = cities["crimes"].fillna(crimes) if "crimes" in cities else crimes

    blank = cities[["population", "share_18_64"]].join(shares).isna()
    filled = shares.fillna(dict(zip(SHARE_NAMES, MEAN_SHARES, strict=True)))
    for pair in (list(SHARE_NAMES[:2]), list(SHARE_NAMES[2:4])):  # a national value may not fit in
        filled[pair] = filled[pair].div(filled[pair].sum(axis=1).clip(lower=1), axis=0)
    return cities[["state", "city"]].assign(
        **filled,
        population=(people / 1000).fillna(MEAN_POPULATION),
        reported_crime_rate=crimes / people,
        reported_police_per_1000=1000 * cities["officers"] / people,
        national_values=[", ".join(blank.columns[row]) for row in blank.to_numpy()],
    )


def vectors_of(table: pd.DataFrame) -> Array:
    cities = np.zeros((len(table), CITY_SIZE))
    cities[:, : len(SHARE_NAMES)], cities[:, POPULATION] = (
        table[[*SHARE_NAMES]],
        table["population"],
    )
    return cities


def _gaps(params: Params, pool: Nation, cities: Array, cells: Array, reported: Array) -> Array:
    """By city, draw and outcome: the log of model over reported, or zero if that is blank."""
    nation = pool._replace(cities=cities, cells=cells, shocks=pool.shocks.repeat(len(cities), 0))
    as_it_is = as_economy(params.replace(police_multiplier=1, hiring_subsidy=0))
    found = solve_nation(as_it_is, nation, FREE_TO_CHOOSE)
    model = np.stack([found[name] for name in REPORTED], axis=-1)
    return np.nan_to_num(np.log(np.maximum(model, 1e-6) / np.maximum(reported[:, None], 1e-6)))


def _sample(weights: Array, count: int) -> Array:
    """For each city, draws in proportion to the weights, the heaviest first, with no randomness."""
    order = np.argsort(-weights, axis=1, kind="stable")
    totals = np.take_along_axis(weights, order, axis=1).cumsum(axis=1)
    marks = (np.arange(count) + 0.5) / count
    return np.array(
        [
            row[np.searchsorted(so_far, marks * so_far[-1])]
            for row, so_far in zip(order, totals, strict=True)
        ]
    )


def match_cities(params: Params, source: Source) -> Matched:
    """Cities report what happens with no national policy, so that is where draws are weighted."""
    table = in_model_terms(source)
    if len(table) * params.draws > MOST_KEPT:
        raise ParameterError(f"The number of cities times draws must be at most {MOST_KEPT:,}.")
    cities, reported = vectors_of(table), table[[f"reported_{it}" for it in REPORTED]].to_numpy()
    cells = np.array([cells_from(city) for city in cities])
    pool = draw_nation(cities[:1], POOL, params.seed, False)
    evenly = _sample(np.ones((1, POOL)), params.draws).repeat(len(cities), axis=0)
    chosen, nearest = evenly.copy(), np.zeros(len(cities))
    for start in progress_bar(range(0, len(cities), AT_A_TIME), "Matching cities"):
        part = slice(start, start + AT_A_TIME)
        squares = (_gaps(params, pool, cities[part], cells[part], reported[part]) ** 2).sum(axis=2)
        nearest[part] = np.sqrt(squares.min(axis=1))
        excess = squares - squares.min(axis=1, keepdims=True)
        chosen[part] = _sample(np.exp(-excess / (2 * BANDWIDTH**2)), params.draws)
    nation = pool._replace(cities=cities, cells=cells, shocks=pool.shocks[0][chosen])
    return Matched(nation, pool.shocks[0][evenly], table.assign(reached=nearest <= REACH))


def account_of(table: pd.DataFrame, params: Params) -> list[str]:
    """What a reader must know before trusting a result for their own cities."""
    notes = []
    if missed := int((~table["reached"]).sum()):
        remedy = "estimate(cities=..., crime_shock=True) moves the model towards them."
        notes.append(
            f"The model cannot reach {missed} of these {len(table)} cities: no draw comes within "
            f"{REACH} in logs of their crime and police. They take the nearest draws, and "
            "`reached` flags them." + f" {remedy}" * (params.crime_shock_sd == 0)
        )
    assumed = table["national_values"].str.split(", ").explode().value_counts(sort=False)
    if listed := [f"{name} ({count})" for name, count in assumed.items() if name]:
        notes.append(f"National values stand in, for this many cities: {', '.join(listed)}.")
    for name in REPORTED:
        if blank := table[f"reported_{name}"].isna().sum():
            notes.append(f"{blank} cities report no {name}, so their draws are not matched on it.")
    return notes
