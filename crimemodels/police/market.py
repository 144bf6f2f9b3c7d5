"""All of a city's market equilibria (Section 2.5).

Candidate n is the state in which the n least reluctant groups offend. Its gain from crime (the
middle of equation 8) falls in a straight line with the arrest rate, which rises with police. Each
candidate is therefore an equilibrium on one interval of police forces, known in closed form.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.linear import dot, triple_product
from crimemodels.police import citizens
from crimemodels.police.citizens import Types
from crimemodels.police.parameters import ESTIMATED, HIGHEST, Economy

CANDIDATE = np.dtype(
    [
        (name, "f8")
        for name in (
            *("crime", "labour", "labour_squared", "workers", "loot"),  # sums over the city
            *("log_rental", "difficulty", "safe_gain", "arrest_loss"),  # what they imply
            *("least_police", "most_police", "probability"),
        )
    ]
)
Candidate = Any  # one record of that type
Candidates = np.ndarray  # by rising crime; the last slot is kept for a group that splits


class Place(NamedTuple):
    """What sets one city apart, besides who lives there."""

    log_productivity: float  # ln τ
    difficulty: float  # γ ε^ρ
    cost: float  # ν
    log_lowest_skill: float


@borrowing
def place_of(economy: Economy, types: Types, dropout_share: float, shocks: Any) -> Place:
    """Each shock is log-normal with mean one, so the median city has less than one."""
    gamma = economy.arrest_constant + economy.arrest_dropout_slope * math.log1p(dropout_share)
    log_inefficiency = economy.efficiency_sd * (-shocks.efficiency - economy.efficiency_sd / 2)
    return Place(
        economy.productivity_sd * (shocks.productivity - economy.productivity_sd / 2),
        gamma * math.exp(economy.arrest_exponent * log_inefficiency),
        math.exp(economy.cost_sd * (shocks.cost - economy.cost_sd / 2)),
        types.log_skills[0],
    )


@kernel
def arrest_rate(candidate: Candidate, police: float) -> float:
    """Equation 2: π = exp(-γ (μ ε)^ρ / s)."""
    return math.exp(-candidate.difficulty / police) if police > 0 else 0.0


@kernel
def _set_prices(economy: Economy, place: Place, candidate: Candidate) -> None:
    """The rental rate (equation 1), and the gain from crime as safe_gain - arrest_loss × π."""
    crime, elasticity = candidate.crime, economy.labour_elasticity
    candidate.log_rental = (
        place.log_productivity
        + math.log(elasticity)
        + (elasticity - 1) * math.log(candidate.labour)
    )
    candidate.difficulty = place.difficulty * crime**economy.arrest_exponent
    # A thief who meets another thief gets nothing, but is at least not robbed.
    no_victim = place.log_lowest_skill - math.log1p(-economy.theft_share)
    candidate.safe_gain = candidate.loot + crime * no_victim
    if_arrested = math.log(economy.consumption_if_arrested) - candidate.log_rental
    candidate.arrest_loss = candidate.loot - (1 - crime) * if_arrested
    if not candidate.arrest_loss > 0:
        raise ParameterError(
            "Being arrested would be no worse than getting away, so police would encourage crime "
            "and the method for finding equilibria fails. Lower consumption_if_arrested."
        )


@kernel
def police_to_deter(prices: Candidate, difficulty: float, reluctance: float) -> float:
    """The least force at which the gain from crime is no more than this reluctance."""
    needed_rate = (prices.safe_gain - reluctance) / prices.arrest_loss
    if needed_rate <= 0:
        return 0.0
    return -difficulty / math.log(needed_rate) if needed_rate < 1 else np.inf


@kernel
def find_candidates(
    economy: Economy, groups: np.ndarray, cells: Array, tastes: Array, options: Array, place: Place
) -> Candidates:
    """Add groups to the offenders one at a time, until no gain could tempt the next."""
    candidates = np.empty(groups.size + 2, CANDIDATE)
    first, rest = candidates[0], tastes[citizens.NOT_ALWAYS]
    first.crime = dot(cells, tastes[citizens.ALWAYS])
    first.labour = triple_product(cells, rest, options[citizens.LABOUR])
    first.labour_squared = triple_product(cells, rest, options[citizens.LABOUR_SQUARED])
    first.workers = triple_product(cells, rest, options[citizens.WORKERS])
    first.loot = triple_product(cells, rest, options[citizens.LOOT])
    # Turning a victim into a thief raises the gain by at most -ln(1 - α²) per person.
    most_gain = first.loot / (1 - first.crime) - 2 * math.log1p(-(economy.theft_share**2))

    for count in range(groups.size + 1):
        candidate = candidates[count]
        _set_prices(economy, place, candidate)
        last = groups[count - 1].reluctance if count > 0 else -np.inf
        following = groups[count].reluctance if count < groups.size else np.inf
        candidate.most_police = police_to_deter(candidate, candidate.difficulty, last)
        candidate.least_police = police_to_deter(candidate, candidate.difficulty, following)
        candidates[count + 1] = candidate
        if following >= most_gain:
            break
        group, after = groups[count], candidates[count + 1]
        mass = triple_product(cells, tastes[group.taste], options[group.option])
        after.crime += mass
        after.labour -= mass * group.skill
        after.labour_squared -= mass * group.skill**2
        after.workers -= mass * (group.skill > 0)
        after.loot -= mass * group.loot
    return candidates[: count + 2]


@borrowing
def blend(economy: Economy, place: Place, candidates: Candidates, count: int, share: float) -> None:
    """Put in the spare slot the state in which ``count`` groups and a share of the next offend."""
    low, high, mixed = candidates[count], candidates[count + 1], candidates[-1]
    mixed.crime = low.crime + share * (high.crime - low.crime)
    mixed.labour = low.labour + share * (high.labour - low.labour)
    mixed.labour_squared = low.labour_squared + share * (high.labour_squared - low.labour_squared)
    mixed.workers = low.workers + share * (high.workers - low.workers)
    mixed.loot = low.loot + share * (high.loot - low.loot)
    _set_prices(economy, place, mixed)


class Market(NamedTuple):
    """A city's candidates, with what is needed to price a state between two of them."""

    candidates: Candidates
    groups: np.ndarray
    place: Place


@borrowing
def _split_marginal_group(economy: Economy, market: Market, police: float) -> None:
    """With no pure equilibrium, just enough of one group offend to leave it indifferent."""
    candidates, count = market.candidates, 0
    while police < candidates[count + 1].most_police:
        count += 1
    low, high, mixed = 0.0, 1.0, candidates[-1]
    for _ in range(40):
        blend(economy, market.place, candidates, count, 0.5 * (low + high))
        if police < police_to_deter(mixed, mixed.difficulty, market.groups[count].reluctance):
            low = 0.5 * (low + high)
        else:
            high = 0.5 * (low + high)


@kernel
def is_equilibrium(candidate: Candidate, police: float) -> bool:
    """Equation 8, by the stored interval. At its very end, recomputing would hang on rounding."""
    return candidate.least_police <= police < candidate.most_police


@kernel
def selection_weight(economy: Economy, rank: int, count: int) -> float:
    """Equation 13 before normalising, for the equilibrium of this rank (from one) by crime."""
    if economy.selection != ESTIMATED:
        return 1.0 * (rank == (count if economy.selection == HIGHEST else 1))
    below, above = max(count // 2 + 1 - rank, 0), max(rank - (count + 1) // 2, 0)
    return math.exp(economy.slope_below_median * below + economy.slope_above_median * above)


@borrowing
def weigh(economy: Economy, market: Market, police: float) -> int:
    """Give each candidate its probability under this force. Returns the number of equilibria."""
    candidates, count = market.candidates, 0
    for index in range(candidates.size - 1):
        count += is_equilibrium(candidates[index], police)
    rank, total = 0, 0.0
    for index in range(candidates.size - 1):
        candidate = candidates[index]
        candidate.probability = 0.0
        if is_equilibrium(candidate, police):
            rank += 1
            candidate.probability = selection_weight(economy, rank, count) if count > 1 else 1.0
            total += candidate.probability
    candidates[-1].probability = 1.0 * (count == 0)
    if count == 0:
        _split_marginal_group(economy, market, police)
    elif count > 1:
        for index in range(candidates.size - 1):
            candidates[index].probability /= total
    return max(count, 1)


@borrowing
def expected_crime(economy: Economy, market: Market, police: float) -> float:
    weigh(economy, market, police)
    crime = 0.0
    for candidate in market.candidates:
        crime += candidate.probability * candidate.crime
    return crime


@borrowing
def best_response(market: Market, prices: Candidate, difficulty: float, police: float) -> int:
    """How many groups offend, given these prices and this difficulty of arrest."""
    count = 0
    while count < market.candidates.size - 2:
        if police >= police_to_deter(prices, difficulty, market.groups[count].reluctance):
            break
        count += 1
    return count
