"""The stationary equilibrium, followed from a baseline.

Use raises unemployment, which raises the tax on work, which makes losing a job matter less. So
there can be a second equilibrium with mass use, and beyond a tipping point it is the only one. We
move from the baseline to the wanted economy in steps, refusing any over which the tax jumps.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.addiction.lives import Rules, new_rules
from crimemodels.addiction.markets import (
    MARGIN,
    UNEMPLOYMENT_TAX,
    Outcome,
    balancing_tax,
    evaluate,
    first_guess,
    prices_at,
)
from crimemodels.addiction.parameters import (
    DRUGS_EXIST,
    FROZEN_TAX,
    LEGAL_PRICE,
    PARAMETER_COUNT,
    RECKLESS_SHARE,
    SALE_ARREST,
    USE_ARREST,
    read_economy,
)
from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.broyden import is_solved, start_search
from crimemodels.numerics.linear import dot

TOLERANCE, ON_THE_WAY = 1e-5, 1e-4  # a crime switching on makes the errors jump by a few millionths
MOST_STEPS, LONGEST_STEP, SHORTEST_STRIDE, HIGHEST_TAX = 24, 0.2, 1 / 64, 0.9
CONNECTED, COLLAPSED, NOT_FOUND = range(3)
USUAL_SLOPES = -np.eye(5)
USUAL_SLOPES[4, 1:3] = -1.0  # each tax comes out of mean income


class Equilibrium(NamedTuple):
    """Valid unless ``status`` is NOT_FOUND."""

    point: Array
    rules: Rules
    outcome: Outcome
    status: int


@kernel
def in_force(values: Array) -> Array:
    """The parameters as they apply: legal use is never punished."""
    applied = values[:PARAMETER_COUNT].copy()
    applied[USE_ARREST] *= applied[LEGAL_PRICE] == 0
    return applied


@kernel
def _jumps(tax: float, from_tax: float) -> bool:
    return not abs(tax - from_tax) <= 0.01 + 0.2 * from_tax


@kernel
def settle(values: Array, start: Array, rules: Rules, tolerance: float) -> Equilibrium:
    """Broyden's method, abandoned if the unemployment tax strays from where it started."""
    economy, search = read_economy(values), start_search(start, USUAL_SLOPES.copy(), LONGEST_STEP)
    search.point[UNEMPLOYMENT_TAX] = tax = economy.frozen_tax or start[UNEMPLOYMENT_TAX]
    steps = 0
    while True:
        point = search.point.copy()
        outcome, steps = evaluate(economy, point, rules), steps + 1
        if is_solved(search, outcome.errors, tolerance):
            return Equilibrium(point, rules, outcome, CONNECTED)
        if steps == MOST_STEPS or _jumps(search.point[UNEMPLOYMENT_TAX], tax):
            return Equilibrium(point, rules, outcome, NOT_FOUND)
        if not search.slopes[MARGIN, MARGIN] < -0.01:
            search.slopes[MARGIN, MARGIN] = -0.01


@kernel
def _clear_street(values: Array, point: Array, rules: Rules) -> None:
    """Move the price until the street market roughly clears, by bracketing."""
    economy, low, high, stride = read_economy(values), -np.inf, np.inf, 0.05
    for _ in range(15):
        errors = evaluate(economy, point, rules).errors
        if not abs(errors[MARGIN]) > 0.02:
            for unknown in range(2, 5):
                point[unknown] += errors[unknown]
            return
        low, high = (point[MARGIN], high) if errors[MARGIN] > 0 else (low, point[MARGIN])
        stride *= 2
        outward = point[MARGIN] + math.copysign(stride, errors[MARGIN])
        point[MARGIN] = 0.5 * (low + high) if np.isfinite(low + high) else outward


@kernel
def _climb(values: Array, start: Array, rules: Rules) -> Array:
    """Hold the tax at higher and higher levels until it pays for the benefits, and then bisect."""
    economy, held, point = read_economy(values), values.copy(), start.copy()
    low, high, tax = 0.0, np.inf, economy.frozen_tax or start[UNEMPLOYMENT_TAX]
    for _ in range(16):
        held[FROZEN_TAX] = point[UNEMPLOYMENT_TAX] = tax
        _clear_street(held, point, rules)
        found = settle(held, point, rules, ON_THE_WAY)
        point = found.point if found.status == CONNECTED else point
        needed = economy.frozen_tax or balancing_tax(economy, found.outcome.census)
        low, high = (tax, high) if needed > tax else (low, tax)
        if economy.frozen_tax or high - low < 0.03 * high < np.inf or low > HIGHEST_TAX:
            break
        tax = 0.5 * (low + high) if high < np.inf else min(1.6 * tax + 0.01, 0.5 * (tax + 1))
    return point


@kernel
def _part_way(baseline: Array, baseline_point: Array, values: Array, share: float) -> Array:
    """The economy this share of the way from the baseline. A legal price starts at the street's."""
    blend, was = values.copy(), prices_at(read_economy(baseline), baseline_point)
    for index in range(PARAMETER_COUNT - 2):  # the last two are the sizes of the grids
        start = baseline[index]
        if index in (LEGAL_PRICE, FROZEN_TAX):
            start = (was.street_price if index == LEGAL_PRICE else was.unemployment_tax) * (
                values[index] > 0
            )
        if index != DRUGS_EXIST:
            blend[index] = start + share * (values[index] - start)
    return blend


@kernel
def _rules_for_both(values: Array, baseline: Array) -> Rules:
    """Men on the way have reckless years if those at either end do."""
    either = values.copy()
    either[RECKLESS_SHARE] += baseline[RECKLESS_SHARE]
    return new_rules(read_economy(either))


@kernel
def find_equilibrium(values: Array, baseline: Array, baseline_point: Array) -> Equilibrium:
    """Follow the branch from a solved baseline. With no ``baseline_point``, start from nothing."""
    values, baseline, cold = in_force(values), in_force(baseline), baseline_point.size == 0
    rules, last = _rules_for_both(values, baseline), baseline
    point = first_guess(read_economy(values)) if cold else baseline_point[:5].copy()
    reached, stride, climbed, end_tax = 1.0 * cold, 1.0, False, point[UNEMPLOYMENT_TAX]
    while True:
        share, start = min(reached + stride, 1.0), point.copy()
        economy = values if share == 1 else _part_way(baseline, baseline_point, values, share)
        if reached < 1:  # dealers ask about the same pay for each unit of risk
            start[MARGIN] += math.log(economy[SALE_ARREST] / last[SALE_ARREST])
        found = settle(economy, start, rules, TOLERANCE if share == 1 else ON_THE_WAY)
        if found.status == CONNECTED and share == 1:
            jumped = climbed and not cold and _jumps(found.outcome.prices.unemployment_tax, end_tax)
            collapsed = jumped and values[FROZEN_TAX] == 0
            return Equilibrium(found.point, rules, found.outcome, COLLAPSED * collapsed)
        if found.status == CONNECTED:
            point, last, reached, stride = found.point, economy, share, 1.5 * stride
            end_tax = point[UNEMPLOYMENT_TAX]
        elif reached < 1 and share - reached > SHORTEST_STRIDE:
            stride = 0.4 * (share - reached)
        elif climbed:
            return found
        else:
            point, reached, climbed = _climb(values, point, rules), 1.0, True


@kernel
def require_solved(status: int) -> None:
    if status == NOT_FOUND:
        raise ConvergenceError(
            "No equilibrium was found. Use and unemployment can feed each other until no tax on "
            "the men still at work pays for the benefits. Freezing that tax avoids the spiral."
        )


@kernel
def error_of(found: Equilibrium) -> float:
    return math.sqrt(dot(found.outcome.errors, found.outcome.errors))
