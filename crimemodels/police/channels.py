"""Why crime moves: start at each old equilibrium, and let one more thing respond at each step."""

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.police.government import chosen_police
from crimemodels.police.market import Market, best_response, expected_crime, weigh
from crimemodels.police.nation import Nation, market_in, populate
from crimemodels.police.parameters import Economy

CHANNELS = ("deterrence", "load", "prices", "selection", "government")


@borrowing
def _settle(market: Market, police: float, count: int, old_prices: int) -> int:
    """Repeat best responses until they stop, or return -1 if they cycle.

    The arrest rate follows the crime rate. So do wages and loot, unless ``old_prices`` names a
    candidate at which to hold them.
    """
    candidates = market.candidates
    for _ in range(candidates.size):
        prices = candidates[old_prices] if old_prices >= 0 else candidates[count]
        response = best_response(market, prices, candidates[count].difficulty, police)
        if response == count:
            return count
        count = response
    return -1


@borrowing
def _add_city(before: Economy, after: Economy, old: Market, new: Market, levels: Array) -> None:
    """Add to ``levels`` the crime rate at the start, and after each of the five steps."""
    choice = chosen_police(before, old)
    old_police, police = choice * before.police_multiplier, choice * after.police_multiplier
    at_old_choice = expected_crime(after, new, police)
    weigh(before, old, old_police)
    for start, state in enumerate(old.candidates):
        chance = state.probability
        if chance == 0:
            continue
        levels[0] += chance * state.crime
        if start == old.candidates.size - 1:
            # A group that splits has no one best response, so its whole move is deterrence.
            for step in range(1, 4):
                levels[step] += at_old_choice
            continue
        same_state = new.candidates[start]
        deterred = best_response(new, same_state, same_state.difficulty, police)
        unloaded = _settle(new, police, deterred, start)
        repriced = _settle(new, police, unloaded, -1)
        levels[1] += chance * new.candidates[deterred].crime
        levels[2] += chance * new.candidates[unloaded].crime
        levels[3] += chance * (new.candidates[repriced].crime if repriced >= 0 else at_old_choice)
    levels[4] += at_old_choice
    levels[5] += expected_crime(after, new, chosen_police(after, new) * after.police_multiplier)


@kernel
def crime_by_step(before: Economy, after: Economy, nation: Nation) -> Array:
    """National crime at the start and after each channel. The reform must leave the types alone."""
    society, levels = populate(before, nation), np.zeros(6)
    cities, draws = nation.shocks.shape
    for city in range(cities):
        for draw in range(draws):
            old = market_in(before, society, city, draw)
            _add_city(before, after, old, market_in(after, society, city, draw), levels)
    for step in range(6):
        levels[step] /= cities * draws
    return levels
