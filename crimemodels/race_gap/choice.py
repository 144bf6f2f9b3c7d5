"""One man's choice of crimes and saving, given what assets are worth to him (Section 4.1).

With x crimes he is jailed with probability πx, and then consumes c_a and keeps his assets a without
interest. Otherwise he adds the loot to his cash, and divides that between consumption and saving:

    V(a, s) = max (1 - πx) [u(c) + βW(a')] + πx [u(c_a) + βW(a)],

where W is V before he learns whether he has a job. Under ``jailed_keep_saving`` jail costs him only
this period's consumption, and he cannot plan to save more than his legal cash:

    V(a, s) = max (1 - πx) u(c) + πx u(c_a) + βW(a').

In both, π is the risk that he perceives.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing
from crimemodels.numerics.grids import between, locate
from crimemodels.numerics.utility import consumption_at, marginal_utility, utility

EMPLOYED, UNEMPLOYED = 0, 1
FEWEST_CRIMES = 1e-30  # with concave loot the first crime always pays, however little
FIRST_CRIMES = 0.01  # where a search starts
LONGEST_STEP = 0.03  # in his chance of jail, where a longer one could leap over the best choice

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
    arrest: float  # the true risk for each crime
    perceived_risk: float  # the one that men act on
    keeps_saving: bool  # whether the jailed do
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
def _spend_at_risk(
    situation: Situation, outlook: Outlook, legal_cash: float, choice: Choice
) -> float:
    """The same, if jail would take his consumption but not his saving. Returns u(c).

    The Euler equation is then (1 - πx) u'(c) = βW'(a'), so he consumes only a share of q(a').
    """
    assets, planned, cash = outlook.assets, outlook.consumption, legal_cash + choice.loot
    free, aversion = 1 - situation.perceived_risk * choice.crimes, situation.risk_aversion
    share, cell = consumption_at(1 / free, aversion), choice.cell
    while cell > 0 and cash < assets[cell] + share * planned[cell]:
        cell -= 1
    while cell < assets.size - 2 and cash >= assets[cell + 1] + share * planned[cell + 1]:
        cell += 1
    rise = share * (planned[cell + 1] - planned[cell])
    width = assets[cell + 1] - assets[cell] + rise
    fraction = (cash - assets[cell] - share * planned[cell]) / width
    choice.cell, choice.fraction = cell, max(fraction, 0.0)
    choice.saving = min(between(assets, cell, choice.fraction), legal_cash)
    choice.propensity = rise / width if fraction > 0 and choice.saving < legal_cash else 1
    choice.consumption = cash - choice.saving
    choice.marginal = marginal_utility(choice.consumption, aversion)
    return utility(choice.consumption, aversion)


@borrowing
def _better_guess(situation: Situation, choice: Choice, at_stake: float) -> tuple[float, bool]:
    """A Newton step on (1 - πx) u'(c) loot'(x) = π × what is at stake, and whether more pays."""
    crimes, arrest, aversion = choice.crimes, situation.perceived_risk, situation.risk_aversion
    free, worth = 1 - arrest * crimes, choice.marginal * choice.next_loot
    benefit, cost = free * worth, arrest * at_stake
    consumption_slope, cost_slope = choice.propensity * choice.next_loot, arrest * worth
    if situation.keeps_saving:  # more risk also shifts cash from consumption to saving
        shifted = (1 - choice.propensity) * choice.consumption * arrest / (aversion * free)
        consumption_slope -= shifted
        cost_slope = arrest * choice.marginal * consumption_slope
    # The benefit shrinks with the chance of enjoying it, with marginal utility and with the loot.
    satiation = aversion * consumption_slope / choice.consumption
    dwindling = (1 - situation.curvature) / max(crimes, FEWEST_CRIMES)
    benefit_slope = -arrest * worth - benefit * (satiation + dwindling)
    choice.bend = benefit_slope - cost_slope
    if situation.curvature == 1 or situation.loot == 0:
        return max(crimes - (benefit - cost) / choice.bend, 0.0), benefit > cost
    if cost <= 0:
        return np.nan, True
    # With concave loot the condition is nearly a straight line in logs.
    elasticity = crimes * (benefit_slope / benefit - cost_slope / cost)
    guess = crimes * math.exp(math.log(cost / benefit) / elasticity)
    return max(guess, FEWEST_CRIMES), benefit > cost


@borrowing
def _climb(
    situation: Situation, outlook: Outlook, legal_cash: float, if_jailed: float, choice: Choice
) -> None:
    """Move the choice to a peak of his objective, by Newton steps within a shrinking bracket."""
    low, high, curvature = 0.0, 1 / situation.perceived_risk, situation.curvature
    if not choice.crimes < high:
        choice.crimes = 0.5 * high
    for attempt in range(100):
        crimes = choice.crimes
        each = situation.loot
        if curvature < 1:
            each *= max(crimes, FEWEST_CRIMES) ** (curvature - 1)
        choice.loot, choice.next_loot = each * crimes, each * curvature
        if situation.keeps_saving:
            if_free = _spend_at_risk(situation, outlook, legal_cash, choice)
        else:
            if_free = _spend(situation, outlook, legal_cash + choice.loot, choice)
        guess, more_pays = _better_guess(situation, choice, if_free - if_jailed)
        low, high = (crimes, high) if more_pays else (low, crimes)
        if min(abs(guess - crimes), high - low) <= 1e-9 * crimes + 1e-14:
            return
        stalling = attempt > 8 and attempt % 2 == 0
        choice.crimes = guess if low <= guess < high and not stalling else 0.5 * (low + high)
        if situation.keeps_saving:
            choice.crimes = min(choice.crimes, crimes + LONGEST_STEP / situation.perceived_risk)


@borrowing
def choose(situation: Situation, outlook: Outlook, node: int, state: int, choice: Choice) -> None:
    """Improve the choice at this level of assets and state of employment until it is the best."""
    legal_cash = situation.gross_return * outlook.assets[node] + situation.incomes[state]
    if_jailed = situation.prison_utility + (0 if situation.keeps_saving else outlook.value[node])
    _climb(situation, outlook, legal_cash, if_jailed, choice)
    if situation.keeps_saving and choice.saving >= legal_cash:
        # Living on loot alone is a second peak. Look for the first, and let `corners` compare them.
        choice.crimes = FIRST_CRIMES
        _climb(situation, outlook, legal_cash, if_jailed, choice)
