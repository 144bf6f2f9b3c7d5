"""One man's choice of crimes and saving, given what assets are worth to him (Section 4.1).

With x crimes he is jailed with probability πx, and then consumes c_a and keeps his assets a without
interest. Otherwise he adds the loot to his cash, and divides that between consumption and saving:

    V(a, s) = max (1 - πx) [u(c) + βW(a')] + πx [u(c_a) + βW(a)],

where W is V before he learns whether he has a job.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing
from crimemodels.numerics.grids import between, locate
from crimemodels.numerics.utility import marginal_utility, utility

EMPLOYED, UNEMPLOYED = 0, 1
FEWEST_CRIMES = 1e-30  # with concave loot the first crime always pays, however little

CHOICE = np.dtype(
    [(name, "f8") for name in ("crimes", "loot", "consumption", "saving")]
    # What the search for W reuses: derivatives, and the place of `saving` on the grid.
    + [(name, "f8") for name in ("marginal", "propensity", "next_loot", "bend", "fraction")]
    + [("cell", "i8")]
)
Choice = Any  # one record of that type


class Situation(NamedTuple):
    """What the men of one group take as given."""

    incomes: tuple[float, float]  # employed and unemployed, after taxes, subsidy and premium
    chances: tuple[float, float]
    gross_return: float
    loot: float  # from one crime
    curvature: float
    arrest: float
    prison_utility: float
    discount: float
    risk_aversion: float


class Outlook(NamedTuple):
    """The future, as seen by a man who carries each level of assets into it."""

    assets: Array
    consumption: Array  # q, at which he would choose to save that much: u'(q) = βW'
    cash: Array  # assets plus q
    marginal: Array  # βW'
    value: Array  # βW, up to a constant
    cell_slope: Array  # how the rise in βW up to the next point moves with q, less a factor -σ


@borrowing
def _spend(situation: Situation, outlook: Outlook, cash: float, choice: Choice) -> float:
    """Divide cash between today and tomorrow. Returns u(c) + βW(a')."""
    cell, fraction = locate(outlook.cash, cash, choice.cell)
    choice.cell, choice.fraction = cell, max(fraction, 0.0)  # below the grid, the limit binds
    choice.saving = between(outlook.assets, cell, choice.fraction)
    choice.consumption = cash - choice.saving
    choice.marginal = marginal_utility(choice.consumption, situation.risk_aversion)

    rise = outlook.consumption[cell + 1] - outlook.consumption[cell]
    choice.propensity = rise / (outlook.cash[cell + 1] - outlook.cash[cell]) if fraction > 0 else 1
    mean_slope = 0.5 * (outlook.marginal[cell] + choice.marginal)
    future = outlook.value[cell] + mean_slope * (choice.saving - outlook.assets[cell])
    return utility(choice.consumption, situation.risk_aversion) + future


@borrowing
def _better_guess(situation: Situation, choice: Choice, at_stake: float) -> tuple[float, bool]:
    """A Newton step on (1 - πx) u'(c) loot'(x) = π × what is at stake, and whether more pays."""
    crimes, arrest, free = choice.crimes, situation.arrest, 1 - situation.arrest * choice.crimes
    worth = choice.marginal * choice.next_loot
    benefit, cost = free * worth, arrest * at_stake
    # The benefit shrinks with the chance of enjoying it, with marginal utility and with the loot.
    satiation = situation.risk_aversion * choice.propensity * choice.next_loot / choice.consumption
    dwindling = (1 - situation.curvature) / max(crimes, FEWEST_CRIMES)
    benefit_slope = -arrest * worth - benefit * (satiation + dwindling)
    choice.bend = benefit_slope - arrest * worth
    if situation.curvature == 1 or situation.loot == 0:
        return max(crimes - (benefit - cost) / choice.bend, 0.0), benefit > cost
    if cost <= 0:
        return np.nan, True
    # With concave loot the condition is nearly a straight line in logs.
    elasticity = crimes * (benefit_slope / benefit - arrest * worth / cost)
    guess = crimes * math.exp(math.log(cost / benefit) / elasticity)
    return max(guess, FEWEST_CRIMES), benefit > cost


@borrowing
def choose(situation: Situation, outlook: Outlook, node: int, state: int, choice: Choice) -> None:
    """Improve the choice at this level of assets and state of employment until it is the best."""
    legal_cash = situation.gross_return * outlook.assets[node] + situation.incomes[state]
    if_jailed = situation.prison_utility + outlook.value[node]
    low, high, curvature = 0.0, 1 / situation.arrest, situation.curvature
    if not choice.crimes < high:
        choice.crimes = 0.5 * high
    for attempt in range(100):
        crimes = choice.crimes
        each = situation.loot
        if curvature < 1:
            each *= max(crimes, FEWEST_CRIMES) ** (curvature - 1)
        choice.loot, choice.next_loot = each * crimes, each * curvature
        at_stake = _spend(situation, outlook, legal_cash + choice.loot, choice) - if_jailed
        guess, more_pays = _better_guess(situation, choice, at_stake)
        low, high = (crimes, high) if more_pays else (low, crimes)
        if min(abs(guess - crimes), high - low) <= 1e-9 * crimes + 1e-14:
            return
        stalling = attempt > 8 and attempt % 2 == 0
        choice.crimes = guess if low <= guess < high and not stalling else 0.5 * (low + high)
