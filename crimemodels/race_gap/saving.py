"""What assets are worth, found by Newton's method on the envelope condition

    W'(a) = (1 + r) E[(1 - πx) u'(c)] / (1 - β E[πx]).

If the jailed keep their saving, the denominator is one.

Crime depends only on differences in W, so its level is never needed. The unknown is q(a), defined
by u'(q) = βW'(a), which is close to a straight line.
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.bands import Band, empty_band, solve_band
from crimemodels.numerics.utility import consumption_at, marginal_utility
from crimemodels.race_gap.choice import CHOICE, FIRST_CRIMES, Choice, Outlook, Situation, choose

TOLERANCE, MOST_STEPS = 1e-12, 80


class Plan(NamedTuple):
    """A group's decision rules."""

    outlook: Outlook
    choices: np.ndarray  # by level of assets and state of employment


@kernel
def new_plan(assets: Array, consumption: Array) -> Plan:
    """A plan to start from, with this guess of q."""
    size = assets.size
    choices: np.ndarray = np.zeros((size, 2), CHOICE)
    for node in range(size):
        for choice in choices[node]:
            choice.crimes, choice.cell = FIRST_CRIMES, min(node, size - 2)
    rest = np.zeros((4, size))
    return Plan(Outlook(assets, consumption.copy(), rest[0], rest[1], rest[2], rest[3]), choices)


@borrowing
def _choose_everywhere(situation: Situation, plan: Plan) -> None:
    assets, consumption, cash, marginal, value, cell_slope = plan.outlook
    for node in range(assets.size):
        cash[node] = assets[node] + consumption[node]
        marginal[node] = marginal_utility(consumption[node], situation.risk_aversion)
        if node > 0:
            rise = 0.5 * (marginal[node - 1] + marginal[node]) * (assets[node] - assets[node - 1])
            value[node] = value[node - 1] + rise
            cell_slope[node - 1] = 2 * rise / (consumption[node - 1] + consumption[node])
    for node in range(assets.size):
        for state in range(2):
            choose(situation, plan.outlook, node, state, plan.choices[node, state])


@kernel
def band_of(choices: np.ndarray) -> Band:
    """Room for each level of assets to reach those at which its men end up."""
    first, last = np.empty(len(choices), np.int64), np.empty(len(choices), np.int64)
    for node in range(len(choices)):
        first[node] = min(choices[node, 0].cell, choices[node, 1].cell)
        last[node] = max(choices[node, 0].cell, choices[node, 1].cell) + 1
    return empty_band(first, last)


@borrowing
def _add_value_slopes(row: Array, outlook: Outlook, node: int, choice: Choice, size: float) -> None:
    """Add ``size`` times the derivative of βW(a') - βW(a) with respect to q, less a factor -σ."""
    low, high = min(node, choice.cell), max(node, choice.cell)
    signed = size if node < choice.cell else -size
    # Whole cells between a and the point below a', by the trapezoid rule, then the part of a cell.
    entries, weights = row[low:high], outlook.cell_slope[low:high]
    for cell in range(entries.size):
        entries[cell] += 0.5 * signed * weights[cell]
    entries = row[low + 1 : high + 1]
    for cell in range(entries.size):
        entries[cell] += 0.5 * signed * weights[cell]
    row[choice.cell] += size * choice.fraction * outlook.cell_slope[choice.cell]


@borrowing
def _linearise(situation: Situation, plan: Plan, node: int, row: Array) -> float:
    """The q that the envelope condition implies here. ``row`` receives minus its derivatives."""
    arrest, aversion = situation.perceived_risk, situation.risk_aversion
    free_marginal, unfrozen = 0.0, 1.0
    for state, choice in enumerate(plan.choices[node]):
        jailed = arrest * choice.crimes
        free_marginal += situation.chances[state] * (1 - jailed) * choice.marginal
        unfrozen -= situation.discount * situation.chances[state] * jailed
    patience = situation.discount * situation.gross_return
    implied = consumption_at(patience * free_marginal / unfrozen, aversion)

    for state, choice in enumerate(plan.choices[node]):
        weight, free = implied * situation.chances[state], 1 - arrest * choice.crimes
        steepness = free * choice.marginal / choice.consumption
        per_consumption = weight * steepness / free_marginal
        if choice.crimes > 1e-12 and free > 1e-7:
            # His crimes respond too, to consumption and to what is at stake.
            risk = choice.marginal / free_marginal - situation.discount / unfrozen
            per_crime = weight * arrest * risk / aversion
            per_crime += per_consumption * choice.propensity * choice.next_loot
            response = per_crime * aversion / choice.bend
            per_consumption += response * steepness * choice.next_loot
            _add_value_slopes(row, plan.outlook, node, choice, response * arrest)
        passed_on = per_consumption * (1 - choice.propensity)
        row[choice.cell] -= passed_on * (1 - choice.fraction)
        row[choice.cell + 1] -= passed_on * choice.fraction
    return implied


@borrowing
def _crime_slope(situation: Situation, choice: Choice) -> float:
    """dx/dc along (1 - πx) u'(c) loot'(x) = π [u(c) - u(c_a)], where crime depends on c alone."""
    if choice.crimes <= 1e-12:
        return 0.0
    arrest, free = situation.perceived_risk, 1 - situation.perceived_risk * choice.crimes
    by_crimes = choice.next_loot * (arrest + free * (1 - situation.curvature) / choice.crimes)
    by_consumption = arrest + situation.risk_aversion * free * choice.next_loot / choice.consumption
    return -by_consumption / by_crimes


@borrowing
def _linearise_keeping_saving(situation: Situation, plan: Plan, node: int, row: Array) -> float:
    """As ``_linearise``. Unless a limit binds, (1 - πx) u'(c) is u'(q) at the assets he saves."""
    arrest, aversion, expected = situation.perceived_risk, situation.risk_aversion, 0.0
    for state, choice in enumerate(plan.choices[node]):
        expected += situation.chances[state] * (1 - arrest * choice.crimes) * choice.marginal
    implied = consumption_at(situation.discount * situation.gross_return * expected, aversion)

    for state, choice in enumerate(plan.choices[node]):
        if choice.propensity == 1:
            continue
        free, crime_slope = 1 - arrest * choice.crimes, _crime_slope(situation, choice)
        marginal = free * choice.marginal
        # A higher q makes him consume more and steal less. Both cut a', which undoes part of it.
        direct = 1 + choice.consumption * arrest * crime_slope / (aversion * free)
        direct *= 1 - choice.propensity
        undone = choice.propensity * (1 - choice.next_loot * crime_slope)
        weight = situation.chances[state] * marginal / expected
        passed_on = weight * implied / consumption_at(marginal, aversion)
        passed_on *= direct / (direct + undone)
        row[choice.cell] -= passed_on * (1 - choice.fraction)
        row[choice.cell + 1] -= passed_on * choice.fraction
    return implied


@kernel
def perfect(situation: Situation, plan: Plan) -> bool:
    """Improve the plan until it is optimal. Returns whether that worked."""
    assets, consumption = plan.outlook.assets, plan.outlook.consumption
    gaps = np.empty(assets.size)
    for _ in range(MOST_STEPS):
        _choose_everywhere(situation, plan)
        band, worst = band_of(plan.choices), 0.0
        for node in range(assets.size):
            row = band.entries[band.origin[node] :]
            if situation.keeps_saving:
                implied = _linearise_keeping_saving(situation, plan, node, row)
            else:
                implied = _linearise(situation, plan, node, row)
            gaps[node] = implied - consumption[node]
            worst = max(abs(gaps[node]) / consumption[node], worst)
        if not worst > TOLERANCE:
            return worst <= TOLERANCE
        # Far from the answer, damping makes the step resemble a few years of backward induction.
        for node in range(assets.size):
            band.entries[band.origin[node] + node] += 1 + min(worst, 1.0)
        solve_band(band, gaps)
        for node in range(assets.size):
            least = 0.5 * consumption[node]
            if node > 0:  # cash must rise with saving, or saving would not be a function of cash
                least = max(least, consumption[node - 1] - 0.9 * (assets[node] - assets[node - 1]))
            consumption[node] = max(consumption[node] + gaps[node], least)
    return False
