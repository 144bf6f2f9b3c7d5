"""The city's choice of police (Section 2.6). It moves first, and cannot pick the equilibrium."""

import math

import numpy as np

from crimemodels.core.jit import borrowing
from crimemodels.police.market import Market, weigh
from crimemodels.police.parameters import THRESHOLDS, Economy


@borrowing
def _expectations(economy: Economy, market: Market, police: float) -> tuple[float, float]:
    """E[exp μ] and E[K], where ln π = -K / s."""
    weigh(economy, market, police)
    exp_crime, difficulty = 0.0, 0.0
    for candidate in market.candidates:
        if candidate.probability > 0:
            exp_crime += candidate.probability * math.exp(candidate.crime)
            difficulty += candidate.probability * candidate.difficulty
    return exp_crime, difficulty


@borrowing
def _unit_cost(economy: Economy, market: Market) -> float:
    return market.place.cost * (1 - economy.hiring_subsidy)


@borrowing
def government_loss(economy: Economy, market: Market, police: float) -> float:
    """Equation 9: ω₁ E[exp μ] - ω₂ E[ln π] + ν s."""
    return _loss(economy, market, police, _expectations(economy, market, police))


@borrowing
def _loss(economy: Economy, market: Market, police: float, expected: tuple[float, float]) -> float:
    exp_crime, difficulty = expected
    concern = economy.crime_weight * exp_crime + economy.arrest_weight * difficulty / police
    return concern + _unit_cost(economy, market) * police


@borrowing
def _least_loss(economy: Economy, market: Market, police: float) -> float:
    """No force of this size or more can do better than this."""
    least_crime = market.candidates[0].crime
    return economy.crime_weight * (1 + least_crime) + _unit_cost(economy, market) * police


@borrowing
def next_step(market: Market, police: float) -> float:
    """The next larger force at which the set of equilibria changes."""
    nearest = np.inf
    for candidate in market.candidates[:-1]:
        if candidate.least_police < candidate.most_police:
            for end in (candidate.least_police, candidate.most_police):
                if police < end < nearest:
                    nearest = end
    return nearest


@borrowing
def best_threshold(economy: Economy, market: Market) -> float:
    """Choose among the forces that only just deter some group (footnote 38)."""
    best, least = 0.0, np.inf
    for candidate in market.candidates[:-1]:
        if 0 < candidate.least_police < candidate.most_police:
            loss = government_loss(economy, market, candidate.least_police)
            if loss < least:
                best, least = candidate.least_police, loss
    return best if best > 0 else best_of_all(economy, market)  # no force deters anybody


@borrowing
def best_of_all(economy: Economy, market: Market) -> float:
    """Between steps the loss is a constant plus ω₂ E[K] / s + ν s, whose minimum is known."""
    best, least, start = 0.0, np.inf, 0.0
    while _least_loss(economy, market, start) < least:
        end = next_step(market, start)
        expected = _expectations(economy, market, start)
        ideal = math.sqrt(economy.arrest_weight * expected[1] / _unit_cost(economy, market))
        police = max(min(ideal, end * (1 - 1e-12)), start)
        loss = _loss(economy, market, police, expected)
        if loss < least:
            best, least = police, loss
        start = end
    return best


@borrowing
def chosen_police(economy: Economy, market: Market) -> float:
    """The force that the city chooses, before any national multiplier."""
    if economy.government == THRESHOLDS:
        return best_threshold(economy, market)
    return best_of_all(economy, market)
