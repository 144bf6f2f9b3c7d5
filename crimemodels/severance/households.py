"""Saving, the distribution of wealth, and lifetime utility (equations 4.2, 4.3, 4.8 and 4.9).

Given the unemployed, the employed states can be solved one after another, and each state's own
persistence exactly. So we sweep through them, and iterate only on the unemployed.
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, inlined, kernel
from crimemodels.numerics.anderson import is_fixed, new_history
from crimemodels.numerics.drift import Moves, accumulate, add_moved, at_move, look_ahead
from crimemodels.numerics.grids import add_mass, locate, stretched_grid
from crimemodels.numerics.linear import copy_into
from crimemodels.numerics.utility import consumption_at, marginal_utility, utility
from crimemodels.severance.careers import LEVELS, PER_AGE, STATES, UNEMPLOYED, prospects
from crimemodels.severance.contracts import Budgets
from crimemodels.severance.parameters import SHARE_OF_NATURAL, Economy

GRID_SCALE, MOST_SWEEPS, BOLD_SWEEPS = 0.5, 300, 30
CASH, ECHO, STEP, WEIGHTS = range(4)  # the rows of the scratch array


class People(NamedTuple):
    """By state and assets. It is overwritten in place, and so is the next starting point."""

    grid: Array
    consumption: Array
    marginal: Array  # utility
    saving: Moves
    dismissal: Moves  # from saving to the assets that it becomes when severance is added
    mass: Array


@kernel
def new_people(size: int) -> People:
    shape = (STATES, size)
    saving = Moves(np.zeros(shape, np.uint32), np.zeros(shape))
    dismissal = Moves(np.zeros(shape, np.uint32), np.zeros(shape))
    return People(
        np.zeros(size), np.zeros(shape), np.zeros(shape), saving, dismissal, np.zeros(shape)
    )


@inlined
def _of(moves: Moves, state: int) -> Moves:
    return Moves(moves.cells[state], moves.fractions[state])


@borrowing
def _add(total: Array, weight: float, values: Array) -> None:
    for node in range(total.size):
        total[node] += weight * values[node]


@kernel
def prepare(economy: Economy, budgets: Budgets, people: People) -> None:
    """Lay the grid from the limit. With no earlier answer, guess that people live hand to mouth."""
    grid, is_new = people.grid, people.consumption[0, 0] == 0
    copy_into(grid, stretched_grid(budgets.limit, economy.asset_ceiling, grid.size, GRID_SCALE))
    for state in range(STATES):
        cell, payment = 0, budgets.severance[state] / budgets.gross_return
        for node, assets in enumerate(grid):
            cell, fraction = locate(grid, assets + payment, cell)
            people.dismissal.cells[state, node] = cell
            people.dismissal.fractions[state, node] = min(fraction, 1.0)
            if is_new:
                spare = assets - grid[0]
                people.consumption[state, node] = budgets.incomes[state] + 0.008 * spare
            consumption = people.consumption[state, node]
            people.marginal[state, node] = marginal_utility(consumption, economy.risk_aversion)


@borrowing
def _plan(economy: Economy, budgets: Budgets, people: People, state: int, work: Array) -> None:
    """By the Euler equation: the cash at which each point of the grid would be chosen as saving."""
    cash, echo, aversion = work[CASH], work[ECHO], economy.risk_aversion
    (stays, dismissed, moves), marginal = prospects(economy, state), people.marginal[state]
    patience = economy.discount_factor * economy.survival_probability * budgets.gross_return
    out_of_work = people.consumption[state - state % PER_AGE]
    paid_off, own = _of(people.dismissal, state), people.consumption[state]
    for node in range(cash.size):
        cash[node] = dismissed * marginal_utility(at_move(paid_off, out_of_work, node), aversion)
    for other, chance in moves:
        _add(cash, chance, people.marginal[other])
    for node in range(cash.size):
        expected = cash[node] + stays * marginal[node]
        planned = consumption_at(patience * expected, aversion)
        cash[node] = people.grid[node] + planned
        # How far that consumption would follow next period's, in this same state.
        echo[node] = stays * marginal[node] * planned / (expected * own[node])


@borrowing
def _newton_step(budgets: Budgets, people: People, state: int, work: Array, trust: float) -> bool:
    """Find saving and the change in consumption. Returns whether that is small enough to believe.

    With no ``trust`` this is one period's step back in time, which is slow but always safe.
    """
    cash, echo, step, weights = work[CASH], work[ECHO], work[STEP], work[WEIGHTS]
    grid, own, saving = people.grid, people.consumption[state], _of(people.saving, state)
    cell, last = 0, grid.size - 2
    # Saving continues in a straight line beyond the grid. One narrow cell's slope is too unsteady.
    wide = last - grid.size // 250
    last_slope = (grid[-1] - grid[wide]) / (cash[-1] - cash[wide])
    for node in range(grid.size):
        resources = budgets.gross_return * grid[node] + budgets.incomes[state]
        while cell < last and cash[cell + 1] <= resources:
            cell += 1
        width, per_cash = grid[cell + 1] - grid[cell], 1 / (cash[cell + 1] - cash[cell])
        fraction = max((resources - cash[cell]) * per_cash, 0.0)
        fraction, beyond = min(fraction, 1.0), max(resources - cash[-1], 0.0)
        step[node] = resources - grid[cell] - fraction * width - last_slope * beyond - own[node]
        weights[node] = trust * min(echo[cell] * width * per_cash, 0.999) if fraction > 0 else 0.0
        saving.cells[node], saving.fractions[node] = cell, fraction
    look_ahead(saving, weights, step)
    believable = True
    for node in range(grid.size):
        believable &= abs(step[node]) < 0.2 * own[node]
    return believable


@borrowing
def _improve(
    economy: Economy, budgets: Budgets, people: People, state: int, work: Array, is_bold: bool
) -> None:
    """One step on this state's Euler equation, by endogenous grid points. Newton's, if bold."""
    _plan(economy, budgets, people, state, work)
    for trust in (1.0, 0.95, 0.7, 0.0):
        if (is_bold or trust == 0) and _newton_step(budgets, people, state, work, trust):
            break
    own, least = people.consumption[state], 0.0
    for node in range(own.size):
        least = own[node] = max(own[node] + work[STEP, node], least)  # it rises with wealth
        people.marginal[state, node] = marginal_utility(least, economy.risk_aversion)


@kernel
def _unemployed(table: Array) -> Array:
    """The rows of the unemployed, end to end."""
    rows = np.empty((LEVELS, table.shape[1]))
    for level in range(LEVELS):
        copy_into(rows[level], table[level * PER_AGE + UNEMPLOYED])
    return rows.ravel()


@borrowing
def _set_unemployed(table: Array, rows: Array) -> None:
    for level in range(LEVELS):
        for node in range(table.shape[1]):
            table[level * PER_AGE + UNEMPLOYED, node] = rows[level * table.shape[1] + node]


@kernel
def find_saving(economy: Economy, budgets: Budgets, people: People, tolerance: float) -> bool:
    """Sweep backwards until the unemployed's consumption settles. Returns whether it did."""
    guess, work = _unemployed(people.consumption), np.empty((4, people.grid.size))
    history, scale = new_history(guess.size), guess.copy()
    for sweep in range(MOST_SWEEPS):
        # Near the natural limit the unemployed's consumption bends so sharply that Newton's steps
        # can overshoot for ever.
        is_stuck = economy.borrowing_rule == SHARE_OF_NATURAL and sweep >= BOLD_SWEEPS
        for state in range(STATES - 1, -1, -1):
            is_bold = not (is_stuck and state % PER_AGE == UNEMPLOYED)
            _improve(economy, budgets, people, state, work, is_bold)
        result = _unemployed(people.consumption)
        if is_fixed(history, guess, result, scale, tolerance):
            return True
        for index in range(guess.size):
            if not abs(guess[index] / result[index] - 1) < 0.05:  # too far off to extrapolate
                copy_into(guess, result)
                history.rounds[0] = 0
                break
        _set_unemployed(people.consumption, guess)
        for state in range(UNEMPLOYED, STATES, PER_AGE):
            for node, consumption in enumerate(people.consumption[state]):
                people.marginal[state, node] = marginal_utility(consumption, economy.risk_aversion)
    return False


@kernel
def _next_generation(economy: Economy, people: People, arrivals: Array) -> Array:
    """From the flows into unemployment, the whole distribution, and the flows that it implies."""
    size, mass, survival = people.grid.size, people.mass, economy.survival_probability
    mass.fill(0.0)
    _set_unemployed(mass, arrivals)
    again, saved = np.zeros((LEVELS, size)), np.empty(size)
    cell, fraction = locate(people.grid, 0.0, 0)
    add_mass(again[0], cell + fraction, 1 - survival)  # the newborn have nothing, and no job
    for state in range(STATES):
        stays, dismissed, moves = prospects(economy, state)
        accumulate(_of(people.saving, state), survival * stays, mass[state])
        saved.fill(0.0)
        add_moved(_of(people.saving, state), survival, mass[state], saved)
        add_moved(_of(people.dismissal, state), dismissed, saved, again[state // PER_AGE])
        for other, chance in moves:
            if chance > 0:
                _add(mass[other] if other > state else again[other // PER_AGE], chance, saved)
    return again.ravel()


@kernel
def find_wealth(economy: Economy, people: People, arrivals: Array, tolerance: float) -> bool:
    """Sweep forwards until the flows into unemployment settle. Returns whether they did."""
    history, scale = new_history(arrivals.size), np.empty(arrivals.size)
    for index in range(scale.size):  # an error matters in proportion to the wealth that it carries
        scale[index] = 0.01 / (10 + people.grid[index % people.grid.size])
    for _ in range(MOST_SWEEPS):
        if is_fixed(
            history, arrivals, _next_generation(economy, people, arrivals), scale, tolerance
        ):
            for index in range(arrivals.size):  # extrapolating can leave a trace of negative mass
                arrivals[index] = max(arrivals[index], 0.0)
            _next_generation(economy, people, arrivals)
            return True
    return False


@kernel
def lifetime_utility(economy: Economy, people: People) -> Array:
    """The value of each state and level of assets, under the saving rules found."""
    size, discount = people.grid.size, economy.discount_factor * economy.survival_probability
    flows, values = np.empty((STATES, size)), np.zeros((STATES, size))
    for state in range(STATES):
        for node in range(size):
            flows[state, node] = utility(people.consumption[state, node], economy.risk_aversion)
    guess, ahead, weights = np.zeros(LEVELS * size), np.empty(size), np.empty(size)
    history, scale = new_history(guess.size), np.full(guess.size, 1 / (1 - discount))
    for _ in range(MOST_SWEEPS):
        _set_unemployed(values, guess)
        for state in range(STATES - 1, -1, -1):
            (stays, dismissed, moves), saving = prospects(economy, state), _of(people.saving, state)
            paid_off, out_of_work = _of(people.dismissal, state), values[state - state % PER_AGE]
            for node in range(size):
                ahead[node] = dismissed * at_move(paid_off, out_of_work, node)
            for other, chance in moves:
                _add(ahead, chance, values[other])
            for node in range(size):
                values[state, node] = flows[state, node] + discount * at_move(saving, ahead, node)
            weights.fill(discount * stays)
            look_ahead(saving, weights, values[state])
        if is_fixed(history, guess, _unemployed(values), scale, 1e-9):
            return values
    values.fill(np.nan)
    return values
