"""Many cities, each under many draws of its shocks (Section 4.2.2)."""

import math
from typing import Any, NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.draws import normal_quantile, stratified
from crimemodels.numerics.linear import copy_into
from crimemodels.police.cities import COST, CRIME_SHOCK, DROPOUT, EFFICIENCY, LEISURE, PRODUCTIVITY
from crimemodels.police.citizens import (
    LOOT,
    NOT_ALWAYS,
    Types,
    build_types,
    honest_options,
    taste_shares,
)
from crimemodels.police.demographics import CELLS, cells_from
from crimemodels.police.government import chosen_police
from crimemodels.police.market import (
    Candidate,
    Market,
    arrest_rate,
    find_candidates,
    place_of,
    weigh,
)
from crimemodels.police.parameters import DOLLARS, Economy

# The shocks are in standard deviations. `pick` and `repick` are uniform, and select an equilibrium.
SHOCKS = np.dtype(
    [(name, "f8") for name in ("productivity", "efficiency", "cost", "pick", "repick")]
    + [("leisure_level", "i8"), ("crime_level", "i8")]
)
LEISURE_LEVELS, CRIME_LEVELS = 40, 120  # at most
CRIME_STREAMS = 2**50  # beyond every other random stream, so the fifth shock disturbs no other draw
FREE_TO_CHOOSE = np.empty((0, 0))  # as forces, this lets every city choose its own
MEANS = ("crime_rate", "arrest_rate", "employment_rate", "mean_wage", "wage_sd")
# First come expectations over the equilibria, then the outcomes in the one that was picked.
OUTCOMES = np.dtype(
    [
        (name, "f8")
        for name in (
            *("police_per_1000", "equilibria", "crime_spread", *MEANS),
            *("seen_crime", "seen_arrests", "seen_employment", "seen_wage", "repicked_crime"),
        )
    ]
)


class Nation(NamedTuple):
    """Cities and their draws. None of it depends on the economy's parameters."""

    cities: Array
    cells: Array
    shocks: np.ndarray  # by city and draw
    leisure_levels: Array  # few and shared, since each needs its own table of honest options
    crime_levels: Array  # likewise, for the tables of tastes for crime


class Society(NamedTuple):
    """A nation with its types."""

    nation: Nation
    types: Types
    options: Array  # by leisure level
    tastes: Array  # by crime level, or just one table if that shock is off


@kernel
def _normal_levels(count: int, spare: int) -> Array:
    """Equally likely values with mean zero and variance one, and then some empty places."""
    levels, variance = np.empty(count + spare), 0.0
    for level in range(count):
        levels[level] = normal_quantile((level + 0.5) / count)
        variance += levels[level] ** 2 / count
    for level in range(count):
        levels[level] /= math.sqrt(max(variance, 1e-12))
    return levels


@kernel
def draw_nation(cities: Array, draws: int, seed: int, first_is_known: bool) -> Nation:
    """Draw each city's shocks. The first draw may instead be the city's own."""
    count = cities.shape[0]
    cells, shocks = np.empty((count, CELLS)), np.empty((count, draws), SHOCKS)
    leisure_count, crime_count = min(draws, LEISURE_LEVELS), min(count * draws, CRIME_LEVELS)
    leisure_levels = _normal_levels(leisure_count, count * first_is_known)
    crime_levels = _normal_levels(crime_count, count * first_is_known)

    for city in range(count):
        copy_into(cells[city], cells_from(cities[city]))
        stream = 5 * (seed * 100_003 + city)
        productivity, efficiency = stratified(stream, draws), stratified(stream + 1, draws)
        cost, pick = stratified(stream + 2, draws), stratified(stream + 3, draws)
        repick = stratified(stream + 4, draws)
        crime = stratified(CRIME_STREAMS + stream, draws)
        for draw in range(draws):
            own = shocks[city, draw]
            own.productivity = normal_quantile(productivity[draw])
            own.efficiency = normal_quantile(efficiency[draw])
            own.cost = normal_quantile(cost[draw])
            own.pick, own.repick = pick[draw], repick[draw]
            own.leisure_level = (city + draw) % leisure_count
            own.crime_level = int(crime[draw] * crime_count)
        if first_is_known:
            own, known = shocks[city, 0], cities[city]
            own.productivity, own.efficiency = known[PRODUCTIVITY], known[EFFICIENCY]
            own.cost = known[COST]
            own.leisure_level, own.crime_level = leisure_count + city, crime_count + city
            leisure_levels[own.leisure_level] = known[LEISURE]
            crime_levels[own.crime_level] = known[CRIME_SHOCK]
    return Nation(cities, cells, shocks, leisure_levels, crime_levels)


@kernel
def populate(economy: Economy, nation: Nation) -> Society:
    types = build_types(economy)
    options = np.empty((nation.leisure_levels.size, LOOT + 1, CELLS))
    for level, shock in enumerate(nation.leisure_levels):
        table = honest_options(economy, types, shock)
        for row in range(LOOT + 1):
            copy_into(options[level, row], table[row])
    tables = nation.crime_levels.size if economy.crime_shock_sd > 0 else 1
    tastes = np.empty((tables, NOT_ALWAYS + 1, CELLS))
    for level in range(tables):
        table = taste_shares(economy, types, nation.crime_levels[level])
        for row in range(NOT_ALWAYS + 1):
            copy_into(tastes[level, row], table[row])
    return Society(nation, types, options, tastes)


@kernel
def crime_table(economy: Economy, shocks: Any) -> int:
    """Which of a society's tables of tastes for crime applies under these shocks."""
    return int(shocks.crime_level) if economy.crime_shock_sd > 0 else 0


@kernel
def market_in(economy: Economy, society: Society, city: int, draw: int) -> Market:
    nation, types = society.nation, society.types
    shocks = nation.shocks[city, draw]
    place = place_of(economy, types, nation.cities[city, DROPOUT], shocks)
    options = society.options[shocks.leisure_level]
    tastes = society.tastes[crime_table(economy, shocks)]
    candidates = find_candidates(economy, types.groups, nation.cells[city], tastes, options, place)
    return Market(candidates, types.groups, place)


@kernel
def means_in(candidate: Candidate, police: float) -> tuple[float, float, float, float, float]:
    """The outcomes named in MEANS."""
    dollars, skill = DOLLARS * math.exp(candidate.log_rental), candidate.labour / candidate.workers
    spread = math.sqrt(max(candidate.labour_squared / candidate.workers - skill**2, 0.0))
    arrests = arrest_rate(candidate, police)
    return candidate.crime, arrests, candidate.workers, dollars * skill, dollars * spread


@borrowing
def record(economy: Economy, market: Market, police: float, shocks: Any, found: Any) -> None:
    found.police_per_1000, found.equilibria = police, weigh(economy, market, police)
    so_far, lowest = 0.0, 0.0
    for candidate in market.candidates:
        chance = candidate.probability
        if chance == 0:
            continue
        crime, arrests, employment, wage, wage_sd = means_in(candidate, police)
        lowest = crime if so_far == 0 else lowest
        found.crime_spread = crime - lowest
        found.crime_rate += chance * crime
        found.arrest_rate += chance * arrests
        found.employment_rate += chance * employment
        found.mean_wage += chance * wage
        found.wage_sd += chance * wage_sd
        if so_far <= shocks.pick:
            found.seen_crime, found.seen_arrests = crime, arrests
            found.seen_employment, found.seen_wage = employment, wage
        if so_far <= shocks.repick:
            found.repicked_crime = crime
        so_far += chance


@kernel
def solve_nation(economy: Economy, nation: Nation, forces: Array) -> np.ndarray:
    """Outcomes by city and draw. ``forces`` fixes the police; if it is empty, the cities choose."""
    society = populate(economy, nation)
    outcomes: np.ndarray = np.zeros(nation.shocks.shape, OUTCOMES)
    for city in range(outcomes.shape[0]):
        for draw in range(outcomes.shape[1]):
            market = market_in(economy, society, city, draw)
            police = forces[city, draw] if forces.size else chosen_police(economy, market)
            police *= economy.police_multiplier
            record(economy, market, police, nation.shocks[city, draw], outcomes[city, draw])
    return outcomes
