"""The stationary equilibrium (Definition 1): prices, loot, inheritances and the budget."""

import math

import numpy as np

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.education.generations import (
    Closure,
    Outcome,
    State,
    evaluate,
    new_state,
    refined,
)
from crimemodels.education.markets import INSTRUMENT, can_repay, prices_at
from crimemodels.education.parameters import PARTIAL, TAX, read_economy
from crimemodels.numerics.broyden import is_solved
from crimemodels.numerics.linear import copy_into, dot

TOLERANCE, COARSE_TOLERANCE, COARSE_POINTS = 1e-6, 0.2, 50
# Saving can jump where it is not concave, and now and then a jump straddles the solution.
TOLERANCE_AT_A_JUMP, MOST_STEPS, NUDGE = 3e-5, 16, 5e-3
# Round numbers near the default economy's unknowns and Jacobian, from which searches start.
FIRST_GUESS = np.array([1.45, -0.86, -1.6, 0.056, 0.63, 0.27])
USUAL_SLOPES = np.array(
    [
        [-3.9, -0.1, 0.25, -0.2, 0.2, -1.7],
        [-0.06, -0.9, 0.0, 0.0, 0.0, 0.0],
        [0.1, -0.06, -0.7, 0.0, 0.0, 0.15],
        [-0.03, 0.1, -0.07, -0.9, 0.23, 0.7],
        [0.34, 0.0, 0.05, 0.0, -1.0, -1.3],
        [-3.4, -0.25, 0.5, -0.3, 0.0, 7.6],
    ]
)
SPENDING, CRIME = 6, 7  # a benchmark is recorded as its unknowns, and then these


@kernel
def _is_held(closure: Closure, unknown: int) -> bool:
    return closure.fixed_prices if unknown < 3 else unknown == 5 and np.isnan(closure.spending)


@kernel
def _guess_slopes(closure: Closure, slopes: Array) -> None:
    """An unknown that is held fixed has no error, and so never moves."""
    for row in range(6):
        for column in range(6):
            held = _is_held(closure, row) or _is_held(closure, column)
            slopes[row, column] = 1.0 * (row == column) if held else USUAL_SLOPES[row, column]
    if closure.fixed_prices:  # schooling is then free to respond to the tax
        slopes[4, 5], slopes[5, 5] = -0.4, 10.6


@kernel
def _measure_instrument(values: Array, closure: Closure, state: State) -> None:
    """With another instrument than the tax, only its own slopes are unusual."""
    search = state.search
    search.slopes[:, INSTRUMENT].fill(0.0)
    for sign in (1.0, -1.0):
        search.point[INSTRUMENT] += sign * NUDGE
        for row, error in enumerate(evaluate(values, closure, state, 1e-5).errors):
            search.slopes[row, INSTRUMENT] += sign * error / NUDGE


@kernel
def settle(
    values: Array, closure: Closure, state: State, tolerance: float, measure: bool
) -> tuple[Outcome, bool]:
    """Search from where the state stands, first measuring the slopes there if asked to.

    Returns the last outcome, and whether it is the answer.
    """
    search, error, steps, nudged = state.search, 1e-2, 0, -1
    search.anchor_errors.fill(np.nan)
    centre = np.zeros(6)
    while True:
        # Inheritances need only be a little more accurate than the prices that they are part of.
        inner = 1e-5 if measure else max(0.01 * min(error, 0.1), 0.1 * min(tolerance, 1e-2))
        outcome = evaluate(values, closure, state, inner)
        errors = outcome.errors
        if measure:
            if nudged < 0:
                centre = errors
            else:
                search.point[nudged] -= NUDGE
                for row in range(6):
                    search.slopes[row, nudged] = (errors[row] - centre[row]) / NUDGE
            nudged += 1
            while nudged < 6 and _is_held(closure, nudged):
                nudged += 1
            if nudged < 6 and np.isfinite(centre[0]):
                search.point[nudged] += NUDGE
                continue
            measure, errors = False, centre
        error, steps = math.sqrt(dot(errors, errors)), steps + 1
        if error <= max(tolerance, TOLERANCE_AT_A_JUMP * (steps > 12)) and errors is outcome.errors:
            if inner <= max(tolerance, error):
                return outcome, True
        elif steps >= MOST_STEPS or (steps == 1 and not np.isfinite(error)):
            if steps > 1:
                copy_into(search.point, search.anchor)
            return outcome, False
        else:
            is_solved(search, errors, 0.0)
            error = error if np.isfinite(error) else 1e-2


@kernel
def find_equilibrium(values: Array, closure: Closure, start: Array) -> tuple[State, Outcome, bool]:
    """Come near on a coarse grid, and finish on the fine one. Measure slopes only if that fails."""
    state, size = (
        new_state(values, start[:6].copy(), COARSE_POINTS),
        int(read_economy(values).grid_points),
    )
    _guess_slopes(closure, state.search.slopes)
    tolerance, failures, measure = COARSE_TOLERANCE, 0, closure.shares.size > 0
    if closure.instrument != TAX:
        # It starts near the answer, and a weak instrument would chase the coarse grid's error.
        _measure_instrument(values, closure, state)
        state, tolerance = refined(values, state, size), TOLERANCE
    while True:
        outcome, found = settle(values, closure, state, tolerance, measure)
        found = found and (closure.instrument == TAX or state.search.point[INSTRUMENT] >= 0)
        failures, measure = failures + (not found), not found
        if failures == 1 and not found and closure.instrument != TAX:
            # A small subsidy to the poorest can pay for itself, so the answer may lie well above.
            copy_into(state.search.point, start[:6])
            state.search.point[INSTRUMENT] += 0.3
        if failures > 2 or (found and tolerance == TOLERANCE):
            return state, outcome, found
        if found:
            state, tolerance = refined(values, state, size), TOLERANCE


@kernel
def require_solved(values: Array, start: Array, outcome: Outcome, found: bool) -> None:
    economy, accounts = read_economy(values), outcome.accounts
    if not found and not can_repay(economy, prices_at(economy, start)):
        raise ParameterError(
            "An unlucky worker at the borrowing limit could not pay the interest. Bring "
            "borrowing_limit nearer zero, or shorten sentence_years."
        )
    if economy.sentence_lottery and not 1 <= outcome.economy.sentence_years <= 2:
        raise ConvergenceError(
            "No sentence between one year and two was found that costs this much. Try a smaller "
            "tax_rise."
        )
    if not found and accounts.subsidy_spending > 0.3 * accounts.wage_bill:
        raise ConvergenceError(
            "No labour tax can pay for this high_school_subsidy and still leave workers enough to "
            "live on."
        )
    if not found or accounts.offenders > accounts.at_liberty:
        raise ConvergenceError(
            "No equilibrium was found. Crime may be feeding on itself, as victims and the newly "
            "released turn to theft, or saving may be far from what firms can use."
        )
    for schooling in range(3):
        if accounts.labour[schooling] < 1e-4 * accounts.labour.sum():
            raise ConvergenceError(
                "An education group is empty: nearly every youth avoids one level of schooling. In "
                "general equilibrium its wage would rise to bring some back."
            )


@kernel
def solve_equilibrium(values: Array, closure: Closure, start: Array) -> tuple[State, Outcome]:
    """An equilibrium, or an error that says why there is none."""
    state, outcome, found = find_equilibrium(values, closure, start)
    require_solved(values, start, outcome, found)
    return state, outcome


@kernel
def first_guess(values: Array) -> Array:
    """Scale the usual unknowns by productivity and the tax."""
    economy, guess = read_economy(values), FIRST_GUESS.copy()
    share, usual_rental = economy.capital_share, 0.059 + economy.depreciation
    guess[0] = math.log(share * economy.productivity / usual_rental) / (1 - share)
    earnings = (1 - economy.labour_tax) * (1 - share) * economy.productivity
    guess[4] = math.log(2.62 * earnings) + share * guess[0]
    guess[INSTRUMENT] = economy.labour_tax
    return guess


@kernel
def as_benchmark(state: State, outcome: Outcome) -> Array:
    """What other policies need to know about the benchmark."""
    record, accounts = np.empty(8), outcome.accounts
    copy_into(record, state.search.point)
    record[SPENDING] = accounts.government_consumption
    record[CRIME] = accounts.offenders / accounts.workers
    return record


@kernel
def holding_spending(benchmark: Array, fixed_prices: bool) -> Closure:
    """A policy keeps the benchmark's government consumption, and the labour tax adjusts."""
    return Closure(benchmark[SPENDING], TAX, fixed_prices, np.empty((0, 3)))


@kernel
def is_partial(values: Array) -> bool:
    return read_economy(values).equilibrium == PARTIAL
